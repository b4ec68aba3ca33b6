"""Keeps the tokens of a text right while it is edited.

Re-lexing restarts at the last sync point before the earliest token whose reach touches the edit.
It stops past the edit, at an old sync point, in an equal state.
"""

from __future__ import annotations

from typing import NamedTuple

from lexls.limits import check_size
from lexls.machine.records import Segment
from lexls.machine.tables import Tables
from lexls.scanner.arrays import furthest_reach
from lexls.scanner.rope import Rope
from lexls.scanner.runtime import Scanner
from lexls.scanner.splicing import SEGMENT_LENGTH, EditableStore
from lexls.scanner.store import Place

# A token depends on the two characters before it: for `^`, CRLF and a byte-order mark.
_LOOKBEHIND = 2
_LOOKAHEAD = 64  # the first piece has this much text past the edit
_SPARE_RECORDS = 4096


class Change(NamedTuple):
    """The tokens from `start` to `end` replace those that stood from `start` to `old_end`."""

    start: int
    old_end: int
    end: int
    rescanned: int


class Relexer:
    def __init__(self, tables: Tables, text: str | Rope) -> None:
        check_size(len(text))
        self.rope = Rope(text) if isinstance(text, str) else text
        self._scan_afresh(tables, text if isinstance(text, str) else text.read(0, len(text)))

    def edit(self, start: int, end: int, text: str) -> Change:
        rope, store = self.rope, self.store
        if not 0 <= start <= end <= len(rope):
            raise ValueError(f"{start}..{end} is not a range in a text of length {len(rope)}")
        growth = len(text) - (end - start)
        check_size(len(rope) + growth)
        rope.replace(start, end, text)

        first = store.restart_place(start)
        origin = store.start(first)
        fresh, last = self._rescan(first, start + len(text) + _LOOKBEHIND, growth)
        store.replace(first, last, fresh)
        self._unload()

        reach = base = origin
        for segment in fresh:
            reach = max(reach, base + furthest_reach(segment.ends, segment.notes))
            base += segment.length
        rescanned = min(reach, len(rope)) - origin
        if self._has_too_many_states():
            self._scan_afresh(store.tables, rope.read(0, len(rope)))
            rescanned += len(rope)
        return Change(origin, base - growth, base, rescanned)

    def _scan_afresh(self, tables: Tables, text: str) -> None:
        scanner, segments = Scanner(tables), []
        scanner.load(text, 0, True, 0, 0)
        while not scanner.finished:
            segments.append(scanner.advance(scanner.offset + SEGMENT_LENGTH))
        self.store = EditableStore(tables, scanner, segments)
        self._records_needed = scanner.interned
        self._unload()

    def _rescan(self, first: Place, stop: int, growth: int) -> tuple[list[Segment], Place]:
        """Scan past `stop` until the old tokens hold again, trying at doubling distances."""
        store, scanner = self.store, self.store.scanner
        origin, piece_end = store.start(first), stop + _LOOKAHEAD
        self._load(origin, store.state_before(first), piece_end)
        fresh, stride = [], 8
        while True:
            segment = scanner.advance(min(stop, scanner.offset + SEGMENT_LENGTH))
            fresh += [segment] if segment.ends else []
            if scanner.finished:
                return fresh, store.end_place()
            if scanner.starved:  # each piece doubles all so far, so that reloading stays linear
                piece_end += piece_end - origin
                self._load(scanner.offset, scanner.state, piece_end)
            elif (offset := scanner.offset) >= stop:
                place = store.sync_place(offset - growth)
                if place and store.state_before(place) == scanner.state:
                    return fresh, place
                stop, stride = offset + stride, 2 * stride

    def _load(self, offset: int, state: int, end: int) -> None:
        origin, end = max(0, offset - 1), min(end, len(self.rope))
        piece = self.rope.read(origin, end)
        self.store.scanner.load(piece, origin, end == len(self.rope), offset, state)

    def _unload(self) -> None:
        """Between edits, the scanner need hold no text."""
        self.store.scanner.load("", 0, True, 0, 0)

    def _has_too_many_states(self) -> bool:
        """Half-typed text leaves interned states behind; a rare fresh scan drops them."""
        allowed = 2 * self._records_needed + _SPARE_RECORDS + len(self.rope) // 16
        return self.store.scanner.interned > allowed
