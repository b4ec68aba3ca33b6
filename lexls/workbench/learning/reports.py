"""Errors that were guessed from a name, and that the samples show to be none."""

import re
from collections import defaultdict
from collections.abc import Iterator

from lexls.errors import Location
from lexls.printing import counted
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.workbench.learning.alternatives import GUESSED_ERROR, has_fixed_texts, places_reached
from lexls.workbench.learning.amendments import Amendment, Burden, Question
from lexls.workbench.learning.samples import Sample, are_enough
from lexls.workbench.learning.trials import Trial
from lexls.workbench.learning.verdict import SHARE_TO_SILENCE
from lexls.workbench.wording import quoted

_LITERAL = re.compile(
    r"0[xX][0-9a-fA-F]+|0[oO][0-7]+|0[bB][01]+|(0|[1-9][0-9]{0,8})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?"
)
_MOST_PLACES = 8  # what more rules call is the lexer's way to report errors
_MOST_GUESSES = 3  # each costs a read


def usual_reports(trial: Trial) -> Iterator[Question]:
    """Those that valid samples are full of."""
    by_places = defaultdict[tuple[Location, ...], list[Reading]](list)  # a token, and its maker
    for guess in _guesses(trial):
        if places_reached(trial, guess) == len(guess.places):
            by_places[guess.places] += guess.alternatives[:1]
    for places, readings in by_places.items():
        lines, is_fixed = {place.line for place in places}, has_fixed_texts(trial, places)
        having = sum(not lines.isdisjoint(scan.lines) for scan in trial.scans)
        if is_fixed or having >= SHARE_TO_SILENCE * len(trial.scans):
            meanings, overrides = zip(*readings, strict=True)
            answer = Amendment(" and ".join(meanings), "\n".join(overrides))
            yield Question([answer], is_about_words=is_fixed)


def reports_of_tokens(trial: Trial) -> Iterator[Question]:
    """Those that fire on a well-formed literal, for which the rule has an ordinary token."""
    suspects = [(guess, texts) for guess in _guesses(trial) if (texts := _literals(trial, guess))]
    for guess, texts in suspects[:_MOST_GUESSES]:
        reading, example = guess.alternatives[0], quoted(next(iter(texts.values())), 30)
        where = counted(len(texts), "sample")
        reason = f"{reading.meaning}: such tokens as {example}, in {where}, are ordinary."
        answer = Amendment(reason, reading.override)
        if (quiet := trial.plus(answer)) and _gives_tokens(trial, quiet, guess, texts):
            yield Question([answer], Burden.RELIEF)


def _guesses(trial: Trial) -> list[Guess]:
    return [g for g in trial.spec.guesses if g.name == GUESSED_ERROR and g.alternatives]


def _literals(trial: Trial, guess: Guess) -> dict[Sample, str]:
    """One from each sample that has no errors but at the guess's rules, and those at literals."""
    lines = {place.line for place in guess.places}
    found = {}
    for scan in trial.scans if len(lines) <= _MOST_PLACES else ():
        tokens = [scan.token_at(error.start) for error in scan.errors]
        if tokens and all(t.rule in lines and _LITERAL.fullmatch(t.text) for t in tokens):
            found[scan.sample] = tokens[0].text
    return found


def _gives_tokens(trial: Trial, quiet: Trial, guess: Guess, texts: dict[Sample, str]) -> bool:
    """If each rule now takes another branch, the supposed report was a test, and one sample tells.

    If they only fall silent, the samples have to be trusted, and to reach them all.
    """
    if all(_names(quiet, place) != _names(trial, place) for place in guess.places):
        return True
    are_named = all(_names(quiet, place) - {guess.cause} for place in guess.places)
    is_reached = places_reached(trial, guess) == len(guess.places)
    return are_named and is_reached and are_enough(texts.keys())


def _names(trial: Trial, place: Location) -> set[str]:
    rules = (rule for rule in trial.imported_rules if rule.location == place)
    actions = (action for rule in rules for action in act.walk(rule.actions))
    return {action.name for action in actions if isinstance(action, act.Emit) and action.name}
