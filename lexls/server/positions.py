"""Offsets in a rope as lines and columns, in the unit agreed with the client, and back.

The rope keeps running totals for its chunks, so no conversion reads more than two of them.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from lsprotocol import types as lsp

from lexls.lines import LINE_BREAK, count_line_breaks
from lexls.scanner.rope import Measure, Rope
from lexls.server.encoder import offset_of_line


def _utf_8_length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-8", "surrogatepass"))


def _utf_16_length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


class Encoding(NamedTuple):
    name: str
    length: Measure

    def prefix(self, text: str, units: int) -> int:
        """How many whole characters of `text` fit in `units`."""
        if text.isascii():
            return min(units, len(text))
        return bisect_right(range(len(text)), units, key=lambda n: self.length(text[: n + 1]))


UTF_8 = Encoding("utf-8", _utf_8_length)
UTF_16 = Encoding("utf-16", _utf_16_length)
ENCODINGS = {encoding.name: encoding for encoding in (UTF_8, UTF_16, Encoding("utf-32", len))}


class Lines:
    def __init__(self, rope: Rope, encoding: Encoding) -> None:
        self._rope, self.encoding = rope, encoding
        self._breaks = rope.totals(count_line_breaks)
        self._units = rope.totals(encoding.length)

    def line_of(self, offset: int) -> int:
        chunk = self._rope.chunk_at(offset)
        before = self._rope.chunks[chunk][: offset - self._rope.starts[chunk]]
        return self._breaks[chunk] + count_line_breaks(before)

    def start_of(self, line: int) -> int:
        """The offset of a line; past the last line, the end of the text."""
        if line > self._breaks[-1]:
            return len(self._rope)
        chunk = max(0, bisect_left(self._breaks, line) - 1)
        inside = offset_of_line(self._rope.chunks[chunk], line - self._breaks[chunk])
        return self._rope.starts[chunk] + inside

    def end_of(self, line: int) -> int:
        if line >= self._breaks[-1]:
            return len(self._rope)
        following = self.start_of(line + 1)
        last_two = self._rope.read(max(0, following - 2), following)
        return following - len(LINE_BREAK.findall(last_two)[-1])

    def place(self, offset: int) -> tuple[int, int]:
        line = self.line_of(offset)
        return line, self._units_before(offset) - self._units_before(self.start_of(line))

    def range(self, start: int, end: int) -> lsp.Range:
        return lsp.Range(lsp.Position(*self.place(start)), lsp.Position(*self.place(end)))

    def offset(self, position: lsp.Position) -> int:
        return self.locate(position.line, position.character)[0]

    def locate(self, line: int, column: int) -> tuple[int, bool]:
        """The offset, kept within the line, and whether the column is inside that character."""
        rope = self._rope
        wanted = self._units_before(self.start_of(line)) + column
        chunk = bisect_right(self._units, wanted, 1, len(rope.chunks)) - 1
        offset = rope.starts[chunk]
        offset += self.encoding.prefix(rope.chunks[chunk], wanted - self._units[chunk])
        if offset >= (end := self.end_of(line)):
            return end, False
        return offset, self._units_before(offset) != wanted

    def _units_before(self, offset: int) -> int:
        chunk = self._rope.chunk_at(offset)
        before = self._rope.chunks[chunk][: offset - self._rope.starts[chunk]]
        return self._units[chunk] + self.encoding.length(before)
