"""The longest match: walk the automaton until it dies, then take the best candidate on the way.

A failed long attempt makes the next token read the same text again. So where text is read a
second time, what came of each (row, position) is remembered, and time stays linear (Reps, 1998).
"""

from __future__ import annotations

from typing import NamedTuple

from lexls.machine.python.interpreter import Effect, Interpreter
from lexls.machine.python.state import States
from lexls.machine.python.submatch import CHECKPOINT, Submatcher
from lexls.machine.python.text import Text
from lexls.machine.tables import SHORT_MATCH, Tables

Candidates = list[tuple[int, int]]  # the end and the label of each accepting row, shortest first


class StarvedError(Exception):
    """The answer depends on text that has not been loaded."""


class Match(NamedTuple):
    label: int
    rule: int
    effect: Effect
    is_by_state: bool  # whether the same label, in the same state, always has this effect


class Matcher:
    def __init__(self, tables: Tables, states: States, text: Text) -> None:
        self._tables, self._states, self._text = tables, states, text
        self.submatcher = Submatcher(tables, states, text)
        self.interpreter = Interpreter(tables, states, self.submatcher)
        self._memo: dict[tuple[int, int, int], tuple[Candidates, int]] = {}
        # Short candidates differ with the start, so only what lies past them can be remembered.
        self._grace = SHORT_MATCH if any(tables.column("clauses", "is_guarded")) else 0
        self.reach = 0  # one past the last position that the latest attempt examined
        self._furthest = 0
        self.steps = 0

    def forget(self) -> None:
        self._furthest = 0
        self._memo.clear()
        self.submatcher.forget()

    def is_rereading(self, position: int) -> bool:
        return position + CHECKPOINT < self._furthest

    def _start_row(self, state: int, position: int) -> int:
        mode = self._tables.modes[self._states[state].mode]
        return mode.line_start if self._text.starts_line(position) else mode.start

    def longest(self, state: int, start: int) -> Match | None:
        """The longest match whose guard holds; of equal ones, the earliest rule's."""
        tables, text = self._tables, self._text
        candidates, self.reach = self._walk(self._start_row(state, start), start)
        self._furthest = max(self._furthest, self.reach)
        if self.reach > text.limit and not text.is_final:
            raise StarvedError
        failed: dict[int, bool] = {}  # by program: whether its guard read the text
        for end, label in reversed(candidates):
            index = label
            while index:
                rule, program, _, index = tables.clauses[index]
                if program in failed and (end - start > SHORT_MATCH or not failed[program]):
                    continue
                effect = Effect(self._states[state], start, end, text.limit)
                if self.interpreter.run(tables.code, program, effect):
                    is_by_state = not (effect.reads_text or any(failed.values()))
                    return Match(label, rule, effect, is_by_state)
                failed[program] = effect.reads_text
        return None

    def _walk(self, row: int, start: int) -> tuple[Candidates, int]:
        moves, text = self._tables.moves, self._text
        is_rereading = self.is_rereading(start)
        if not is_rereading:
            self.forget()
        candidates: Candidates = []
        position, reach, trail = start, text.limit + 1, []
        while position <= text.limit:
            row = moves[row + text.symbol(position)]
            position += 1
            if not row:
                reach = position
                break
            if label := moves[row]:
                self._add(candidates, start, position, label)
            if is_rereading and position % CHECKPOINT == 0 and position - start > self._grace:
                key = (row, position, text.limit)
                if key in self._memo:
                    later, reach = self._memo[key]
                    for end, label in later:
                        if end > position:
                            self._add(candidates, start, end, label)
                    break
                trail.append(key)
        self.steps += position - start
        if trail:
            long = [(end, label) for end, label in candidates if end - start > self._grace]
            self._memo.update(dict.fromkeys(trail, (long, reach)))
        return candidates, reach

    def _add(self, candidates: Candidates, start: int, end: int, label: int) -> None:
        """Drops those that can no longer be tried: all, or a long one with the same label."""
        if not self._tables.clauses[label].is_guarded:
            candidates.clear()
        index = len(candidates) - 1
        while index >= 0 and candidates[index][0] - start > SHORT_MATCH:
            if candidates[index][1] == label:
                del candidates[index]
                break
            index -= 1
        candidates.append((end, label))
