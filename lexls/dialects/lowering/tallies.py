"""A stack of anything but states, such as open brackets, is followed by its height alone."""

from dataclasses import replace

from lexls.dialects import words
from lexls.dialects.host import code
from lexls.dialects.lowering import storage
from lexls.dialects.lowering.comparisons import compare
from lexls.dialects.lowering.operators import calculate
from lexls.dialects.lowering.paths import Leaf, Path, Tree, then
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Unknown, Value
from lexls.dialects.words import mentions

_STEPS = {
    **dict.fromkeys(["push", "push_back", "addFirst", "addLast"], "+"),
    **dict.fromkeys(["pop", "pop_back", "removeFirst", "removeLast"], "-"),
}
_HEIGHTS = {"size", "length"}
_EMPTINESS = {"empty", "isEmpty", "is_empty"}
_LOOKS = {"top", "peek", "back", "front", "peekFirst", "peekLast"}


def use_tally(run: Run, path: Path, call: code.Call, result: Value) -> Tree | None:
    """`result` is what the call gives, if it is not about the height."""
    stack, method = _stack_in(call), code.name_of(call.function) or ""
    if stack is None or method in _LOOKS or not _starts_empty(run, path, stack):
        return None
    name = f"{stack} height"
    height = storage.read(run, path, name, is_member=True)
    if isinstance(height, Unknown) and run.open_borrowed:  # what fills it may not be followed
        height = replace(height, usual=0)
    if method in _HEIGHTS | _EMPTINESS:
        return Leaf(path, height if method in _HEIGHTS else compare(run, "==", height, 0))
    if method in _STEPS and not run.open_loops:
        height = calculate(run, _STEPS[method], height, 1)
    elif method == "clear":
        height = 0
    else:
        run.usage.writes[name].add(None)
        return None
    return then(storage.write(run, path, name, height, True), lambda p, _: Leaf(p, result))


def _stack_in(call: code.Call) -> str | None:
    match call:
        case code.Call(code.Member(code.Name(stack))):
            return stack
        case code.Call(code.Name(_, "Stack"), [*_, code.Name(stack)]):
            return stack
    return None


def _starts_empty(run: Run, path: Path, stack: str) -> bool:
    """Code that no action calls gives an indentation stack its first level."""
    declaration = run.setting.program.variables.get(stack)
    if declaration is None or stack in path.locals or mentions(stack, words.INDENTATION):
        return False
    run.usage.touched.add(stack)
    if run.variables.is_assigned(stack) or stack in run.variables.stacks:
        return False
    match declaration.value:
        case None | code.Construct(_, []) | code.Call(code.Name("create", "Stack")):
            return not _is_filled_at_start(run, stack)
    return False


def _is_filled_at_start(run: Run, stack: str) -> bool:
    parts = [part for statement in run.setting.program.statements for part in statement.walk()]
    run.step(len(parts) // 20)
    return any(code.name_of(part) == stack for part in parts)
