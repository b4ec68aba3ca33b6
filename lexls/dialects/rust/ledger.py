"""What the importing spec has told a reader, and what the reader has still had to guess."""

import re

from lexls.errors import Location, Problem
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import Hints, Remark
from lexls.spec.native import override_lines


class Ledger:
    def __init__(self, hints: Hints) -> None:
        self.guesses: list[Guess] = []
        self.remarks: list[Remark] = []
        self._helpers = {_last(name): actions for name, actions in hints.helpers.items()}
        self._constants = {_last(name): each for name, each in hints.constants.items()}
        self._used: set[str] = set()

    def helper(self, name: str) -> tuple[act.Action, ...] | None:
        self._used.add(name)
        return self._helpers.get(name)

    def constant(self, name: str) -> bool | int | str | None:
        self._used.add(name)
        return self._constants.get(name)

    def note(
        self, name: str, cause: str, place: Location, message: str, taken: str, *others: Reading
    ) -> None:
        """A guess that is usually right."""
        guess = Guess(name, cause, (place,), message, Reading(taken), others, severity="note")
        self.guesses.append(guess)

    def guess_flag(self, flag: str, place: Location, taken: str) -> None:
        message = f"`{flag}` cannot be known"
        self.note("unknown-condition", flag, place, message, taken, *flag_readings(flag))

    def remark(self, name: str, place: Location, message: str, hint: str | None) -> None:
        self.remarks.append(Remark(name, Problem(place, message, hint, "warning")))

    def note_unused_hints(self, place: Location) -> None:
        for directive, names in (("%helper", self._helpers), ("%const", self._constants)):
            for name in sorted(names.keys() - self._used):
                message = f"nothing in this file uses `{name}`, which {directive} names"
                self.remark("unused-hint", place, message, "correct the name, or delete the line")


def flag_readings(flag: str) -> list[Reading]:
    return [
        Reading(f"`{flag}` is {str(value).lower()}", override_lines.const(flag, value))
        for value in (True, False)
    ]


def _last(name: str) -> str:
    return re.split(r"[.:]", name)[-1]
