"""A run of tokens between two sync points, with offsets relative to its own start."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from typing import NamedTuple

from lexls.scanner.arrays import notes_before, shift


class Segment(NamedTuple):
    state: int  # before the first token
    ends: array[int]
    kinds: array[int]
    notes: array[int]  # triples, as the kernel writes them

    @property
    def length(self) -> int:
        return self.ends[-1] if self.ends else 0

    def start_of(self, token: int) -> int:
        return self.ends[token - 1] if token else 0

    def state_before(self, token: int) -> int:
        index = notes_before(self.notes, token)
        return self.notes[index - 2] if index else self.state

    def transitions(self) -> Iterator[tuple[int, int, int]]:
        """Each token that changes the state, with the states before and after it."""
        before = self.state
        for token, after in zip(self.notes[::3], self.notes[1::3], strict=True):
            if after != before:
                yield token, before, after
            before = after

    def before(self, token: int) -> Segment:
        notes = self.notes[: notes_before(self.notes, token)]
        return Segment(self.state, self.ends[:token], self.kinds[:token], notes)

    def onward(self, token: int) -> Segment:
        ends, notes = self.ends[token:], self.notes[notes_before(self.notes, token) :]
        shift(ends, 0, 1, -self.start_of(token))
        shift(notes, 0, 3, -token)
        return Segment(self.state_before(token), ends, self.kinds[token:], notes)

    def followed_by(self, other: Segment) -> Segment:
        ends, notes = self.ends + other.ends, self.notes + other.notes
        shift(ends, len(self.ends), 1, self.length)
        shift(notes, len(self.notes), 3, len(self.ends))
        return Segment(self.state, ends, self.kinds + other.kinds, notes)
