"""The scanner: one step after another, each of which starts with a longest match.

`_step` is the whole definition. `_sweep` only goes faster where nothing new happens: it repeats
the steps that did not depend on their text.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from lexls.machine.instructions import TOKEN_TEXT
from lexls.machine.python.emitter import Emitter
from lexls.machine.python.match import Match, Matcher, StarvedError
from lexls.machine.python.regions import Region
from lexls.machine.python.saving import restore_state, save_state
from lexls.machine.python.state import States
from lexls.machine.python.submatch import CHECKPOINT
from lexls.machine.python.text import RunMatchers, Text
from lexls.machine.records import NO_STATE, KindRecord, Segment, State
from lexls.machine.tables import (
    ERROR_ROLE,
    IDLE_STEPS,
    NEVER_CLOSED,
    NEWLINE_SYMBOL,
    NO_PROGRESS,
    REGION_DEPTH,
    TEXT_ROLE,
    UNMATCHED_TEXT,
    WHITESPACE_ROLE,
    Tables,
)

_REPEATED_STATES = 2048
_REREAD_SWEEP = 64  # where text is read again, a sweep that fails must not have gone far


class Step(NamedTuple):
    """What the scanner found at one position, before it acted."""

    token: int  # how many the segment had
    state: int
    position: int
    limit: int
    match: Match | None


class Scanner:
    def __init__(self, tables: Tables) -> None:
        self._tables, self.states, self.text = tables, States(tables), Text(tables)
        self._matcher = Matcher(tables, self.states, self.text)
        self._emitter = Emitter(tables, self.states)
        self.interpreter = self._matcher.interpreter
        # By state, then label: the token's kind, the next state, and the characters given back.
        self._repeats: dict[int, dict[int, tuple[int, int, int]]] = defaultdict(dict)
        self._runs, self._swept = RunMatchers(tables), 0
        self.load("", 0, True, 0, 0)

    def load(self, piece: str, origin: int, is_last: bool, offset: int, state: int) -> None:
        """Get ready to scan from a sync point. The piece starts before that, unless it is 0."""
        text = self.text
        text.load(piece, origin, is_last)
        self._matcher.forget()
        self._emitter.begin_segment(position := text.position(offset), state)
        self._idle_at, self._idle_depth, self._idle_states = -1, 0, set[int]()
        self.finished = self.starved = False
        outers = [each.outer for each in self.states.chain(state, "outer")][:-1]
        self._regions = [Region(self._matcher, text, outer, position) for outer in outers[::-1]]

    def advance(self, stop: int) -> Segment:
        """The tokens up to the first sync point from `stop` on, or as far as the piece can tell."""
        return self._advance(self.text.position(stop), None)

    def finish(self) -> Segment:
        return self._advance(len(self.text.characters) + 1, None)

    def trace(self, stop: int) -> tuple[list[Step], Segment]:
        """Like `advance`, with every step that it took."""
        steps: list[Step] = []
        return steps, self._advance(self.text.position(stop), steps)

    @property
    def offset(self) -> int:
        return self.text.offset(self._emitter.position)

    @property
    def state(self) -> int:
        return self._emitter.state

    @property
    def hidden(self) -> int:
        """How many tokens of the last segment have no length and no name."""
        return self._emitter.count_hidden()

    @property
    def steps(self) -> int:
        """Characters examined so far, counting repeats."""
        return self._swept + self._matcher.steps + self._matcher.submatcher.steps

    @property
    def interned(self) -> int:
        """How many records the states take."""
        states = self.states
        return sum(len(a.records) for a in (states, states.variables, states.blocks, states.texts))

    def kinds(self, first: int) -> list[KindRecord]:
        return self._emitter.known_kinds.records[first:]

    def state_record(self, state: int) -> State:
        return self.states[state]

    def save_state(self, state: int) -> bytes:
        return save_state(self.states, state)

    def restore_state(self, data: bytes) -> int:
        return restore_state(self.states, self._tables, data)

    def _advance(self, stop: int, steps: list[Step] | None) -> Segment:
        out, text = self._emitter, self.text
        out.begin_segment(out.position, out.state)
        end = len(text.characters) if text.is_last else None
        try:
            while not (self.finished or self.starved):
                if steps is None and out.position < stop:
                    self._sweep(stop)
                if out.position >= stop and out.position != end and not out.is_glued:
                    break
                self._step(steps)
        except StarvedError:
            out.roll_back()
            self.starved = True
        return out.segment(text)

    def _step(self, steps: list[Step] | None) -> None:
        out, text = self._emitter, self.text
        state, position = out.state, out.position
        if position == 0 and text.has_mark:
            out.emit(1, self._own_kind(WHITESPACE_ROLE), state, 2)
            return
        match = self._matcher.longest(state, position)
        if steps is not None:
            steps.append(Step(len(out.ends), state, position, text.limit, match))
        embeds = self._tables.modes[self.states[state].mode].embeds
        if position == text.limit:
            self._step_at_end(match)
        elif match:
            self._perform(match)
        elif embeds and len(self._regions) < REGION_DEPTH:
            inner = self.states.number(self.states.embedded(state, embeds))
            self._emit(position, self._own_kind(TEXT_ROLE), inner)
            self._regions.append(Region(self._matcher, text, state, position))
        else:
            self._skip_unmatched()

    def _perform(self, match: Match) -> bool:
        """Returns False if the match was refused for making no progress."""
        out, effect, state = self._emitter, match.effect, self._emitter.state
        end = effect.kept_end()
        if end == out.position and self._is_circling():
            end = min(end + 1, self.text.limit)
            error = self._own_kind(ERROR_ROLE, NO_PROGRESS)._replace(rule=match.rule)
            self._emit(end, error, state)
            return False
        out.perform(effect, match.rule, self.text, self._reach(end, self._matcher.reach))
        is_simple = not (effect.reports or effect.more or effect.indent or effect.keep is not None)
        is_one_token = effect.styles.keys() <= {TOKEN_TEXT} and effect.start < end
        is_near = effect.end <= min(effect.limit, end + CHECKPOINT)  # more would need the memo
        if match.is_by_state and is_simple and is_one_token and is_near:
            if len(self._repeats) > _REPEATED_STATES:
                self._repeats.clear()
            self._repeats[state][match.label] = out.kinds[-1], out.state, effect.end - end
        return True

    def _is_circling(self) -> bool:
        """Count a step that consumes nothing. Unwinding the stack is progress of a kind."""
        position, state = self._emitter.position, self._emitter.state
        depth = self.states[state].depth
        if position != self._idle_at or depth < self._idle_depth:
            self._idle_at, self._idle_depth, self._idle_states = position, depth, set()
        if state in self._idle_states or len(self._idle_states) >= IDLE_STEPS:
            return True
        self._idle_states.add(state)
        return False

    def _skip_unmatched(self) -> None:
        out, matcher = self._emitter, self._matcher
        end, reach = out.position + 1, matcher.reach
        while end < self.text.limit and not matcher.longest(out.state, end):
            end, reach = end + 1, max(reach, matcher.reach)
        if end == self.text.limit and not self.text.is_final:
            raise StarvedError
        reach = self._reach(end, max(reach, matcher.reach))
        out.emit(end, self._own_kind(ERROR_ROLE, UNMATCHED_TEXT), out.state, reach)

    def _step_at_end(self, match: Match | None) -> None:
        """At the end of the text or of a region: run `<<EOF>>` rules while the state changes."""
        out, before = self._emitter, self._emitter.state
        if match and self._perform(match) and out.state != before:
            return
        position, state = out.position, self.states[out.state]
        if not match and state.below != NO_STATE:
            self._emit(position, self._own_kind(TEXT_ROLE, NEVER_CLOSED), out.state)
        if out.last_end < position:
            self._emit(position, self._own_kind(TEXT_ROLE), out.state)
        _, change, _ = self.states.indented(state, 0)
        for marker in out.block_markers(self._own_kind(WHITESPACE_ROLE), state.mode, change):
            self._emit(position, marker, out.state)
        self._emit(position, self._own_kind(TEXT_ROLE), state.outer if self._regions else out.state)
        if self._regions:
            self._regions.pop().leave(self.text)
        else:
            self.finished = True

    def _own_kind(self, role: int, *reports: int) -> KindRecord:
        """For a token that no rule makes."""
        return KindRecord(role, 0, self.states[self._emitter.state].mode, reports=reports)

    def _emit(self, end: int, kind: KindRecord, state: int) -> None:
        self._emitter.emit(end, kind, state, self._reach(end, self._matcher.reach))

    def _reach(self, end: int, reach: int) -> int:
        reach = max(reach, end + 1)
        for region in reversed(self._regions):
            reach = region.extend(self._emitter.position, end, reach)
        return reach

    def _sweep(self, stop: int) -> None:
        """Repeat known steps, for as long as no match has to roll back."""
        out, moves, symbols = self._emitter, self._tables.moves, self.text.symbols
        first = start = end = out.position
        horizon = self.text.limit
        for region in self._regions:
            horizon = min(horizon, region.next_attempt(start))
        if self._matcher.is_rereading(start):
            horizon = min(horizon, start + _REREAD_SWEEP)
        ends, kinds, state = out.ends, out.kinds, out.state
        runs, spelling = self._runs, self.text.spelling
        repeats, mode = self._repeats[state], self._tables.modes[self.states[state].mode]
        row = self._matcher.start_row(state, start) if start else 0
        within_line, at_line_start = mode.start, mode.line_start
        while end < horizon:
            if target := moves[row + symbols[end]]:
                end += 1
                if target == row and end < horizon and moves[row + symbols[end]] == row:
                    end = runs[row](spelling, end, horizon).end()
                row = target
                continue
            if (repeat := repeats.get(moves[row])) is None:
                break
            kind, after, back = repeat
            if back or after != state:
                if end - back <= start:
                    break
                out.note(after, end + 1)
                end, state, repeats = end - back, after, self._repeats[after]
                _, within_line, at_line_start, *_ = self._tables.modes[self.states[after].mode]
                self._swept += back
            ends.append(start := end)
            kinds.append(kind)
            if end >= stop:
                break
            row = at_line_start if symbols[end - 1] == NEWLINE_SYMBOL else within_line
        self._swept += end - first
        out.position = start
