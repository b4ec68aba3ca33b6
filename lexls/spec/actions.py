"""The action model: the small program that a rule runs, whatever dialect it came from.

Actions run in order and together describe one token. States are named as in the spec.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from lexls.automata.regex import Regex
from lexls.errors import Location

# What each sign of a `Binary` does with two numbers.
COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    **COMPARISONS,
}
MIRRORED = {"==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}  # sides swapped


@dataclass(frozen=True)
class Constant:
    value: int | bool


@dataclass(frozen=True)
class StateName:
    name: str


@dataclass(frozen=True)
class Variable:
    name: str


@dataclass(frozen=True)
class Current:
    """The current state, how many states are pushed, or the innermost carried delimiter."""

    what: Literal["state", "nesting", "delimiter"]


@dataclass(frozen=True)
class Text:
    """The match without its trailing context, or one capture. Giving back does not change it."""

    capture: str | None = None


@dataclass(frozen=True)
class Quoted:
    """A text that the spec spells out."""

    text: str


@dataclass(frozen=True)
class Lower:
    """The match or a capture, in lower case."""

    of: Text


@dataclass(frozen=True)
class Length:
    of: Expression


@dataclass(frozen=True)
class Integer:
    """The value of the digits that start a text."""

    of: Expression


@dataclass(frozen=True)
class After:
    """Whether the last token, but for blanks and comments, has one of these names or roles."""

    targets: tuple[str, ...]
    places: tuple[Location, ...] = field(default=(), compare=False)  # where they are written


@dataclass(frozen=True)
class Matches:
    """Whether the whole of a text matches a pattern: a word list, a first letter, a length."""

    text: Text
    pattern: Regex


@dataclass(frozen=True)
class Not:
    operand: Expression


@dataclass(frozen=True)
class Binary:
    operator: str  # one of: + - == != < <= > >= and or
    left: Expression
    right: Expression


Expression = (
    Constant
    | StateName
    | Variable
    | Current
    | Text
    | Quoted
    | Lower
    | Length
    | Integer
    | After
    | Matches
    | Not
    | Binary
)


@dataclass(frozen=True)
class Emit:
    """Set the role, the name or both, of the token or of one capture. A later one wins.

    In a name, `{text}` stands for the lexeme and `{TEXT}` for the lexeme in capitals.
    """

    role: str | None
    name: str | None = None
    capture: str | None = None


@dataclass(frozen=True)
class Begin:
    state: Expression


@dataclass(frozen=True)
class Push:
    state: Expression
    delimiter: Expression | None = None


@dataclass(frozen=True)
class Queue:
    """A push that waits for `Dequeue`."""

    state: Expression
    delimiter: Expression | None = None


@dataclass(frozen=True)
class Dequeue:
    """Push all that is queued, so that the earliest is on top."""


@dataclass(frozen=True)
class Embed:
    """Choose, for each state that has a choice of grammars, the one that a text names."""

    name: Text


@dataclass(frozen=True)
class Pop:
    pass


Anchor = Literal["token", "opener", "pusher"]


@dataclass(frozen=True)
class Report:
    severity: Literal["error", "warning"]
    message: str  # `{text}` stands for the lexeme
    anchor: Anchor = "token"


@dataclass(frozen=True)
class Assign:
    variable: str
    value: Expression


@dataclass(frozen=True)
class Keep:
    """Keep this many characters of the match, and scan the rest again."""

    count: Expression


@dataclass(frozen=True)
class Back:
    """Scan this many characters at the end of the match again."""

    count: Expression


@dataclass(frozen=True)
class More:
    """Make no token: the text becomes the start of the next one."""


@dataclass(frozen=True)
class Indent:
    """Compare the blanks that start the token's last line with the indentation stack."""


@dataclass(frozen=True)
class If:
    condition: Expression
    then: tuple[Action, ...]
    otherwise: tuple[Action, ...] = ()


Action = (
    Emit
    | Begin
    | Push
    | Queue
    | Dequeue
    | Embed
    | Pop
    | Report
    | Assign
    | Keep
    | Back
    | More
    | Indent
    | If
)

IS_NESTED = Binary(">", Current("nesting"), Constant(0))
KEEP_NOTHING = Keep(Constant(0))


def walk(actions: Iterable[Action]) -> Iterator[Action]:
    """Every action, on every branch."""
    for action in actions:
        yield action
        if isinstance(action, If):
            yield from walk(action.then + action.otherwise)


def rewrite(
    actions: Iterable[Action], change: Callable[[Action], Iterable[Action]]
) -> tuple[Action, ...]:
    """`actions` with each one, innermost first, replaced by what `change` gives for it."""
    result: list[Action] = []
    for action in actions:
        if isinstance(action, If):
            then, otherwise = rewrite(action.then, change), rewrite(action.otherwise, change)
            action = replace(action, then=then, otherwise=otherwise)
        result += change(action)
    return tuple(result)


def subexpressions(expression: Expression) -> Iterator[Expression]:
    yield expression
    match expression:
        case Length(inner) | Integer(inner) | Lower(inner) | Not(inner) | Matches(inner):
            yield from subexpressions(inner)
        case Binary(_, left, right):
            yield from subexpressions(left)
            yield from subexpressions(right)


def expressions(actions: Iterable[Action]) -> Iterator[Expression]:
    """Every expression and subexpression in `actions`."""
    for action in walk(actions):
        match action:
            case Begin(value) | Assign(_, value) | Keep(value) | Back(value) | If(value):
                yield from subexpressions(value)
            case Push(value, delimiter) | Queue(value, delimiter):
                yield from subexpressions(value)
                yield from subexpressions(delimiter) if delimiter else ()
            case Embed(name):
                yield name


Change = Callable[[Expression], Expression]


def map_expression(expression: Expression, change: Change) -> Expression:
    """`expression` with `change` applied to each of its parts, innermost first."""
    match expression:
        case Length(inner) | Integer(inner):
            expression = replace(expression, of=map_expression(inner, change))
        case Not(inner):
            expression = Not(map_expression(inner, change))
        case Binary(symbol, left, right):
            expression = Binary(symbol, map_expression(left, change), map_expression(right, change))
    return change(expression)


def map_expressions(actions: Iterable[Action], change: Change) -> tuple[Action, ...]:
    def changed(action: Action) -> list[Action]:
        match action:
            case Begin(state) | Push(state) | Queue(state):
                return [replace(action, state=map_expression(state, change))]
            case Keep(count) | Back(count):
                return [replace(action, count=map_expression(count, change))]
            case Assign(_, value):
                return [replace(action, value=map_expression(value, change))]
            case If(condition):
                return [replace(action, condition=map_expression(condition, change))]
        return [action]

    return rewrite(actions, changed)
