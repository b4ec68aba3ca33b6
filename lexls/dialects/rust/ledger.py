"""What the importing spec has told a reader, and what the reader has still had to guess."""

from lexls.dialects.hints import by_last_names, unused_hints
from lexls.dialects.host.spelling import essence
from lexls.errors import Location, Problem
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import Hints, Remark, Severity
from lexls.spec.native import override_lines


class Ledger:
    def __init__(self, hints: Hints) -> None:
        self.guesses: list[Guess] = []
        self.remarks: list[Remark] = []
        self._hints = by_last_names(hints)
        self._used: set[str] = set()

    def helper(self, name: str) -> tuple[act.Action, ...] | None:
        self._used.add(name)
        return self._hints.helpers.get(name)

    def constant(self, name: str) -> bool | int | str | None:
        self._used.add(name)
        return self._hints.constants.get(name)

    def condition(self, text: str) -> bool | None:
        self._used.add(key := essence(text))
        return self._hints.conditions.get(key)

    def severity(self, variant: str, place: Location, is_suspect: bool) -> Severity | None:
        """Of a token. It `is_suspect` if its name sounds like an error."""
        if variant in self._hints.severities:
            self._used.add(variant)
            return self._hints.severities[variant]
        if not is_suspect:
            return None
        if override_lines.can_name(variant):
            message = f"only its wording tells what `{variant}` is"
            taken = Reading("it is taken for an error", override_lines.severity(variant, "error"))
            plain = Reading(f"`{variant}` reports nothing", override_lines.severity(variant, None))
            guess = Guess("guessed-error", variant, (place,), message, taken, (plain,), "", "note")
            self.guesses.append(guess)
        return "error"

    def note(
        self, name: str, cause: str, place: Location, message: str, taken: str, *others: Reading
    ) -> None:
        """A guess that is usually right."""
        guess = Guess(name, cause, (place,), message, Reading(taken), others, severity="note")
        self.guesses.append(guess)

    def guess_flag(self, flag: str, place: Location, taken: str) -> None:
        message = f"`{flag}` cannot be known"
        self.note("unknown-condition", flag, place, message, taken, *both_ways(flag))

    def remark(self, name: str, place: Location, message: str, hint: str | None) -> None:
        self.remarks.append(Remark(name, Problem(place, message, hint, "warning")))

    def note_unused_hints(self, place: Location) -> None:
        self.remarks += unused_hints(self._hints, self._used, place)


def both_ways(subject: str) -> list[Reading]:
    """For a flag, or a condition as it is written."""
    is_flag = subject.isascii() and subject.isidentifier()
    line = override_lines.const if is_flag else override_lines.condition
    return [Reading(f"`{subject}` is {str(v).lower()}", line(subject, v)) for v in (True, False)]
