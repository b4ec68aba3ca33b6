"""Small loops over integer arrays, which an edit runs over a whole document."""

from __future__ import annotations

from array import array

from lexls.native import fastest


@fastest
def shift(values: array[int], start: int, step: int, amount: int) -> None:
    """Add `amount` to `values[start::step]`."""
    values[start::step] = array("i", [value + amount for value in values[start::step]])


@fastest
def first_above(values: array[int], bound: int) -> int:
    """The first index whose value is above `bound`, or the length."""
    return next((index for index, value in enumerate(values) if value > bound), len(values))


@fastest
def furthest_reach(ends: array[int], notes: array[int]) -> int:
    noted = zip(notes[::3], notes[2::3], strict=True)
    return max([ends[-1] + 1, *(ends[token] + overread for token, overread in noted)])


@fastest
def first_note_past(ends: array[int], notes: array[int], offset: int) -> int:
    """The first token whose note says that it read the character at `offset`, or the count."""
    noted = zip(notes[::3], notes[2::3], strict=True)
    return next((token for token, overread in noted if ends[token] + overread > offset), len(ends))
