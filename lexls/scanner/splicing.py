"""A store whose tokens can be replaced. Its segments are short, so an edit rewrites only a few."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from itertools import accumulate

from lexls.machine.records import Segment
from lexls.machine.tables import Tables
from lexls.scanner.arrays import first_above, first_note_past, furthest_reach, shift
from lexls.scanner.runtime import Scanner
from lexls.scanner.store import UNKNOWN_DEPTH, Place, TokenStore

SEGMENT_LENGTH = 2048  # characters


class EditableStore(TokenStore):
    def __init__(self, tables: Tables, scanner: Scanner, segments: list[Segment]) -> None:
        super().__init__(tables, scanner, [])
        self._reaches = array("i")  # the furthest, for each segment
        self._splice(0, 0, segments)

    def end_place(self) -> Place:
        return Place(len(self.segments) - 1, len(self.segments[-1].ends))

    def restart_place(self, offset: int) -> Place:
        """The last sync point before the first token that read the character at `offset`."""
        index = first_above(self._reaches, offset)
        segment, offset = self.segments[index], offset - self.starts[index]
        token = bisect_left(segment.ends, offset)
        token = min(token, first_note_past(segment.ends, segment.notes, offset))
        return self.sync_point_before(Place(index, token))

    def sync_place(self, offset: int) -> Place | None:
        """The sync point at `offset`, which is inside the text, if there is one."""
        last = self.first_ending_from(offset)
        place = Place(last.segment, last.token + 1)
        return place if self.start(place) == offset and not self.kind(last).glued else None

    def replace(self, first: Place, last: Place, fresh: list[Segment]) -> None:
        """Put `fresh` in place of the tokens from `first` up to `last`."""
        low, high, segments = first.segment, last.segment + 1, self.segments
        head, tail = _before(segments[low], first.token), _onward(segments[high - 1], last.token)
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
        self.shallowest_entry[low:high] = array("i", [UNKNOWN_DEPTH]) * len(segments)


def _before(segment: Segment, token: int) -> Segment:
    notes = segment.notes[: segment.notes_before(token)]
    return Segment(segment.state, segment.ends[:token], segment.kinds[:token], notes)


def _onward(segment: Segment, token: int) -> Segment:
    ends, notes = segment.ends[token:], segment.notes[segment.notes_before(token) :]
    shift(ends, 0, 1, -segment.start_of(token))
    shift(notes, 0, 3, -token)
    return Segment(segment.state_before(token), ends, segment.kinds[token:], notes)


def _joined(first: Segment, second: Segment) -> Segment:
    ends, notes = first.ends + second.ends, first.notes + second.notes
    shift(ends, len(first.ends), 1, first.length)
    shift(notes, len(first.notes), 3, len(first.ends))
    return Segment(first.state, ends, first.kinds + second.kinds, notes)


def _merge(segments: list[Segment]) -> list[Segment]:
    merged: list[Segment] = []
    for segment in segments:
        if not segment.ends:
            continue
        if merged and merged[-1].length + segment.length <= SEGMENT_LENGTH * 3 // 2:
            merged[-1] = _joined(merged[-1], segment)
        else:
            merged.append(segment)
    return merged
