"""All the tokens of a text, in segments, so that an edit rewrites only the few that it touches."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from lexls.scanner.arrays import first_above, first_note_past, furthest_reach, shift
from lexls.scanner.machine import Machine
from lexls.scanner.segment import Segment
from lexls.scanner.tables import Kind

SEGMENT_LENGTH = 2048  # characters, in a text that will be edited
UNKNOWN = -1


class Place(NamedTuple):
    """A token, or the boundary before it."""

    segment: int
    token: int


class TokenStore:
    def __init__(self, machine: Machine, segments: list[Segment]) -> None:
        self.machine = machine
        self.segments: list[Segment] = []
        self.starts = array("i", [0])  # of each segment, then the end of the text
        self._reaches = array("i")
        # Summaries that `diagnostics` fills in, to skip the segments that have nothing for it.
        self.may_report = bytearray()
        self.shallowest_entry = array("i")
        self._splice(0, 0, segments)

    def kind(self, place: Place) -> Kind:
        return self.machine.kinds.values[self.segments[place.segment].kinds[place.token]]

    def start(self, place: Place) -> int:
        return self.starts[place.segment] + self.segments[place.segment].start_of(place.token)

    def state_before(self, place: Place) -> int:
        return self.segments[place.segment].state_before(place.token)

    def end_place(self) -> Place:
        return Place(len(self.segments) - 1, len(self.segments[-1].ends))

    def first_ending_from(self, offset: int) -> Place:
        """The first token that ends at or after `offset`, which is within the text."""
        index = max(0, bisect_left(self.starts, offset) - 1)
        return Place(index, bisect_left(self.segments[index].ends, offset - self.starts[index]))

    def runs(self, start: int, end: int) -> Iterator[tuple[int, Segment, int, int]]:
        """For the tokens that touch a range: (segment start, segment, first token, last + 1)."""
        index, first = self.first_ending_from(start)
        while index < len(self.segments) and self.starts[index] <= end:
            base, segment = self.starts[index], self.segments[index]
            last = min(bisect_right(segment.ends, end - base) + 1, len(segment.ends))
            yield base, segment, first, last
            index, first = index + 1, 0

    def restart_place(self, offset: int) -> Place:
        """The last sync point before the first token that read the character at `offset`."""
        index = first_above(self._reaches, offset)
        segment, offset = self.segments[index], offset - self.starts[index]
        token = bisect_left(segment.ends, offset)
        token = min(token, first_note_past(segment.ends, segment.notes, offset))
        while token and self.kind(Place(index, token - 1)).glued:
            token -= 1
        return Place(index, token)

    def sync_place(self, offset: int) -> Place | None:
        """The sync point at `offset`, which is inside the text, if there is one."""
        last = self.first_ending_from(offset)
        place = Place(last.segment, last.token + 1)
        return place if self.start(place) == offset and not self.kind(last).glued else None

    def replace(self, first: Place, last: Place, fresh: list[Segment]) -> None:
        """Put `fresh` in place of the tokens from `first` up to `last`."""
        low, high, segments = first.segment, last.segment + 1, self.segments
        head, tail = segments[low].before(first.token), segments[high - 1].onward(last.token)
        merged = _merge([head, *fresh, tail])
        if low and merged[0].length < SEGMENT_LENGTH // 4:
            low -= 1
            merged[:1] = _merge([segments[low], merged[0]])
        if high < len(segments) and merged[-1].length < SEGMENT_LENGTH // 4:
            merged[-1:] = _merge([merged[-1], segments[high]])
            high += 1
        self._splice(low, high, merged)

    def _splice(self, low: int, high: int, segments: list[Segment]) -> None:
        starts = array("i", accumulate([s.length for s in segments], initial=self.starts[low]))
        if growth := starts[-1] - self.starts[high]:
            shift(self.starts, high + 1, 1, growth)
            shift(self._reaches, high, 1, growth)
        reaches = [starts[i] + furthest_reach(s.ends, s.notes) for i, s in enumerate(segments)]
        self.segments[low:high] = segments
        self.starts[low : high + 1] = starts
        self._reaches[low:high] = array("i", reaches)
        self.may_report[low:high] = b"\1" * len(segments)
        self.shallowest_entry[low:high] = array("i", [UNKNOWN]) * len(segments)


def _merge(segments: list[Segment]) -> list[Segment]:
    merged: list[Segment] = []
    for segment in segments:
        if not segment.ends:
            continue
        if merged and merged[-1].length + segment.length <= SEGMENT_LENGTH * 3 // 2:
            merged[-1] = merged[-1].followed_by(segment)
        else:
            merged.append(segment)
    return merged
