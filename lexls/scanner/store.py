"""All the tokens of a text, in the segments that a scanner gave."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from lexls.machine.records import Segment
from lexls.machine.tables import Tables
from lexls.scanner.kinds import Kind, new_kinds
from lexls.scanner.runtime import Scanner

UNKNOWN_DEPTH = -1


class Place(NamedTuple):
    """A token, or the boundary before it."""

    segment: int
    token: int


class TokenStore:
    def __init__(
        self, tables: Tables, scanner: Scanner, segments: list[Segment], kinds: Iterable[Kind] = ()
    ) -> None:
        """`kinds` are any of the scanner's that have been looked up already."""
        self.tables, self.scanner, self.segments = tables, scanner, segments
        # Of each segment, then the end of the text.
        self.starts = array("i", accumulate((segment.length for segment in segments), initial=0))
        # Summaries that diagnostics fill in, to skip the segments that have nothing for them.
        self.may_report = bytearray(b"\1" * len(segments))
        self.shallowest_entry = array("i", [UNKNOWN_DEPTH]) * len(segments)
        self._kinds = list(kinds)

    @property
    def kinds(self) -> list[Kind]:
        known = len(self._kinds)
        if fresh := new_kinds(self.tables, self.scanner, known):
            self._kinds[known:] = fresh  # threads that share a scan may both get here
        return self._kinds

    def kind(self, place: Place) -> Kind:
        return self.kinds[self.segments[place.segment].kinds[place.token]]

    def start(self, place: Place) -> int:
        return self.starts[place.segment] + self.segments[place.segment].start_of(place.token)

    def state_before(self, place: Place) -> int:
        return self.segments[place.segment].state_before(place.token)

    def first_ending_from(self, offset: int) -> Place:
        """The first token that ends at or after `offset`, which is within the text."""
        index = max(0, bisect_left(self.starts, offset) - 1)
        return Place(index, bisect_left(self.segments[index].ends, offset - self.starts[index]))

    def sync_point_before(self, place: Place) -> Place:
        """The last place, at or before this one, from which scanning can start."""
        kinds, numbers, token = self.kinds, self.segments[place.segment].kinds, place.token
        while token and kinds[numbers[token - 1]].glued:
            token -= 1
        return Place(place.segment, token)

    def runs(self, start: int, end: int) -> Iterator[tuple[int, Segment, int, int]]:
        """For the tokens that touch a range: (segment start, segment, first token, last + 1)."""
        index, first = self.first_ending_from(start)
        while index < len(self.segments) and self.starts[index] <= end:
            base, segment = self.starts[index], self.segments[index]
            last = min(bisect_right(segment.ends, end - base) + 1, len(segment.ends))
            yield base, segment, first, last
            index, first = index + 1, 0
