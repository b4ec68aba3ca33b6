"""Divides a match into parts, and turns a part into a text that a state can hold.

Captures and trailing context come down to one question: what is the longest front that leaves a
rest? The rest's automaton runs backwards to mark where it could start, then the front's runs
forwards. Work on a long match is remembered, because the next token may ask about the same text.
"""

from __future__ import annotations

from lexls.machine.python.state import States
from lexls.machine.python.text import Text
from lexls.machine.tables import Tables

CHECKPOINT = 32  # outcomes are remembered at every 32nd position


class _RestSearch:
    def __init__(self, row: int) -> None:
        self.row = row
        self.starts: list[int] = []  # by distance from the end: whether the rest can start there
        self.cuts: dict[tuple[int, int], int] = {}  # (front's row, checkpoint): the best cut


class Submatcher:
    def __init__(self, tables: Tables, states: States, text: Text) -> None:
        self._moves, self._states, self._text = tables.moves, states, text
        self._searches: dict[tuple[int, int, int], _RestSearch] = {}
        self._suffixes: dict[tuple[int, int, bool], int] = {}
        self._lower_case = tables.lower_case
        self.steps = 0

    def forget(self) -> None:
        self._searches.clear()
        self._suffixes.clear()

    def cut(self, front: int, rest: int, start: int, end: int) -> int:
        """The end of the longest front that leaves a rest, or -1. Row 0 takes any rest."""
        moves, search = self._moves, self._search(rest, start, end)
        best, trail, row, position = -1, [], front, start
        while row:
            if position % CHECKPOINT == 0:
                if (row, position) in search.cuts:
                    best = max(best, search.cuts[row, position])
                    break
                trail.append((row, position))
            distance = end - position
            leaves_rest = not rest or (distance < len(search.starts) and search.starts[distance])
            if moves[row] and leaves_rest:
                best = position
            row = moves[row + self._text.symbol(position)] if distance else 0
            position += 1
        self.steps += position - start
        for row, position in trail:
            search.cuts[row, position] = best if best >= position else -1
        return best

    def text(self, start: int, end: int, is_lowered: bool = False) -> int:
        """The number of the characters between two positions, among the states' texts."""
        position = start
        while position < end and (end, position, is_lowered) not in self._suffixes:
            position = min(end, position + CHECKPOINT - position % CHECKPOINT)
        number = self._suffixes.get((end, position, is_lowered), 0)
        self.steps += position - start
        while position > start:
            position -= 1
            character = self._text.characters[position]
            character = self._lower_case.get(character, character) if is_lowered else character
            number = self._states.prefixed(character, number)
            if position % CHECKPOINT == 0:
                self._suffixes[end, position, is_lowered] = number
        return number

    def _search(self, rest: int, start: int, end: int) -> _RestSearch:
        key = (rest, end, self._text.limit)
        search = self._searches.get(key) or _RestSearch(rest)
        if end - start > CHECKPOINT:
            self._searches[key] = search
        while search.row and (position := end - len(search.starts)) >= start:
            if search.starts:
                search.row = self._moves[search.row + self._text.symbol(position)]
            search.starts.append(self._moves[search.row])
            self.steps += 1
        return search
