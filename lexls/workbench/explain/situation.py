"""The scanner's state in the terms of the spec, with the token that entered each state."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lexls.compiler.flatten import Flat
from lexls.machine.python.state import States
from lexls.machine.records import NO_STATE, State
from lexls.scanner.openers import Question, find_openers
from lexls.scanner.store import Place, TokenStore
from lexls.spec import actions as act

MOST_FRAMES = 12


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
    queue: list[Frame]  # earliest first
    after: list[act.After]  # the tests that hold


class Situations:
    def __init__(self, flat: Flat, states: States) -> None:
        self._flat, self._states = flat, states

    def names(self, state: int) -> list[str]:
        frames = islice(self._frames(self._states[state]), MOST_FRAMES)
        return [self._flat.modes[frame.mode].name for frame in frames][::-1]

    def at(self, number: int, store: TokenStore, place: Place) -> Situation:
        """`number` is the state before `place`."""
        state = self._states[number]
        stack = list(islice(self._frames(state), MOST_FRAMES + 1))
        openers = find_openers(store, [Question(place, frame.depth) for frame in stack])
        frames = []
        for frame, below in zip(stack[:MOST_FRAMES], [*stack[1:], None], strict=False):
            is_new = frame.delimiter and (below is None or below.delimiter != frame.delimiter)
            name, opener = (
                self._flat.modes[frame.mode].name,
                openers.get(Question(place, frame.depth)),
            )
            delimiter = self._delimiter(frame) if is_new else None
            frames.append(Frame(name, delimiter, store.start(opener) if opener else None))
        widths, variables = list(self._states.widths(state.indents)), self._variables(state)
        queue = [
            Frame(self._flat.modes[frame.mode].name, self._delimiter(frame), None)
            for frame in self._states.chain(state.queue, "below")
        ]
        values, scope = self._states.variables[state.variables], self._flat.modes[state.mode].scope
        after = [test for test, variable in scope.after.items() if values[variable]]
        return Situation(
            frames[::-1],
            state.depth + 1,
            variables,
            widths[::-1],
            self._delimiter(state),
            queue[::-1],
            after,
        )

    def _frames(self, state: State) -> Iterator[State]:
        """Innermost first, on through the grammars that this one is embedded in."""
        yield state
        while (below := state.outer if state.below == NO_STATE else state.below) != NO_STATE:
            yield (state := self._states[below])

    def _delimiter(self, state: State) -> str:
        return "".join(self._states.characters(state.delimiter))

    def _variables(self, state: State) -> dict[str, str]:
        scope, values = self._flat.modes[state.mode].scope, {}
        for name, index in scope.variables.items():
            initial = scope.spec.variables[name].initial
            value = self._states.variables[state.variables][index]
            if isinstance(initial, act.StateName):
                values[name] = self._flat.modes[value].name
            else:
                is_truth = isinstance(initial.value, bool) and value in (0, 1)
                values[name] = str(bool(value)).lower() if is_truth else str(value)
        return values
