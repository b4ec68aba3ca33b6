"""Regular expressions as immutable trees."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Self

from lexls import effort
from lexls.automata.charset import ANY, CharSet


@dataclass(frozen=True)
class Regex:
    def children(self) -> tuple[Regex, ...]:
        return ()

    def map(self, transform: Callable[[Regex], Regex]) -> Self:
        """This node with `transform` applied to each child."""
        return self

    def walk(self) -> Iterator[Regex]:
        pending: list[Regex] = [self]
        while pending:
            node = pending.pop()
            effort.spend(5)
            yield node
            pending += reversed(node.children())


@dataclass(frozen=True)
class Unary(Regex):
    body: Regex

    def children(self) -> tuple[Regex, ...]:
        return (self.body,)

    def map(self, transform: Callable[[Regex], Regex]) -> Self:
        return replace(self, body=transform(self.body))


@dataclass(frozen=True)
class Variadic(Regex):
    parts: tuple[Regex, ...]

    def children(self) -> tuple[Regex, ...]:
        return self.parts

    def map(self, transform: Callable[[Regex], Regex]) -> Self:
        return replace(self, parts=tuple(map(transform, self.parts)))


@dataclass(frozen=True)
class Chars(Regex):
    """One character from a set."""

    set: CharSet
    spelling: str | None = field(default=None, compare=False)  # such as `\p{L}`, for display


@dataclass(frozen=True)
class Concat(Variadic):
    pass


@dataclass(frozen=True)
class Choice(Variadic):
    pass


@dataclass(frozen=True)
class Intersection(Variadic):
    pass


@dataclass(frozen=True)
class Complement(Unary):
    """Any other text. It takes in the end of the text only as an operand of an intersection."""


@dataclass(frozen=True)
class Repeat(Unary):
    least: int
    most: int | None


@dataclass(frozen=True)
class Capture(Unary):
    """A named part of a match. Automata treat it as its body."""

    name: str


EMPTY = Concat(())
NOTHING = Choice(())
ANYTHING = Repeat(Chars(ANY), 0, None)
REPEATS: dict[str, tuple[int, int | None]] = {"*": (0, None), "+": (1, None), "?": (0, 1)}
REPEAT_SIGNS = {counts: sign for sign, counts in REPEATS.items()}


def concat(*parts: Regex) -> Regex:
    return parts[0] if len(parts) == 1 else Concat(parts)


def choice(*options: Regex) -> Regex:
    return options[0] if len(options) == 1 else Choice(options)


def literal(text: str) -> Regex:
    return concat(*(Chars(CharSet.of(character)) for character in text))


def nullable(pattern: Regex) -> bool:
    """Whether `pattern` matches the empty string."""
    match pattern:
        case Concat(parts) | Intersection(parts):
            return all(map(nullable, parts))
        case Choice(parts):
            return any(map(nullable, parts))
        case Complement(body):
            return not nullable(body)
        case Repeat(body, least):
            return least == 0 or nullable(body)
        case Capture(body):
            return nullable(body)
    return False


def fixed_length(pattern: Regex) -> int | None:
    """How many characters each match of `pattern` has, if its shape shows that all have as many."""
    lengths = [fixed_length(child) for child in pattern.children()]
    known = [length for length in lengths if length is not None]
    match pattern:
        case Chars():
            return 1
        case Intersection() if known:
            return known[0]
        case Concat() | Capture() if known == lengths:
            return sum(known)
        case Choice() if known == lengths and len(set(known)) == 1:
            return known[0]
        case Repeat(_, least, most) if known and least == most:
            return least * known[0]
    return None


def reverse(pattern: Regex) -> Regex:
    """The pattern that matches the same strings, read backwards."""
    if isinstance(pattern, Concat):
        pattern = Concat(pattern.parts[::-1])
    return pattern.map(reverse)
