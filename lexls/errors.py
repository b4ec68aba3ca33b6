"""Places in a source file, and the errors that point at them."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from lexls.lines import LineTable
from lexls.printing import printable

_EXCERPT_WIDTH = 100


class Source(LineTable):
    """A text and the path that messages call it by."""

    def __init__(self, path: str, text: str) -> None:
        super().__init__(text)
        self.path = path

    def at(self, start: int, end: int | None = None) -> "Location":
        return Location(self, start, start + 1 if end is None else end)


class Location(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.source.position(self.start)[0]

    @property
    def column(self) -> int:
        return self.source.position(self.start)[1]

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def __str__(self) -> str:
        return f"{printable(self.source.path)}:{self.line}:{self.column}"

    def excerpt(self) -> tuple[str, str]:
        """The source line, safe to print and cut to size, and the carets to go under it."""
        first, last = self.source.line_span(self.line)
        start = max(first, min(self.start, last))
        left = max(first, start - _EXCERPT_WIDTH)
        right = min(last, start + _EXCERPT_WIDTH)
        end = max(start, min(self.end, right))
        before, marked, after = (
            printable(self.source.text[a:b].replace("\t", "    "))
            for a, b in ((left, start), (start, end), (end, right))
        )
        before = ("..." if left > first else "") + before
        after += "..." if right < last else ""
        return before + marked + after, " " * _cells(before) + "^" * max(1, _cells(marked))


class Edit(NamedTuple):
    location: Location
    text: str


class Fix(NamedTuple):
    """One way to mend a problem. Its edits do not overlap."""

    title: str
    edits: tuple[Edit, ...]
    override: str = ""  # a line to add to the spec that imports the problem's file


class Hint(str):
    """Advice that an editor can carry out. It goes wherever advice in plain words does."""

    fixes: tuple[Fix, ...]  # the likeliest first

    def __new__(cls, words: str, *fixes: Fix) -> Self:
        hint = super().__new__(cls, words)
        hint.fixes = fixes
        return hint

    @staticmethod
    def fixes_of(hint: str | None) -> tuple[Fix, ...]:
        return hint.fixes if isinstance(hint, Hint) else ()


class Problem(NamedTuple):
    """Something wrong at a place in a file, with the likely fix."""

    location: Location
    message: str
    hint: str | None = None
    severity: str = "error"

    @property
    def fixes(self) -> tuple[Fix, ...]:
        return Hint.fixes_of(self.hint)

    def __str__(self) -> str:
        line, carets = self.location.excerpt()
        heading = f"{self.location}: {self.severity}: {printable(self.message)}"
        hint = f"\n  hint: {printable(self.hint)}" if self.hint else ""
        return f"{heading}\n  {line}\n  {carets}{hint}"


class SpecError(Exception):
    """A spec that cannot be found, read or compiled. `str()` gives every problem in it."""

    def __init__(self, cause: str | Iterable[Problem]) -> None:
        self.problems = () if isinstance(cause, str) else tuple(cause)
        super().__init__(cause if isinstance(cause, str) else "\n".join(map(str, self.problems)))


def spec_error(location: Location, message: str, hint: str | None = None) -> SpecError:
    return SpecError([Problem(location, message, hint)])


def _cells(text: str) -> int:
    from unicodedata import combining, east_asian_width

    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)
