"""The guesses of the readers, as findings."""

from collections.abc import Container, Iterator

from lexls.errors import Hint, Location, Problem
from lexls.fixes import declare_in_importer
from lexls.spec.guesses import Guess
from lexls.spec.model import Spec
from lexls.workbench.lint.finding import Finding


def open_guesses(spec: Spec, reached: Container[Location]) -> Iterator[Finding]:
    """`reached` are the places of the states that scanning can enter."""
    for guess in spec.guesses:
        if guess.name != "state-entered-outside" or guess.places[0] not in reached:
            message = f"{guess.message}, so {guess.taken.meaning}"
            yield Finding(
                guess.name, Problem(guess.places[0], message, _hint(guess), guess.severity)
            )


def _hint(guess: Guess) -> Hint | None:
    readings = (*guess.alternatives, guess.taken)
    lines = [line for line in (guess.template, *(each.override for each in readings)) if line]
    return Hint(lines[0], *map(declare_in_importer, lines)) if lines else None
