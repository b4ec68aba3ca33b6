"""Scans a piece of a sample from any state, to see what would happen if the lexer were in it."""

from __future__ import annotations

from itertools import islice
from typing import NamedTuple

from lexls.scanner.tokens import Token
from lexls.workbench.learning.amendments import Amendment
from lexls.workbench.learning.samples import Sample
from lexls.workbench.learning.trials import Trial

_FIRST_KEY = 0xF0000  # of private use
_PIECE = 1_500
_MOST_STATES = 150
_MOST_TOKENS = 300


class Run(NamedTuple):
    tokens: list[Token]  # with the offsets of the sample
    fault: int | None  # where the first starts


class Probe:
    """The spec, with a rule for each state that enters it at a character that no text has."""

    def __init__(self, trial: Trial, keys: dict[str, str]) -> None:
        self._trial, self._keys = trial, keys
        self.states = list(keys)

    @staticmethod
    def of(trial: Trial) -> Probe | None:
        states = islice(trial.spec.states, _MOST_STATES)
        keys = {state: _FIRST_KEY + index for index, state in enumerate(states)}
        rules = (f"<INITIAL> \\u{{{key:X}}} / [^]* -> skip, push {s}" for s, key in keys.items())
        keyed = trial.plus(Amendment("", "", "\n".join(rules)))
        return Probe(keyed, {state: chr(key) for state, key in keys.items()}) if keyed else None

    def run(self, state: str, text: str, start: int) -> Run:
        piece = text[start : start + _PIECE]
        scan = self._trial.scan(Sample("", self._keys[state] + piece))
        found = islice(scan.tokens(1), _MOST_TOKENS)
        tokens = [t._replace(start=t.start + start - 1, end=t.end + start - 1) for t in found]
        self._trial.bench.spend(2 * len(tokens))
        # What is still open at the end of a piece is no fault of its.
        end = len(piece) if len(piece) < _PIECE else piece.rfind("\n")
        faults = (fault.start + start - 1 for fault in scan.faults if 0 < fault.start <= end)
        return Run(tokens, next(faults, None))
