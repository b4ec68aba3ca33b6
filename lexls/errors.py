"""Places in a source file, and the errors that point at them."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

LINE_BREAK = re.compile(r"\r\n?|\n")
_EXCERPT_WIDTH = 100


class Source:
    """A text and the path that messages call it by."""

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.text = text

    @cached_property
    def _line_starts(self) -> list[int]:
        first = int(self.text.startswith("\ufeff"))  # a byte-order mark takes no column
        return [first, *(found.end() for found in LINE_BREAK.finditer(self.text))]

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of `offset`, both from 1."""
        line = bisect_right(self._line_starts, offset, 1)
        return line, max(0, offset - self._line_starts[line - 1]) + 1

    def line_span(self, line: int) -> tuple[int, int]:
        """The offsets of a line, without its line break. IndexError if there is none."""
        start = self._line_starts[line - 1]
        if line == len(self._line_starts):
            return start, len(self.text)
        end = self._line_starts[line]
        return start, end - (2 if self.text.endswith("\r\n", start, end) else 1)

    def at(self, start: int, end: int | None = None) -> Location:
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


class Problem(NamedTuple):
    """Something wrong at a place in a file, with the likely fix."""

    location: Location
    message: str
    hint: str | None = None
    severity: str = "error"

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


def printable(text: str) -> str:
    """`text` with control and invisible characters spelt as escapes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _cells(text: str) -> int:
    from unicodedata import combining, east_asian_width

    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)
