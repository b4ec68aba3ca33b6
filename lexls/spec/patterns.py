"""Pattern nodes that exist only in specs. `lexls.spec.expansion` turns them into plain ones."""

from dataclasses import dataclass, field

from lexls.automata.charset import END, NEWLINE, CharSet
from lexls.automata.regex import Chars, Regex, Unary, Variadic
from lexls.errors import Location


@dataclass(frozen=True)
class Reference(Regex):
    """`{name}`. It stays a name so that an importing spec can replace the definition."""

    name: str
    location: Location = field(compare=False)


@dataclass(frozen=True)
class NoneOf(Regex):
    """`[^...]`. It is negated late, so that a caseless `[^a]` leaves out `A` too."""

    set: CharSet
    spelling: str | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Caseless(Unary):
    """`(?i: ...)`, or `(?-i: ...)` when not `enabled`."""

    enabled: bool = True


@dataclass(frozen=True)
class UpTo(Unary):
    """`~r`: everything up to and including the first match of `r`."""


@dataclass(frozen=True)
class Difference(Variadic):
    """`r -- s`: what the first part matches and no later part does."""


DOT = NoneOf(NEWLINE)
END_OF_TEXT = Chars(END)  # `<<EOF>>`; counts as one character towards the longest match
END_OF_LINE = Chars(NEWLINE | END)  # the trailing context that `$` stands for
