"""Sets of code points, kept as the sorted points at which membership flips."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from lexls import effort

MAX_CODE_POINT = 0x10FFFF


@dataclass(frozen=True, slots=True)
class CharSet:
    bounds: tuple[int, ...] = ()

    @staticmethod
    def of(characters: Iterable[str]) -> CharSet:
        return CharSet.from_ranges((ord(c), ord(c)) for c in characters)

    @staticmethod
    def from_ranges(ranges: Iterable[tuple[int, int]]) -> CharSet:
        """The union of inclusive ranges, which may overlap and come in any order."""
        bounds: list[int] = []
        for first, last in (ordered := sorted(ranges)):
            if bounds and first <= bounds[-1]:
                bounds[-1] = max(bounds[-1], last + 1)
            else:
                bounds += (first, last + 1)
        effort.spend(10 + 4 * len(ordered))
        return CharSet(tuple(bounds))

    def ranges(self) -> Iterator[tuple[int, int]]:
        for index in range(0, len(self.bounds), 2):
            yield self.bounds[index], self.bounds[index + 1] - 1

    def __contains__(self, code_point: int) -> bool:
        return bisect_right(self.bounds, code_point) % 2 == 1

    def __len__(self) -> int:
        return sum(self.bounds[1::2]) - sum(self.bounds[::2])

    def __bool__(self) -> bool:
        return bool(self.bounds)

    def __or__(self, other: CharSet) -> CharSet:
        return CharSet.from_ranges([*self.ranges(), *other.ranges()])

    def __and__(self, other: CharSet) -> CharSet:
        return self - (self - other)

    def __sub__(self, other: CharSet) -> CharSet:
        return (self._flipped() | other)._flipped()

    def __invert__(self) -> CharSet:
        """Every other character. The end of the text is not one."""
        return ANY - self

    def _flipped(self) -> CharSet:
        effort.spend(10 + len(self.bounds))
        return CharSet(tuple(sorted({0, END_OF_TEXT + 1}.symmetric_difference(self.bounds))))


# A symbol past Unicode that follows every text, so `$` and `<<EOF>>` are ordinary patterns.
END_OF_TEXT = MAX_CODE_POINT + 1

ANY = CharSet((0, MAX_CODE_POINT + 1))
ASCII = CharSet((0, 0x80))
END = CharSet((END_OF_TEXT, END_OF_TEXT + 1))
NEWLINE = CharSet.of("\n")
