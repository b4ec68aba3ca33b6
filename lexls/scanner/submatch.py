"""Finds the parts of a match: its captures, and the token before a trailing context.

Both come down to one question: what is the longest left part that leaves a right part? The right
part's automaton runs backwards to mark where it could start, then the left one runs forwards.
Work on a long match is remembered, because the next token may ask about the same text again.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left
from functools import cached_property

from lexls.scanner.tables import CRLF_TAIL, LABEL, Clause, Code, Tables

_CHECKPOINT = 32


class _Search:
    def __init__(self, right: int) -> None:
        self.row = right
        self.fits = (
            bytearray()
        )  # by distance back from the end: whether the right part starts there
        self.known: dict[tuple[int, int], int] = {}  # (left row, position) -> the best split


class Window:
    """The kernel's window, as text and as character classes."""

    def __init__(self, tables: Tables, text: str, classes: array[int]) -> None:
        self.text, self._classes = text, classes
        self._moves, self._emits = tables.moves, tables.emits
        self._searches: dict[tuple[int, int, int], _Search] = {}
        self.steps = 0

    def forget(self) -> None:
        self._searches.clear()

    @cached_property
    def _crlf_tails(self) -> list[int]:
        if "\r" not in self.text:
            return []
        text = self.text
        return [index for index in range(1, len(text)) if text.startswith("\r\n", index - 1)]

    def length(self, start: int, end: int) -> int:
        """How many characters the patterns see between two positions: a CRLF is one."""
        tails = self._crlf_tails
        return end - start - (bisect_left(tails, end) - bisect_left(tails, start))

    def advance(self, start: int, count: int) -> int:
        """The position `count` such characters after `start`."""
        if not self._crlf_tails:
            return start + count
        ahead = range(start + 1, start + 2 * count + 2)
        return start + bisect_left(ahead, count + 1, key=lambda end: self.length(start, end))

    def split(self, left: int, right: int, start: int, end: int) -> int:
        """The end of the longest left part, or -1. With no `right`, it must reach `end`."""
        search = self._searches.get((left, right, end)) or _Search(right)
        if end - start > _CHECKPOINT:
            self._searches[left, right, end] = search
        self._mark_right(search, start, end)
        best, trail, row = -1, [], left
        for position in range(start, end + 1):
            if position % _CHECKPOINT == 0:
                if (row, position) in search.known:
                    best = max(best, search.known[row, position])
                    break
                trail.append((row, position))
            fits = end - position < len(search.fits) and search.fits[end - position]
            if fits and self._emits[row + LABEL]:
                best = position
            row = abs(self._moves[row + self._classes[position]]) if position < end else 0
            if not row:
                break
        self.steps += position - start + 1
        search.known.update((key, best if best >= key[1] else -1) for key in trail)
        return best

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

    def capture(self, plan: Code, start: int, end: int, spans: dict[str, tuple[int, int]]) -> None:
        """Add the spans of the captures in `plan` to `spans`, outermost first."""
        match plan:
            case ["capture", name, inner]:
                spans[name] = (start, end)
                self.capture(inner, start, end, spans)
            case ["concat", parts, last]:
                for left, right, inner in parts:
                    middle = max(start, self.split(left, right, start, end))
                    self.capture(inner, start, middle, spans)
                    start = middle
                self.capture(last, start, end, spans)
            case ["choice", options]:
                taken = (inner for row, inner in options if self.split(row, 0, start, end) == end)
                self.capture(next(taken, None), start, end, spans)


class Lexeme:
    """One rule's match. Its parts are worked out only when an action asks for them."""

    def __init__(self, window: Window, clause: Clause, start: int, end: int, limit: int) -> None:
        self._window, self._clause = window, clause
        self.start, self._match_end, self._limit = start, end, limit

    def is_longer_than(self, length: int) -> bool:
        return self._match_end - self.start > length

    @cached_property
    def _head_end(self) -> int:
        clause, end = self._clause, self._match_end
        if not clause.head:
            return end
        return max(self.start, self._window.split(clause.head, clause.tail, self.start, end))

    @property
    def end(self) -> int:
        return min(self._head_end, self._limit)  # a match can take in the end of the text

    @cached_property
    def captures(self) -> dict[str, tuple[int, int]]:
        spans: dict[str, tuple[int, int]] = {}
        self._window.capture(self._clause.captures, self.start, self._head_end, spans)
        return {name: (min(a, self.end), min(b, self.end)) for name, (a, b) in spans.items()}

    def _span(self, capture: str | None) -> tuple[int, int]:
        if capture is None:
            return self.start, self.end
        return self.captures.get(capture, (self.start, self.start))

    def text(self, capture: str | None) -> str:
        start, end = self._span(capture)
        return self._window.text[start:end].replace("\r\n", "\n").replace("\r", "\n")

    def length(self, capture: str | None) -> int:
        return self._window.length(*self._span(capture))

    def matches(self, capture: str | None, row: int) -> bool:
        start, end = self._span(capture)
        return self._window.split(row, 0, start, end) == end
