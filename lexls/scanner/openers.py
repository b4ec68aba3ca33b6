"""Finds the token that entered a state.

States hold no positions, so this walks the changes of state backwards, once for all the questions.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from lexls.machine.records import NO_STATE, Segment, State
from lexls.native import fastest
from lexls.scanner.store import UNKNOWN_DEPTH, Place, TokenStore

_NEVER = 2**31 - 1


class Question(NamedTuple):
    """Which token made the frame at `depth` what it is before `place`?"""

    place: Place
    depth: int


def find_openers(
    store: TokenStore, questions: list[Question], only_pushes: bool = False
) -> dict[Question, Place]:
    """`questions` are in ascending order. With `only_pushes`, a `begin` opens nothing."""
    record = cache(store.scanner.state_record)
    ahead, openers = list(questions), {}
    waiting: list[Question] = []  # deepest last
    index = len(store.segments)
    while ahead or waiting:
        needed = last_at_most(store.shallowest_entry, index, waiting[-1].depth) if waiting else -1
        index = max(needed, ahead[-1].place.segment if ahead else -1)
        if index < 0:
            break
        entries = list(_entries(store.segments[index], record))
        if store.shallowest_entry[index] == UNKNOWN_DEPTH:
            store.shallowest_entry[index] = min((entry[1] for entry in entries), default=_NEVER)
        for token, changed, pushed in reversed([(-1, _NEVER, _NEVER), *entries]):
            arrived = len(ahead)
            while arrived and ahead[arrived - 1].place > Place(index, token):
                arrived -= 1
            waiting += sorted(ahead[arrived:], key=lambda question: question.depth)
            del ahead[arrived:]
            while waiting and waiting[-1].depth >= (pushed if only_pushes else changed):
                openers[waiting.pop()] = Place(index, token)
    return openers


def _entries(segment: Segment, record: Callable[[int], State]) -> Iterator[tuple[int, int, int]]:
    """Each token that enters a state, with the least depths that it changes and that it pushes."""

    def under(state: State) -> State:
        return record(state.outer if state.below == NO_STATE else state.below)

    after = record(segment.state)
    for token, state in zip(segment.notes[::3], segment.notes[1::3], strict=True):
        was, after = after, record(state)
        now = after
        while (was.depth, was.below, was.outer) != (now.depth, now.below, now.outer):
            was, now = (under(was), now) if was.depth >= now.depth else (was, under(now))
        pushed = now.depth + 1 if after.depth > now.depth else _NEVER
        if (was.mode, was.delimiter) != (now.mode, now.delimiter):
            yield token, now.depth, pushed
        elif pushed != _NEVER:
            yield token, pushed, pushed


@fastest
def last_at_most(values: array[int], before: int, bound: int) -> int:
    """The last index below `before` whose value is at most `bound`, or -1."""
    return next((index for index in reversed(range(before)) if values[index] <= bound), -1)
