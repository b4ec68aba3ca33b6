"""`YY_USER_ACTION`, which flex runs before each action but those for the end of the text."""

from lexls.dialects.host import code
from lexls.dialects.syntax.lexer_file import Clause
from lexls.spec.patterns import END_OF_TEXT

_STEERS = {"BEGIN", "REJECT", "yy_push_state", "yy_pop_state", "yyless", "yymore", "yy_set_bol"}


def with_user_action(
    user_action: code.Node, clauses: list[Clause], actions: list[code.Node]
) -> list[code.Node]:
    if not _matters(user_action, actions):
        return actions
    return [
        action if clause.pattern == END_OF_TEXT else code.Block((user_action, action))
        for clause, action in zip(clauses, actions, strict=True)
    ]


def _matters(user_action: code.Node, actions: list[code.Node]) -> bool:
    """Whether it steers the scanner or sets a flag that is tested. Most just count columns."""
    nodes = list(user_action.walk())
    if any(isinstance(node, code.Name) and node.name in _STEERS for node in nodes):
        return True
    targets = (node.target for node in nodes if isinstance(node, code.Assign) and not node.operator)
    if not (assigned := {target.name for target in targets if isinstance(target, code.Name)}):
        return False
    tests = (n.condition for a in set(actions) for n in a.walk() if isinstance(n, code.If))
    return any(code.name_of(node) in assigned for test in tests for node in test.walk())
