"""A text in chunks, so that an edit copies a chunk or two and not the whole."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate

from lexls.scanner.arrays import shift

CHUNK_LENGTH = 2048
Measure = Callable[[str], int]


class Rope:
    """No chunk ends between a CR and its LF, so lines can be counted chunk by chunk."""

    def __init__(self, text: str) -> None:
        self.chunks = _cut(text)
        self._totals: dict[Measure, array[int]] = {}
        self.starts = self.totals(len)

    def __len__(self) -> int:
        return self.starts[-1]

    def totals(self, measure: Measure) -> array[int]:
        """The sum of `measure` before each chunk and after the last. Edits keep it up to date."""
        if measure not in self._totals:
            self._totals[measure] = array("i", accumulate(map(measure, self.chunks), initial=0))
        return self._totals[measure]

    def chunk_at(self, offset: int) -> int:
        return bisect_right(self.starts, offset, 1, len(self.chunks)) - 1

    def read(self, start: int, end: int) -> str:
        first, last = self.chunk_at(start), self.chunk_at(end - 1)
        base = self.starts[first]
        return "".join(self.chunks[first : last + 1])[start - base : end - base]

    def replace(self, start: int, end: int, text: str) -> None:
        low, high = self.chunk_at(start - 1), self.chunk_at(end) + 1
        if self.starts[high] - self.starts[low] - (end - start) < CHUNK_LENGTH // 4:
            high = min(high + 1, len(self.chunks))
        old, base = "".join(self.chunks[low:high]), self.starts[low]
        chunks = _cut(old[: start - base] + text + old[end - base :])
        self.chunks[low:high] = chunks
        for measure, totals in self._totals.items():
            fresh = array("i", accumulate(map(measure, chunks), initial=totals[low]))
            shift(totals, high + 1, 1, fresh[-1] - totals[high])
            totals[low : high + 1] = fresh


def _cut(text: str) -> list[str]:
    chunks, start = [], 0
    while len(text) - start > CHUNK_LENGTH * 3 // 2:
        end = start + CHUNK_LENGTH
        end += text.startswith("\r\n", end - 1)
        chunks.append(text[start:end])
        start = end
    return [*chunks, text[start:]]
