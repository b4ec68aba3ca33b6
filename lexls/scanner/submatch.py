"""The parts of a match: its captures, and the token before a trailing context."""

from __future__ import annotations

from lexls.scanner.tables import Clause, Code
from lexls.scanner.window import Window

Spans = dict[str, tuple[int, int]]


class Lexeme:
    """One rule's match. Its parts are worked out only when an action asks for them."""

    def __init__(self, window: Window, clause: Clause, start: int, end: int, limit: int) -> None:
        self._window, self._clause = window, clause
        self.start, self._match_end, self._limit = start, end, limit
        self._head_end = None if clause.head else end
        self._captures: Spans | None = None

    def is_longer_than(self, length: int) -> bool:
        return self._match_end - self.start > length

    @property
    def end(self) -> int:
        return min(self._before_context(), self._limit)  # a match can take in the end of the text

    @property
    def captures(self) -> Spans:
        """Outermost first."""
        if self._captures is None:
            self._captures = {}
            self._capture(self._clause.captures, self.start, self._before_context(), self._captures)
        return self._captures

    def text(self, capture: str | None) -> str:
        start, end = self._span(capture)
        return self._window.text[start:end].replace("\r\n", "\n").replace("\r", "\n")

    def length(self, capture: str | None) -> int:
        return self._window.length(*self._span(capture))

    def matches(self, capture: str | None, row: int) -> bool:
        start, end = self._span(capture)
        return self._window.split(row, 0, start, end) == end

    def _span(self, capture: str | None) -> tuple[int, int]:
        if capture is None:
            return self.start, self.end
        return self.captures.get(capture, (self.start, self.start))

    def _before_context(self) -> int:
        if self._head_end is None:
            clause, start = self._clause, self.start
            split = self._window.split(clause.head, clause.tail, start, self._match_end)
            self._head_end = max(start, split)
        return self._head_end

    def _capture(self, plan: Code, start: int, end: int, spans: Spans) -> None:
        split = self._window.split
        match plan:
            case ["capture", name, inner]:
                spans[name] = (min(start, self._limit), min(end, self._limit))
                self._capture(inner, start, end, spans)
            case ["concat", parts, last]:
                for left, right, inner in parts:
                    middle = max(start, split(left, right, start, end))
                    self._capture(inner, start, middle, spans)
                    start = middle
                self._capture(last, start, end, spans)
            case ["choice", options]:
                taken = (inner for row, inner in options if split(row, 0, start, end) == end)
                self._capture(next(taken, None), start, end, spans)
