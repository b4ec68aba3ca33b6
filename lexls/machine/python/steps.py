"""One step of a scan: a longest match, and what comes of it."""

from __future__ import annotations

from typing import NamedTuple

from lexls.machine.python.emitter import Emitter
from lexls.machine.python.match import Match, Matcher, StarvedError
from lexls.machine.python.regions import Region
from lexls.machine.python.state import States
from lexls.machine.python.text import Text
from lexls.machine.records import NO_STATE, KindRecord
from lexls.machine.tables import (
    ERROR_ROLE,
    IDLE_STEPS,
    NEVER_CLOSED,
    NO_PROGRESS,
    NO_VARIABLE,
    REGION_DEPTH,
    TEXT_ROLE,
    UNMATCHED_TEXT,
    WHITESPACE_ROLE,
    Tables,
)


class Step(NamedTuple):
    """What the scanner found at one position, before it acted."""

    token: int  # how many the segment had
    state: int
    position: int
    limit: int
    match: Match | None


class Stepper:
    """Takes steps from the emitter's position and state, in the text that is loaded now."""

    def __init__(
        self, tables: Tables, states: States, text: Text, matcher: Matcher, emitter: Emitter
    ) -> None:
        self._tables, self._states, self._text = tables, states, text
        self._matcher, self._emitter = matcher, emitter
        self._idle_at, self._idle_depth, self._idle_states = -1, 0, set[int]()
        self.finished = False
        outers = [state.outer for state in states.chain(emitter.state, "outer")][:-1]
        self.regions = [Region(matcher, text, outer, emitter.position) for outer in outers[::-1]]

    def step(self) -> Step | None:
        """Gives what it found, unless that was a byte-order mark."""
        out, text = self._emitter, self._text
        state, position = out.state, out.position
        if position == 0 and text.has_mark:
            out.emit(1, self._own_kind(WHITESPACE_ROLE), state, 2)
            return None
        match = self._matcher.longest(state, position)
        step = Step(len(out.ends), state, position, text.limit, match)
        embeds = self._tables.modes[self._states[state].mode].embeds
        if position == text.limit:
            self._step_at_end(match)
        elif match:
            self._perform(match)
        elif embeds != NO_VARIABLE and len(self.regions) < REGION_DEPTH:
            first_mode = self._states.variables[self._states[state].variables][embeds]
            inner = self._states.number(self._states.embedded(state, first_mode))
            self._emit(position, self._own_kind(TEXT_ROLE), inner)
            self.regions.append(Region(self._matcher, text, state, position))
        else:
            self._skip_unmatched()
        return step

    def _perform(self, match: Match) -> bool:
        """Returns False if the match was refused for making no progress."""
        out, effect, state = self._emitter, match.effect, self._emitter.state
        end = effect.kept_end()
        if end == out.position and self._is_circling():
            end = min(end + 1, self._text.limit)
            error = self._own_kind(ERROR_ROLE, NO_PROGRESS)._replace(rule=match.rule)
            self._emit(end, error, state)
            return False
        out.perform(effect, match.rule, self._text, self._reach(end, self._matcher.reach))
        return True

    def _is_circling(self) -> bool:
        """Count a step that consumes nothing. Unwinding the stack is progress of a kind."""
        position, state = self._emitter.position, self._emitter.state
        depth = self._states[state].depth
        if position != self._idle_at or depth < self._idle_depth:
            self._idle_at, self._idle_depth, self._idle_states = position, depth, set()
        if state in self._idle_states or len(self._idle_states) >= IDLE_STEPS:
            return True
        self._idle_states.add(state)
        return False

    def _skip_unmatched(self) -> None:
        out, matcher = self._emitter, self._matcher
        end, reach = out.position + 1, matcher.reach
        while end < self._text.limit and not matcher.longest(out.state, end):
            end, reach = end + 1, max(reach, matcher.reach)
        if end == self._text.limit and not self._text.is_final:
            raise StarvedError
        reach = self._reach(end, max(reach, matcher.reach))
        out.emit(end, self._own_kind(ERROR_ROLE, UNMATCHED_TEXT), out.state, reach)

    def _step_at_end(self, match: Match | None) -> None:
        """At the end of the text or of a region: run `<<EOF>>` rules while the state changes."""
        out, before = self._emitter, self._emitter.state
        if match and self._perform(match) and out.state != before:
            return
        position, state = out.position, self._states[out.state]
        if not match and state.below != NO_STATE:
            self._emit(position, self._own_kind(TEXT_ROLE, NEVER_CLOSED), out.state)
        if out.last_end < position:
            self._emit(position, self._own_kind(TEXT_ROLE), out.state)
        _, change, _ = self._states.indented(state, 0)
        for marker in out.block_markers(self._own_kind(WHITESPACE_ROLE), state.mode, change):
            self._emit(position, marker, out.state)
        self._emit(position, self._own_kind(TEXT_ROLE), state.outer if self.regions else out.state)
        if self.regions:
            self.regions.pop().leave(self._text)
        else:
            self.finished = True

    def _own_kind(self, role: int, *reports: int) -> KindRecord:
        """For a token that no rule makes."""
        return KindRecord(role, 0, self._states[self._emitter.state].mode, reports=reports)

    def _emit(self, end: int, kind: KindRecord, state: int) -> None:
        self._emitter.emit(end, kind, state, self._reach(end, self._matcher.reach))

    def _reach(self, end: int, reach: int) -> int:
        reach = max(reach, end + 1)
        for region in reversed(self.regions):
            reach = region.extend(self._emitter.position, end, reach)
        return reach
