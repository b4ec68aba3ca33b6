"""What an expression of host code may stand for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from lexls.dialects.host import code
from lexls.dialects.lowering.assumptions import Answers
from lexls.spec import actions as act

Kind = Literal["int", "bool", "state", "text"]

Case = Literal["lower", "upper"]


@dataclass(frozen=True)
class Piece:
    """A slice of the lexeme, or of one capture in it. Negative offsets count from the end."""

    start: int = 0
    stop: int | None = None
    capture: str | None = None
    case: Literal["lower", "upper", "any"] | None = None
    is_character: bool = False
    is_copy: bool = field(default=False, compare=False)  # in a buffer other than the scanner's


@dataclass(frozen=True)
class Unknown:
    """A value that cannot be known, and what went into it."""

    sources: frozenset[str] = frozenset()  # variables, and calls spelt `name()`
    usual: int | None = None  # its value unless code outside the file steps in
    name: str | None = None  # of the token that it was made from
    text: Piece | None = None
    message: str | None = None
    state: Runtime | None = None
    answers: Answers | None = field(default=None, compare=False)  # if it is a condition


@dataclass(frozen=True)
class Symbol:
    """A named constant, such as a token's name."""

    name: str
    value: int | None = None
    is_token: bool = field(default=False, compare=False)  # so its value, if unknown, is above 0


@dataclass(frozen=True)
class Runtime:
    """Known while scanning, in terms of how things stood when the rule matched."""

    expression: act.Expression
    kind: Kind


@dataclass(frozen=True)
class Phrase:
    """A string with `{text}` for the lexeme and `GAP` for each unknown part."""

    template: str


@dataclass(frozen=True)
class Built:
    """An OCaml constructor with its arguments or, with no name, a tuple, list, array or struct."""

    name: str
    items: tuple[Value, ...]


@dataclass(frozen=True)
class Table:
    name: str
    offset: int = 0  # of a C pointer into it


@dataclass(frozen=True)
class Row:
    """What C and C++ give for a word that is found in a table."""

    value: Value
    word: str


@dataclass(frozen=True)
class Closure:
    function: code.Function
    scope: Mapping[str, Value] = field(default_factory=dict, hash=False)
    given: tuple[Value, ...] = ()


@dataclass(frozen=True)
class EntryPointCall:
    """An ocamllex entry point, with the arguments given so far."""

    name: str
    given: tuple[Value, ...] = ()


@dataclass(frozen=True)
class Position:
    """A place in the scanner's buffer, this far from the start of the lexeme."""

    offset: Value


Value = (
    int | str | Piece | Unknown | Symbol | Runtime | Phrase | Built | Table | Row | Closure
    | EntryPointCall | Position | None
)  # fmt: skip

GAP = "\0"
LEXEME_LENGTH = act.Length(act.Text())
NOTHING_KEPT = act.Constant(0)
DELIMITER = Runtime(act.Current("delimiter"), "text")
NESTING = Runtime(act.Current("nesting"), "int")


def state(name: str) -> Runtime:
    return Runtime(act.StateName(name), "state")


def is_kind(value: Value, kind: Kind) -> bool:
    return isinstance(value, Runtime) and value.kind == kind


def unknown_from(*values: Value, usual: int | None = None) -> Unknown:
    sources: set[str] = set()
    for value in values:
        if isinstance(value, Unknown):
            sources |= value.sources
        elif isinstance(value, Symbol) and value.value is None:
            sources.add(value.name)
    return Unknown(frozenset(sources), usual)


def piece_in(values: Iterable[Value]) -> Piece | None:
    """The first part of the lexeme that is among `values`, or that one of them was made from."""
    for value in values:
        if isinstance(value, Piece) and not value.is_character:
            return value
        if isinstance(value, Unknown) and value.text:
            return value.text
    return None


def number(value: Value) -> int | None:
    """The integer that `value` is known to be. A list counts as its length."""
    match value:
        case int():
            return value
        case Symbol(_, known):
            return known
        case Built("", items):
            return len(items)
    return 0 if value is None else None


def split_offset(expression: act.Expression) -> tuple[act.Expression, int]:
    """`x + 2` as `x` and 2."""
    match expression:
        case act.Binary("+" | "-" as sign, base, act.Constant(offset)):
            return base, offset if sign == "+" else -offset
    return expression, 0


def with_offset(base: act.Expression, offset: int) -> act.Expression:
    base, earlier = split_offset(base)
    total = earlier + offset
    return act.Binary("+" if total > 0 else "-", base, act.Constant(abs(total))) if total else base
