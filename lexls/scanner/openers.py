"""Finds the token that entered the state a report was made in.

States hold no positions, so this walks the changes of state backwards, once for all the reports.
"""

from __future__ import annotations

from collections.abc import Iterator

from lexls.scanner.arrays import last_at_most
from lexls.scanner.state import State
from lexls.scanner.store import UNKNOWN, Place, TokenStore

_NEVER = 2**31 - 1


def find_openers(store: TokenStore, places: list[Place]) -> dict[Place, Place]:
    """The opener of each of `places` (ascending) that has one."""
    states = store.machine.states.values
    ahead = list(places)
    waiting: list[tuple[int, Place]] = []  # by depth, deepest last
    openers = {}
    index = len(store.segments)
    while ahead or waiting:
        needed = last_at_most(store.shallowest_entry, index, waiting[-1][0]) if waiting else -1
        index = max(needed, ahead[-1].segment if ahead else -1)
        if index < 0:
            break
        entries = list(_entries(store, index))
        if store.shallowest_entry[index] == UNKNOWN:
            store.shallowest_entry[index] = min((depth for _, depth in entries), default=_NEVER)
        for token, depth in reversed([(-1, _NEVER), *entries]):
            while ahead and ahead[-1] > Place(index, token):
                place = ahead.pop()
                waiting.append((states[store.state_before(place)].depth, place))
            while waiting and waiting[-1][0] >= depth:
                openers[waiting.pop()[1]] = Place(index, token)
    return openers


def _entries(store: TokenStore, index: int) -> Iterator[tuple[int, int]]:
    """The tokens of a segment that enter a state, each with the least depth at which it does."""
    states = store.machine.states.values

    def frame(state: State, depth: int) -> tuple[int, str]:
        while state.depth > depth:
            state = states[state.below if state.below is not None else state.outer or 0]
        return state.mode, state.delimiter

    for token, old, new in store.segments[index].transitions():
        before, after = states[old], states[new]
        shared = min(before.depth, after.depth)
        if frame(before, shared) != frame(after, shared):
            yield token, shared
        elif after.depth > shared:
            yield token, shared + 1
