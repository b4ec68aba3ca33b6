"""The code that flex runs beside the actions.

What stands before the first rule runs each time `yylex` is called: at the start, and after each
action that returns. `YY_USER_ACTION` runs before each action.
"""

import operator
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from lexls.dialects.drafts import Draft
from lexls.dialects.host import code
from lexls.dialects.host.parser import HostParser
from lexls.dialects.lowering.outcomes import (
    Choice,
    Decision,
    Outcome,
    StateAfter,
    choose,
    expressions_in,
    outcomes,
    revise,
)
from lexls.dialects.lowering.variables import Variables
from lexls.dialects.syntax.lexer_file import Clause
from lexls.spec import actions as act
from lexls.spec.patterns import END_OF_TEXT

Known = Mapping[act.Expression, act.Expression]

_STATE = act.Current("state")
_STEERS = {"BEGIN", "REJECT", "yy_push_state", "yy_pop_state", "yyless", "yymore", "yy_set_bol"}
_OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "and": operator.and_,
    "or": operator.or_,
}


def parse(parser: HostParser, text: str) -> code.Node:
    """Its variables are the actions' too. One that is not static starts anew at each call."""
    parsed, _ = parser.read_action(re.sub(r"%[{}]", "", text))
    static = set(re.findall(r"\w+", " ".join(re.findall(r"\bstatic\b[^;]*", text))))
    # A token that it returns has no text, and the next call goes on from there.
    returns = (n for n in parsed.walk() if isinstance(n, code.Jump) and n.kind == "return")
    changes: dict[code.Node, code.Node] = dict.fromkeys(returns, code.Jump("return"))
    pending = [parsed]
    for node in pending:
        if isinstance(node, code.Block):
            pending += node.items
        elif isinstance(node, code.Declare):
            is_reset = isinstance(node.value, code.Literal) and not node.is_constant
            is_reset &= code.name_of(node.target) not in static
            assignment = code.Assign(node.target, node.value or code.Block())
            changes[node] = assignment if is_reset else code.Block()
    return code.rewritten(parsed, changes)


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


def has_effect(entry: Decision) -> bool:
    return any(outcome.moves or outcome.assigned for outcome in outcomes(entry))


def start(entry: Decision, state: str, variables: Variables, states: list[str]) -> str:
    """Makes the first call: sets the variables' first values, and gives the first state."""
    known: dict[act.Expression, act.Expression] = {
        act.Variable(name): variables.initial(name, states) for name in variables.tracked
    }
    known |= {_STATE: act.StateName(state), act.Current("nesting"): act.Constant(0)}
    outcome = next(outcomes(_given(known, entry)))
    for name, value in outcome.assigned:
        if isinstance(value, act.Constant | act.StateName):
            variables.first_values[name] = value
    return [state, *outcome.targets][-1]


def after_each_return(
    entry: Decision, drafts: list[Draft], variables: Variables, states: list[str]
) -> list[Draft]:
    entry = _after_first_call(entry, drafts, variables, states)
    if not has_effect(entry):
        return drafts
    return [
        draft
        if draft.is_end
        else replace(draft, decision=revise(draft.decision, partial(_then, entry, draft)))
        for draft in drafts
    ]


def _after_first_call(
    entry: Decision, drafts: list[Draft], variables: Variables, states: list[str]
) -> Decision:
    """Without what hangs on a variable that never changes again, as in `if (first)`."""
    changed = {name for d in drafts for end in outcomes(d.decision) for name, _ in end.assigned}
    read = (each for each in expressions_in(entry) if isinstance(each, act.Variable))
    fixed: Known = {v: variables.initial(v.name, states) for v in read if v.name not in changed}
    later = _given(fixed, entry)
    writes = (pair for outcome in outcomes(later) for pair in outcome.assigned)
    return (
        later if all(fixed.get(act.Variable(n), value) == value for n, value in writes) else entry
    )


def _then(entry: Decision, draft: Draft, outcome: Outcome) -> Decision:
    if not outcome.is_token or outcome.stops or outcome.rejects:
        return outcome
    known: dict[act.Expression, act.Expression] = {
        act.Variable(name): value for name, value in outcome.assigned
    }
    if outcome.moves:
        last = outcome.moves[-1]
        known[_STATE] = (
            StateAfter("state", outcome.moves) if isinstance(last, act.Pop) else last.state
        )
    elif len(draft.clause.states) == 1:
        known[_STATE] = act.StateName(draft.clause.states[0])

    def joined(effect: Outcome) -> Outcome:
        result = outcome
        for move in effect.moves if effect.moves != (act.Begin(known.get(_STATE, _STATE)),) else ():
            result = result.moved(move)
        for name, value in effect.assigned:
            result = result.assigning(name, value)
        return result

    return revise(_given(known, entry), joined)


def _given(known: Known, decision: Decision) -> Decision:
    """`decision` with some values put in, and without the tests that they settle."""

    def value_of(expression: act.Expression) -> act.Expression:
        return act.map_expression(expression, lambda part: known.get(part) or _computed(part))

    if isinstance(decision, Choice):
        test, yes, no = value_of(decision.test), decision.yes, decision.no
        if isinstance(test, act.Constant):
            return _given(known, yes if test.value else no)
        return choose(test, _given(known, yes), _given(known, no))
    moves = (
        m if isinstance(m, act.Pop) else replace(m, state=value_of(m.state)) for m in decision.moves
    )
    assigned = ((name, value_of(value)) for name, value in decision.assigned)
    return Outcome(moves=tuple(moves), assigned=tuple(assigned))


def _computed(expression: act.Expression) -> act.Expression:
    match expression:
        case act.Not(act.Constant(value)):
            return act.Constant(not value)
        case act.Binary(sign, act.Constant(left), act.Constant(right)):
            return act.Constant(_OPERATORS[sign](left, right))
        case act.Binary(sign, act.StateName(first), act.StateName(second)):
            return act.Constant(_OPERATORS[sign](first, second))
    return expression
