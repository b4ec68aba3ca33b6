"""What ends a line: LF, CRLF and CR, and nothing else."""

import re
from bisect import bisect_right
from functools import cached_property

BYTE_ORDER_MARK = "\ufeff"
LINE_BREAK = re.compile(r"\r\n?|\n")


def fold_line_breaks(text: str) -> str:
    """`text` as patterns see it, with an LF for each line break."""
    return text.replace("\r\n", "\n").replace("\r", "\n")


def count_line_breaks(text: str) -> int:
    if "\r" not in text:
        return text.count("\n")
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def ends_line(text: str) -> bool:
    return text.endswith(("\n", "\r"))


class LineTable:
    def __init__(self, text: str) -> None:
        self.text = text

    @cached_property
    def _line_starts(self) -> list[int]:
        first = int(self.text.startswith(BYTE_ORDER_MARK))  # it takes no column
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
