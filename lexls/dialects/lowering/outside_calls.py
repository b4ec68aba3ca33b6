"""Records the calls whose code is not at hand, and that may have moved the scanner."""

import re

from lexls.dialects import words
from lexls.dialects.host import code
from lexls.dialects.host.spelling import spelt
from lexls.dialects.lowering.containers import state_in
from lexls.dialects.lowering.paths import Path
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Value
from lexls.spec import actions as act
from lexls.spec.guesses import Reading
from lexls.spec.native import override_lines as lines

_OF_THE_TOOL = re.compile(r"yy\w*(_buffer(_state)?|Stream)|yy(restart|reset|close)")
_TARGET = act.StateName("target")
_LIKELY_ROLES = ("variable", "keyword", "string", "comment", "operator")


def note_call(
    run: Run, node: code.Call, arguments: list[Value], before: Path, moved: Path | None
) -> None:
    """`moved` is the path after the call, if its name was taken to say what it does."""
    name = code.name_of(node.function) or ""
    is_idle = not moved and words.mentions(name, words.OBSERVES, words.RETURNS)
    if is_idle or _OF_THE_TOOL.fullmatch(name) or not lines.can_name(name):
        return
    given = next((index for index, value in enumerate(arguments) if state_in([value])), None)
    idle = Reading(f"`{name}` is taken to move nothing", lines.helper(name))
    if given is not None:
        _note_given_state(run, name, given, arguments[given], idle, _move_made(before, moved))
    elif isinstance(_move_made(before, moved), act.Pop):
        pops = Reading(f"`{name}` is taken to pop a state", lines.helper(name, act.Pop()))
        message = f"only its name tells what `{name}` does"
        run.guess("unread-call", message, pops, idle, cause=name, severity="note")
    elif not moved and node in run.findings.statements and _reaches_scanner(run, node, name):
        message = f"the code of `{name}` was not found"
        run.guess("unread-call", message, idle, cause=name, severity="note")


def note_token(run: Run, helpers: list[str]) -> None:
    """The token is what one of these calls gives."""
    noted = {guess.cause for guess in run.findings.guesses if guess.name == "unknown-helper"}
    name = helpers[0]
    if not lines.can_name(name) or {*noted, *run.setting.hints.helpers} & {*helpers}:
        return
    roles = (
        Reading(f"`{name}` gives a token of role {role}", lines.helper(name, act.Emit(role)))
        for role in _LIKELY_ROLES
    )
    taken = Reading("its role is taken from its shape", lines.helper(name))
    message = f"it cannot be known which token `{name}` gives"
    run.guess("unknown-token", message, taken, *roles, cause=name)


def _move_made(before: Path, moved: Path | None) -> act.Action | None:
    if not (moved and moved.outcome.moves):
        return None
    is_added = len(moved.outcome.moves) > len(before.outcome.moves)
    return moved.outcome.moves[-1] if is_added else act.Begin(_TARGET)


def _note_given_state(
    run: Run, name: str, index: int, state: Value, idle: Reading, move: act.Action | None
) -> None:
    def doing(verb: str, action: act.Action) -> Reading:
        line = lines.helper(name, action, parameters=[*["_"] * index, _TARGET.name])
        return Reading(f"`{name}` is taken to {verb} the state that it is given", line)

    begins, pushes = doing("begin", act.Begin(_TARGET)), doing("push", act.Push(_TARGET))
    if isinstance(move, act.Begin | act.Push):
        taken, other = (begins, pushes) if isinstance(move, act.Begin) else (pushes, begins)
        message = f"only its name tells what `{name}` does"
        run.guess("unread-call", message, taken, other, idle, cause=name, severity="note")
    elif move is None:
        target = (held := state_in([state])) and held.expression
        states = [target.name] if isinstance(target, act.StateName) else []
        message = f"`{name}` is given a state, but its code was not found"
        run.guess("unknown-helper", message, idle, begins, pushes, cause=name, states=states)


def _reaches_scanner(run: Run, node: code.Call, name: str) -> bool:
    """A method that the scanner inherits can. So can a call that has no data to work on."""
    match node.function:
        case code.Name(_, "") | code.Member(code.Name("this" | "super")):
            is_own = True
        case _:
            is_own = False
    handles = [words.mentions(code.name_of(each), words.SCANNER) for each in node.arguments]
    if run.file.host.has_entry_points:
        return any(handles) and not words.mentions(
            spelt(node.function), words.MEASURE, words.PLACE_KEEPING
        )
    if is_own and (run.file.host.inherits_scanner or all(handles)):
        return True
    return words.mentions(name, words.STATE)
