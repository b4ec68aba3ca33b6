"""What a check reports."""

from typing import NamedTuple

from lexls.errors import Location, Problem
from lexls.spec.guesses import Guess
from lexls.spec.model import INITIAL
from lexls.workbench.wording import quoted


class Example(NamedTuple):
    """Scanning `lead + text` shows the finding, where `text` starts."""

    text: str
    state: str = INITIAL
    lead: str | None = ""  # takes the scanner into `state`; None if no such text was found

    def __str__(self) -> str:
        text = quoted(self.text) if self.text else "the end of the text"
        if self.lead:
            return f"{text} after {quoted(self.lead)}"
        return text if self.state == INITIAL else f"{text} in state {self.state}"


class Finding(NamedTuple):
    name: str
    problem: Problem
    example: Example | None = None
    rival: Location | None = None  # the rule that takes the example's text
    guess: Guess | None = None
    recolours: int | None = None  # how many characters of some samples another reading does

    @property
    def related(self) -> tuple[Location, ...]:
        """The other places that have the same cause."""
        return self.guess.places[1:] if self.guess else ()


def warning(location: Location, message: str, hint: str | None = None) -> Problem:
    return Problem(location, message, hint, "warning")


def note(location: Location, message: str, hint: str | None = None) -> Problem:
    return Problem(location, message, hint, "note")
