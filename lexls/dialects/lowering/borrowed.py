"""What counts of a function that is taken from another file."""

from collections.abc import Callable
from typing import NoReturn

from lexls.dialects.bounds import STEPS_PER_BORROWED_CALL
from lexls.dialects.host import code
from lexls.dialects.lowering import lookahead
from lexls.dialects.lowering.paths import Fork, Leaf, Path, Tree, each_leaf, leaves
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.token_names import token_name
from lexls.dialects.lowering.values import Symbol, Unknown, Value
from lexls.spec import actions as act
from lexls.spec.guesses import Reading
from lexls.spec.native import override_lines as lines


class GivenUp(Exception):
    """The rule is to be read again, with less of one function."""


def follow_borrowed(
    run: Run,
    before: Path,
    name: str,
    function: code.Function,
    inline: Callable[[code.Function], Tree],
    otherwise: Value,
) -> Tree:
    """Its checks are left out: they are on its own data, which is followed only in part."""
    is_given_up, steps = function in run.setting.given_up, run.setting.steps
    may_give_up = not (is_given_up or run.open_borrowed)
    if is_given_up:
        taken = Reading("only the changes of state that it always makes count")
        template = lines.helper(name, act.Emit("text", None))
        message = f"`{name}` is too intricate to follow"
        run.guess("unknown-helper", message, taken, cause=name, template=template)
    run.open_borrowed += 1
    try:
        tree = inline(_plain_calls(function) if is_given_up else function)
    except lookahead.OutOfSightError:
        if run.open_borrowed > 1 and not is_given_up:
            raise
        if may_give_up:
            _give_up(run, function)
        tree = Leaf(before, otherwise)
    finally:  # also when the whole action runs out of steps
        run.open_borrowed -= 1
        if may_give_up and run.setting.steps - steps > STEPS_PER_BORROWED_CALL:
            _give_up(run, function)

    def leave(leaf: Leaf) -> Leaf:
        path = leaf.path
        has_looked_ahead = path.inputs > before.inputs and not run.file.host.has_input
        if has_looked_ahead and not (leaf.signal or run.open_borrowed):
            path = lookahead.having_moved(run, path)
            if path.outcome.is_lost and may_give_up:
                _give_up(run, function)
        return leaf._replace(path=path.doing(path.outcome._replace(report=before.outcome.report)))

    return each_leaf(_pruned(run, tree, _listed_tokens(run)) or Leaf(before, otherwise), leave)


def _give_up(run: Run, function: code.Function) -> NoReturn:
    run.setting.given_up.add(function)
    raise GivenUp


def _plain_calls(function: code.Function) -> code.Function:
    """Only its own statements such as `popState()` and `yybegin(next)`, and its one token."""
    statements = function.body.items if isinstance(function.body, code.Block) else ()
    calls = [each for each in statements if isinstance(each, code.Call)]
    plain = [call for call in calls if all(type(x) is code.Name for x in call.arguments)]
    results = code.returned_by(function)
    names = {code.name_of(each) or "" for each in results}
    is_one_token = len(names) == 1 and names.pop().isupper()
    body = code.Block((*plain, code.Jump("return", results[0] if is_one_token else code.Node())))
    return code.Function(function.parameters, body)


def _pruned(run: Run, tree: Tree, listed: set[str | None]) -> Tree | None:
    if isinstance(tree, Leaf):
        not_found = [Symbol(name) for name in run.file.host.raising_look_ups.values()]
        return None if tree.signal in ("throw", "stop") and tree.value not in not_found else tree
    yes, no = _pruned(run, tree.yes, listed), _pruned(run, tree.no, listed)
    if not (yes and no):
        return yes or no
    if isinstance(tree.test, Unknown):  # such as whether this version of the language has the word
        sides = [s for s in (yes, no) if any(token_name(x.value) in listed for x in leaves(s))]
        if len(sides) == 1:
            return sides[0]
    return Fork(tree.test, yes, no)


def _listed_tokens(run: Run) -> set[str | None]:
    """What the tables give for the lexeme."""
    word = run.lexeme.word
    entries = (table.get(word) for table in run.setting.tables.values() if word)
    return {code.name_of(entry) for entry in entries if entry} - {None}
