"""A scanner: what a host calls, and the loop that takes one step after another.

docs/machine.md is the definition. `steps.py` follows it, with `match.py` to find each match,
`interpreter.py` to run its program, and `emitter.py` to make its tokens.
"""

from __future__ import annotations

from lexls.machine.python.emitter import Emitter
from lexls.machine.python.match import Matcher, StarvedError
from lexls.machine.python.saving import restore_state, save_state
from lexls.machine.python.state import States
from lexls.machine.python.steps import Step, Stepper
from lexls.machine.python.sweep import Sweeper
from lexls.machine.python.text import Text
from lexls.machine.records import KindRecord, Segment, State
from lexls.machine.tables import Tables

_REREAD_SWEEP = 64  # where text is read again, a sweep that fails must not have gone far


class Scanner:
    def __init__(self, tables: Tables) -> None:
        self._tables, self.states, self.text = tables, States(tables), Text(tables)
        self._matcher = Matcher(tables, self.states, self.text)
        self._emitter = Emitter(tables, self.states)
        self.interpreter = self._matcher.interpreter
        self._sweeper = Sweeper(tables, self.states, self.text, self._emitter)
        self.load("", 0, True, 0, 0)

    def load(self, piece: str, origin: int, is_last: bool, offset: int, state: int) -> None:
        """Get ready to scan from a sync point. The piece starts before that, unless it is 0."""
        text = self.text
        text.load(piece, origin, is_last)
        self._matcher.forget()
        self._emitter.begin_segment(text.position(offset), state)
        self._stepper = Stepper(self._tables, self.states, text, self._matcher, self._emitter)
        self.starved = False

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
    def finished(self) -> bool:
        return self._stepper.finished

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
        return self._sweeper.steps + self._matcher.steps + self._matcher.submatcher.steps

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
                if steps is None and 0 < out.position < stop:
                    self._sweeper.sweep(stop, self._horizon(out.position))
                if out.position >= stop and out.position != end and not out.is_glued:
                    break
                step = self._stepper.step()
                if step and steps is not None:
                    steps.append(step)
                elif step:
                    self._sweeper.learn(step)
        except StarvedError:
            out.roll_back()
            self.starved = True
        return out.segment(text)

    def _horizon(self, position: int) -> int:
        horizon = self.text.limit
        for region in self._stepper.regions:
            horizon = min(horizon, region.next_attempt(position))
        is_rereading = self._matcher.is_rereading(position)
        return min(horizon, position + _REREAD_SWEEP) if is_rereading else horizon
