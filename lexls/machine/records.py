"""What every runtime gives its host."""

from array import array
from bisect import bisect_left
from typing import NamedTuple

NO_STATE = -1


class State(NamedTuple):
    """Positions are no part of it, or re-lexing would never meet an equal state."""

    mode: int = 0
    delimiter: int = 0
    below: int = NO_STATE  # the state that `pop` returns to, with only its own frames
    depth: int = 0  # pushes and embedded regions
    outer: int = NO_STATE  # inside an embedded region: the state that waits for its end
    variables: int = 0
    indents: int = 0
    queue: int = NO_STATE  # the frames that wait, as a stack with the latest on top


class KindRecord(NamedTuple):
    """All that is known of a token but its place, as indices into the tables."""

    role: int
    name: int
    mode: int
    rule: int = 0
    reports: tuple[int, ...] = ()
    pieces: int = 1  # how many tokens, from this one on, came from one match
    glued: bool = False  # scanning cannot restart between this token and the next


class Segment(NamedTuple):
    """A run of tokens between two sync points, with offsets relative to its own start.

    A note is three integers: a token, the state after it, and how far past its end it read. A
    token with no note kept the state, read one unit past its end, and reports nothing.
    """

    state: int  # before the first token
    ends: "array[int]"
    kinds: "array[int]"
    notes: "array[int]"

    @property
    def length(self) -> int:
        return self.ends[-1] if self.ends else 0

    def start_of(self, token: int) -> int:
        return self.ends[token - 1] if token else 0

    def notes_before(self, token: int) -> int:
        """The index in `notes` of the first note on `token` or a later one."""
        return 3 * bisect_left(memoryview(self.notes)[::3], token)

    def state_before(self, token: int) -> int:
        index = self.notes_before(token)
        return self.notes[index - 2] if index else self.state
