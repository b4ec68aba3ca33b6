"""Measures and divides matches. Cython compiles this file with the types in window.pxd.

Captures and trailing context come down to one question: what is the longest left part that leaves
a right part? The right part's automaton runs backwards to mark where it could start, then the left
one runs forwards. Work on a long match is remembered, because the next token may ask again.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left
from functools import partial

from lexls.scanner import tables as columns
from lexls.scanner.tables import Tables

LABEL, CRLF_TAIL = columns.LABEL, columns.CRLF_TAIL  # copied so that they become C integers
CHECKPOINT = 32


class _Search:
    def __init__(self, right: int) -> None:
        self.row = right
        self.fits = bytearray()  # by distance from the end: whether the right part starts there
        self.known: dict[tuple[int, int], int] = {}  # (left row, position) -> the best split


class Window:
    """The kernel's window, as text and as character classes."""

    def __init__(self, tables: Tables, text: str, classes: array[int]) -> None:
        self.text, self._classes = text, classes
        self._moves, self._emits, self._width = tables.moves, tables.emits, tables.width
        self._searches: dict[tuple[int, int, int], _Search] = {}
        self._tails: list[int] | None = None
        self.steps = 0

    def forget(self) -> None:
        self._searches.clear()

    def length(self, start: int, end: int) -> int:
        """How many characters the patterns see between two positions: a CRLF is one."""
        tails = self._crlf_tails()
        return end - start - (bisect_left(tails, end) - bisect_left(tails, start))

    def advance(self, start: int, count: int) -> int:
        """The position `count` such characters after `start`."""
        if not self._crlf_tails():
            return start + count
        ahead = range(start + 1, start + 2 * count + 2)
        return start + bisect_left(ahead, count + 1, key=partial(self.length, start))

    def split(self, left: int, right: int, start: int, end: int) -> int:
        """The end of the longest left part, or -1. With no `right`, it must reach `end`."""
        if not 0 <= start <= end < len(self._classes):
            raise IndexError("the match is not in the window")
        if not (self._is_row(left) and self._is_row(right)):  # `validate` does not read programs
            raise IndexError("there is no such automaton")
        is_long = end - start > CHECKPOINT
        search = self._searches.get((left, right, end)) or _Search(right)
        if is_long:
            self._searches[left, right, end] = search
        self._mark_right(search, start, end)
        best, trail, row, position = -1, [], left, start
        while row:
            if is_long and position % CHECKPOINT == 0:
                if (row, position) in search.known:
                    best = max(best, search.known[row, position])
                    break
                trail.append((row, position))
            fits = end - position < len(search.fits) and search.fits[end - position] != 0
            if fits and self._emits[row + LABEL]:
                best = position
            row = abs(self._moves[row + self._classes[position]]) if position < end else 0
            position += 1
        self.steps += position - start
        for key in trail:
            search.known[key] = best if best >= key[1] else -1
        return best

    def _is_row(self, row: int) -> bool:
        return 0 <= row < len(self._moves) and row % self._width == 0

    def _mark_right(self, search: _Search, start: int, end: int) -> None:
        fits = search.fits
        if not fits:
            empty_fits = not search.row or self._emits[search.row + LABEL] != 0
            fits.append(empty_fits and self._classes[end] != CRLF_TAIL)
        while search.row and end - len(fits) >= start:
            symbol = self._classes[end - len(fits)]
            if symbol != CRLF_TAIL:
                search.row = abs(self._moves[search.row + symbol])
            fits.append(symbol != CRLF_TAIL and self._emits[search.row + LABEL] != 0)
            self.steps += 1

    def _crlf_tails(self) -> list[int]:
        if self._tails is None:
            self._tails = []
            index = self.text.find("\r\n") if "\r" in self.text else -1
            while index >= 0:
                self._tails.append(index + 1)
                index = self.text.find("\r\n", index + 2)
        return self._tails
