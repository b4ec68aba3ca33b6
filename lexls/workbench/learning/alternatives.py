"""The reader's guesses that are worth another try, each with its other readings."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from lexls.errors import Location
from lexls.spec.guesses import Guess, Reading
from lexls.workbench.learning.amendments import Amendment, Question
from lexls.workbench.learning.scans import SampleScan
from lexls.workbench.learning.trials import Trial
from lexls.workbench.specimens import words_of

GUESSED_ERROR = "guessed-error"
_NO_CURE = ("guessed-role", "unchecked-error")
_UNKNOWN_TOKEN = "unknown-token"  # its readings are roles, which may show a keyword and no more
_RARE = 0.03
_MOST_READINGS = 6
_MOST_SAMPLES = 60
_CHARACTERS_BEFORE = 300
_MOST_WAYS_OUT = 6


def near_trouble(trial: Trial) -> Iterator[Question]:
    """The likeliest culprits first: those that matched just before a sample's first fault."""
    troubled = [scan for scan in trial.scans if scan.trouble]
    for guess in suspects(trial, troubled)[: 1 if is_trouble_rare(trial) else None]:
        yield _question(trial, guess)


def is_trouble_rare(trial: Trial) -> bool:
    """The few invalid files of a large folder are not worth a trial of each guess."""
    return sum(bool(scan.trouble) for scan in trial.scans) < _RARE * len(trial.scans)


def suspects(trial: Trial, scans: list[SampleScan]) -> list[Guess]:
    blame = defaultdict[int | None, float](float)
    for scan in scans[:_MOST_SAMPLES]:
        end = scan.faults[0].start + 1 if scan.faults else len(scan.sample.text)
        before = [token.rule for token in scan.tokens(end - _CHARACTERS_BEFORE, end)]
        for distance, line in enumerate(dict.fromkeys(reversed(before))):
            blame[line] += 1 / (1 + distance)
        if scan.left_open:
            for line in _lines_around(scan, scan.left_open.state, trial):
                blame[line] += 1
    guesses = (guess for guess in _open(trial) if guess.name != _UNKNOWN_TOKEN)
    scores = {guess: sum(blame[place.line] for place in guess.places) for guess in guesses}
    return sorted(filter(scores.get, scores), key=lambda guess: -scores[guess])


def far_from_trouble(trial: Trial) -> Iterator[Question]:
    """Guesses that may hide a state or a keyword with no error to show it."""
    is_open_ended = any(scan.left_open for scan in trial.scans)
    states = trial.spec.states
    unreached = {states[name].location for name in states if name not in trial.states}
    for guess in _open(trial):
        is_of_a_state = not unreached.isdisjoint(guess.places)
        may_matter = is_open_ended or not trial.states.issuperset(guess.states)
        may_matter = may_matter or has_fixed_texts(trial, guess.places)
        if is_of_a_state or (may_matter and places_reached(trial, guess)):
            yield _question(trial, guess)


def ways_out(trial: Trial, states: Collection[str]) -> list[Amendment]:
    """Other readings of the rules of `states`: a way in is no use without its way out."""
    inside = {
        rule.location
        for rule in trial.spec.rules
        if rule.location.line in trial.lines and any(trial.spec.applies(rule, s) for s in states)
    }
    guesses = (guess for guess in _open(trial) if not inside.isdisjoint(guess.places))
    return [_amendment(r) for guess in guesses for r in guess.alternatives][:_MOST_WAYS_OUT]


def _open(trial: Trial) -> list[Guess]:
    """Another role or severity would hide a fault or add one, and mend none."""
    guesses = (guess for guess in trial.spec.guesses if guess.alternatives)
    return [guess for guess in guesses if guess.name not in (GUESSED_ERROR, *_NO_CURE)]


def places_reached(trial: Trial, guess: Guess) -> int:
    return sum(place.line in trial.lines for place in guess.places)


def _lines_around(scan: SampleScan, state: str, trial: Trial) -> set[int | None]:
    """The rules that matched in a state that a sample ends in, and those that led into it."""
    lines, last = set[int | None](), None
    for token in scan.tokens(0, min(len(scan.sample.text), 20_000)):
        if token.state == state and last:
            lines |= {last.rule, token.rule}
        last = token
    return lines


def _question(trial: Trial, guess: Guess) -> Question:
    answers = [*map(_amendment, guess.alternatives[:_MOST_READINGS])]
    return Question(answers, is_about_words=has_fixed_texts(trial, guess.places))


def _amendment(reading: Reading) -> Amendment:
    return Amendment(reading.meaning, reading.override)


def has_fixed_texts(trial: Trial, places: Collection[Location]) -> bool:
    rules = [rule for rule in trial.spec.rules if rule.location in places]
    texts = (words_of(rule.pattern) for rule in rules)
    return bool(rules) and all(words and min(map(len, words)) > 1 for words in texts)
