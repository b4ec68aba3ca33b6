"""The fast way through a text. Leave this out, and the tokens are the same.

Most actions read no text, so what a label did in a state is what it will do there again. One loop
walks the automaton and repeats such steps, until a match is new or has to roll back.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from lexls.machine.instructions import TOKEN_TEXT
from lexls.machine.python.emitter import Emitter
from lexls.machine.python.state import States
from lexls.machine.python.steps import Step
from lexls.machine.python.submatch import CHECKPOINT
from lexls.machine.python.text import Text
from lexls.machine.tables import END_SYMBOL, NEWLINE_SYMBOL, Tables

_REPEATED_STATES = 2048


class RunMatchers(dict[int, Callable[[str, int, int], Any]]):
    """For a row: a regex's `match` for all the symbols that keep it there, as in a comment."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables

    def __missing__(self, row: int) -> Callable[[str, int, int], Any]:
        moves, symbols = self._tables.moves, range(END_SYMBOL, self._tables.settings.width)
        staying = "".join(f"\\u{symbol:04x}" for symbol in symbols if moves[row + symbol] == row)
        matcher = self[row] = re.compile(f"[{staying}]*").match
        return matcher


class Sweeper:
    def __init__(self, tables: Tables, states: States, text: Text, emitter: Emitter) -> None:
        self._tables, self._states, self._text, self._emitter = tables, states, text, emitter
        self._runs = RunMatchers(tables)
        # By state, then label: the token's kind, the next state, and the characters given back.
        self._repeats: dict[int, dict[int, tuple[int, int, int]]] = defaultdict(dict)
        self.steps = 0

    def learn(self, step: Step) -> None:
        """From the step that has just been taken."""
        if not (step.match and step.match.is_by_state):
            return
        out, effect = self._emitter, step.match.effect
        is_simple = not (effect.reports or effect.more or effect.indent or effect.keep is not None)
        is_one_token = effect.styles.keys() <= {TOKEN_TEXT} and effect.start < effect.kept_end()
        back = effect.end - out.position
        # To give back much, and read it again in linear time, takes the matcher's memo.
        if is_simple and is_one_token and effect.end <= effect.limit and back <= CHECKPOINT:
            if len(self._repeats) > _REPEATED_STATES:
                self._repeats.clear()
            self._repeats[step.state][step.match.label] = out.kinds[-1], out.state, back

    def sweep(self, stop: int, horizon: int) -> None:
        """Up to the first token that ends from `stop` on. It reads nothing from `horizon` on."""
        out, moves, modes = self._emitter, self._tables.moves, self._tables.modes
        symbols, spelling, runs = self._text.symbols, self._text.spelling, self._runs
        ends, kinds, state = out.ends, out.kinds, out.state
        first = start = end = out.position
        repeats = self._repeats[state]
        _, within_line, at_line_start, *_ = modes[self._states[state].mode]
        row = at_line_start if self._text.starts_line(start) else within_line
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
                _, within_line, at_line_start, *_ = modes[self._states[after].mode]
                self.steps += back
            ends.append(start := end)
            kinds.append(kind)
            if end >= stop:
                break
            row = at_line_start if symbols[end - 1] == NEWLINE_SYMBOL else within_line
            row = moves[row + symbols[end]]  # the next token's first move, which saves a round
            end += 1
        self.steps += end - first
        out.position = start
