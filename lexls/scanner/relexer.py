"""Keeps the tokens of a text right while it is edited.

Re-lexing restarts at the last sync point before the earliest token whose reach touches the edit.
It stops past the edit, at an old sync point, in an equal state.
"""

from __future__ import annotations

from typing import NamedTuple

from lexls.scanner.arrays import furthest_reach
from lexls.scanner.rope import Rope
from lexls.scanner.scanner import Scanner, check_size
from lexls.scanner.segment import Segment
from lexls.scanner.store import SEGMENT_LENGTH, Place, TokenStore
from lexls.scanner.tables import Tables

# A token depends on the two characters before it: for `^`, CRLF and a byte-order mark.
_LOOKBEHIND = 2
_SPARE_STATES = 4096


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
        self.restart(tables)

    def restart(self, tables: Tables) -> None:
        """Scan the whole text afresh."""
        self.scanner = Scanner(tables)
        self.scanner.seek(self.rope.read, len(self.rope), 0, 0)
        self.store = TokenStore(self.scanner.machine, self.scanner.finish(SEGMENT_LENGTH))
        self._states_needed = len(self.scanner.machine.states.values)

    def edit(self, start: int, end: int, text: str) -> Change:
        rope, store, scanner = self.rope, self.store, self.scanner
        if not 0 <= start <= end <= len(rope):
            raise ValueError(f"{start}..{end} is not a range in a text of length {len(rope)}")
        growth = len(text) - (end - start)
        check_size(len(rope) + growth)
        rope.replace(start, end, text)

        first = store.restart_place(start - scanner.margin)
        origin = store.start(first)
        scanner.seek(rope.read, len(rope), origin, store.state_before(first))
        fresh, last = self._rescan(start + len(text) + _LOOKBEHIND, growth)
        store.replace(first, last, fresh)

        reach = base = origin
        for segment in fresh:
            reach = max(reach, base + furthest_reach(segment.ends, segment.notes))
            base += segment.length
        rescanned = min(reach + scanner.margin, len(rope)) - origin
        if self._has_too_many_states():
            self.restart(scanner.machine.tables)
            rescanned += len(rope)
        return Change(origin, base - growth, base, rescanned)

    def _rescan(self, stop: int, growth: int) -> tuple[list[Segment], Place]:
        """Scan past `stop` until the old tokens hold again, trying at doubling distances."""
        store, scanner = self.store, self.scanner
        fresh, stride = [], 8
        while True:
            fresh.append(scanner.advance(min(stop, scanner.position + SEGMENT_LENGTH)))
            if scanner.finished:
                return fresh, store.end_place()
            if scanner.position >= stop:
                place = store.sync_place(scanner.position - growth)
                if place and store.state_before(place) == scanner.state:
                    return fresh, place
                stop, stride = scanner.position + stride, 2 * stride

    def _has_too_many_states(self) -> bool:
        """Half-typed text leaves interned states behind; a rare fresh scan drops them."""
        allowed = 2 * self._states_needed + _SPARE_STATES + len(self.rope) // 16
        return len(self.scanner.machine.states.values) > allowed
