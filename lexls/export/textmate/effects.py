"""What a rule does, as far as a TextMate grammar can follow it.

TextMate has a stack but no variables. Where a condition cannot be followed, the choice is the one
that ends a string or comment too soon rather than never.
"""

from typing import Literal, NamedTuple

from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.compiler.flatten import Flat, FlatMode, FlatRule
from lexls.spec import actions as act
from lexls.spec.model import INITIAL

COMMENT, STRING = "comment", "string.quoted"
VERBATIM = "meta.verbatim"  # other free text, whose brackets do not count either
_BRACKETS = CharSet.of("()[]{}")

# `nest` is one more level of the same state, by a counter. `abandon` is a way out after an error.
Move = Literal["stay", "push", "begin", "pop", "nest", "abandon"]


class Effect(NamedTuple):
    scope: str | None
    move: Move = "stay"
    target: int = 0  # the mode of a `push` or a `begin`

    @property
    def leaves(self) -> bool:
        return self.move in ("begin", "pop", "abandon")


PLAIN = Effect(None)


class Effects:
    """The effects of the rules of one mode."""

    def __init__(self, flat: Flat, number: int) -> None:
        self._flat, self._number = flat, number
        self._counters = _counters(_actions_in(flat, flat.modes[number]))

    def of(self, rule: FlatRule) -> Effect | None:
        """None for a rule that is best left out."""
        effect = Effect(_scope(rule), *self._move(rule))
        if rule.rule.guard and not (effect.leaves and not reports_error(rule)):
            return None
        return effect

    def _move(self, rule: FlatRule) -> tuple[Move, int]:
        actions = list(act.walk(rule.rule.actions))
        moves = _moves(rule.rule.actions) or _moves(actions)[:1]
        if not moves:
            counts_up = any(_increments(action) in self._counters for action in actions)
            return "nest" if counts_up else "stay", 0
        last = moves[-1]
        pushes = sum(isinstance(move, act.Push) for move in moves)
        if isinstance(last, act.Pop) or moves.count(act.Pop()) > pushes:
            return "pop", 0
        if not isinstance(last.state, act.StateName):
            if last.state == act.Current("state"):
                return ("push", self._number) if isinstance(last, act.Push) else ("stay", 0)
            return "pop" if isinstance(last, act.Begin) else "stay", 0  # back to a saved state
        target = rule.scope.modes[last.state.name]
        if isinstance(last, act.Push) and act.Pop() not in moves:
            return "push", target
        if target == self._number:
            return "stay", 0
        if last.state.name == INITIAL:
            return ("abandon", 0) if reports_error(rule) else ("begin", target)
        saves = any(isinstance(a, act.Assign) and a.value == act.Current("state") for a in actions)
        return "push" if saves else "begin", target


def delimiter_tested(rule: FlatRule) -> act.Text | None:
    """The text that the rule's guard compares with the carried delimiter, if it does no more."""
    match rule.rule.guard:
        case act.Binary("==", act.Text() as text, act.Current("delimiter")):
            return text
        case act.Binary("==", act.Current("delimiter"), act.Text() as text):
            return text
    return None


def delimiter_carried(rule: FlatRule) -> act.Text | None:
    pushes = (action for action in act.walk(rule.rule.actions) if isinstance(action, act.Push))
    return next((p.delimiter for p in pushes if isinstance(p.delimiter, act.Text)), None)


def role_of(rule: FlatRule) -> str:
    """The role that the token has when no condition holds, or else on some branch."""
    default = act.rewrite(
        rule.rule.actions, lambda a: a.otherwise if isinstance(a, act.If) else [a]
    )
    for actions in (reversed(default), act.walk(rule.rule.actions)):
        for action in actions:
            if isinstance(action, act.Emit) and action.role and action.capture is None:
                return action.role
    return "error" if reports_error(rule) else "text"


def _scope(rule: FlatRule) -> str | None:
    family, actions = role_of(rule).partition(".")[0], list(act.walk(rule.rule.actions))
    roles = [a.role for a in actions if isinstance(a, act.Emit) and not a.capture and a.role]
    for role in [family, *roles] if _moves(actions) else [family]:  # a closer's may be conditional
        if scope := {"comment": COMMENT, "string": STRING}.get(role.partition(".")[0]):
            return scope
    # A lone `.` is the usual way to make tokens of brackets, unless its text is thrown away.
    is_ignored = family == "whitespace" or act.More() in rule.rule.actions
    return VERBATIM if _has_free_text(rule.head, is_ignored) else None


def _has_free_text(pattern: rx.Regex, once_is_enough: bool) -> bool:
    """Whether it has a run of characters that may be letters as well as brackets."""
    match pattern:
        case rx.Chars(any_of):
            return once_is_enough and ord("q") in any_of and bool(any_of & _BRACKETS)
        case rx.Repeat(body, _, None):
            return _has_free_text(body, True)
        case rx.Intersection(parts):
            return _has_free_text(parts[0], once_is_enough)
        case rx.Complement():
            return True
    return any(_has_free_text(part, once_is_enough) for part in pattern.children())


def reports_error(rule: FlatRule) -> bool:
    return any(isinstance(a, act.Report) and a.severity == "error" for a in rule.rule.actions)


def _moves(
    actions: tuple[act.Action, ...] | list[act.Action],
) -> list[act.Begin | act.Push | act.Pop]:
    return [action for action in actions if isinstance(action, act.Begin | act.Push | act.Pop)]


def _actions_in(flat: Flat, mode: FlatMode) -> list[act.Action]:
    return [action for rule in mode.rules for action in act.walk(flat.rules[rule].rule.actions)]


def _counters(actions: list[act.Action]) -> set[str]:
    """The variables that decide whether the mode is left."""
    deciding = (a for a in actions if isinstance(a, act.If) and _moves(a.then + a.otherwise))
    parts = (part for action in deciding for part in act.subexpressions(action.condition))
    return {part.name for part in parts if isinstance(part, act.Variable)}


def _increments(action: act.Action) -> str | None:
    match action:
        case act.Assign(name, act.Binary("+", left, right)):
            return name if {left, right} == {act.Variable(name), act.Constant(1)} else None
    return None
