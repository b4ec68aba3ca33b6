"""The scanner's state in the terms of the spec, with the token that entered each state."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lexls.compiler.flatten import Flat
from lexls.scanner.machine import Machine
from lexls.scanner.segment import Segment
from lexls.scanner.state import State
from lexls.spec import actions as act

MOST_FRAMES = 12
Change = tuple[int, int, int]  # an offset, and the states before and after the token there


class Frame(NamedTuple):
    state: str
    delimiter: str | None  # if this frame brought a new one
    entered_at: int | None


class Situation(NamedTuple):
    frames: list[Frame]  # the innermost few, outermost first
    depth: int  # how many frames there are in all
    variables: dict[str, str]
    indentation: list[int]
    delimiter: str


class Situations:
    def __init__(self, flat: Flat, machine: Machine) -> None:
        self._flat, self._machine = flat, machine
        self._states = machine.states.values

    def names(self, state: int) -> list[str]:
        frames = islice(self._frames(self._states[state]), MOST_FRAMES)
        return [self._flat.modes[frame.mode].name for frame in frames][::-1]

    def at(self, number: int, before: Segment | None, recent: list[Change]) -> Situation:
        """`before` holds the tokens from the start of the text, and `recent` what came next."""
        state = self._states[number]
        stack = list(islice(self._frames(state), MOST_FRAMES + 1))
        changes = [(before.start_of(t), a, b) for t, a, b in before.transitions()] if before else []
        entries = self._entries(stack[:MOST_FRAMES], changes + recent)
        frames = []
        for frame, below in zip(stack[:MOST_FRAMES], [*stack[1:], None], strict=False):
            is_new = frame.delimiter and (below is None or below.delimiter != frame.delimiter)
            name = self._flat.modes[frame.mode].name
            frames.append(
                Frame(name, frame.delimiter if is_new else None, entries.get(frame.depth))
            )
        widths, level = [], state.indents
        while level:
            width, level = self._machine.indentations.values[level]
            widths.append(width)
        variables = self._variables(state)
        return Situation(frames[::-1], state.depth + 1, variables, widths[::-1], state.delimiter)

    def _frames(self, state: State) -> Iterator[State]:
        """Innermost first, on through the grammars that this one is embedded in."""
        yield state
        while (below := state.outer if state.below is None else state.below) is not None:
            yield (state := self._states[below])

    def _entries(self, stack: list[State], changes: list[Change]) -> dict[int, int]:
        """By depth, the offset of the last token before which the frame was not yet there."""
        entries, waiting = {}, stack[::-1]
        for offset, old, new in reversed(changes):
            before = self._states[old]
            while waiting and min(before.depth, self._states[new].depth) <= waiting[-1].depth:
                frame = waiting[-1]
                then = next(f for f in self._frames(before) if f.depth <= frame.depth)
                if _identity(then) == _identity(frame):
                    break
                entries[waiting.pop().depth] = offset
        return entries

    def _variables(self, state: State) -> dict[str, str]:
        scope, values = self._flat.modes[state.mode].scope, {}
        for name, index in scope.variables.items():
            initial, value = scope.spec.variables[name].initial, state.variables[index]
            if isinstance(initial, act.StateName):
                values[name] = self._flat.modes[value].name
            else:
                is_truth = isinstance(initial.value, bool) and value in (0, 1)
                values[name] = str(bool(value)).lower() if is_truth else str(value)
        return values


def _identity(frame: State) -> tuple[int, int, str]:
    return frame.depth, frame.mode, frame.delimiter
