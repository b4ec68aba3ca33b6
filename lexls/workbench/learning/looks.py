"""Roles for rules that the reader could not place, by what they match in the samples."""

import re
from collections import defaultdict
from collections.abc import Iterator

from lexls.spec.native import override_lines
from lexls.workbench.learning.amendments import Amendment, Burden, Question
from lexls.workbench.learning.trials import Trial
from lexls.workbench.wording import quoted

_LOOKS = {
    "number": re.compile(r"[-+]?\.?[0-9][\w.']*(?:[-+][0-9]+)?"),
    "string": re.compile(r"""[A-Za-z]{0,2}(["']).*\1""", re.DOTALL),
    "comment": re.compile(r"/\*.*\*/|\(\*.*\*\)|(?://|#|--|;+|%) .* .*", re.DOTALL),
}
_VAGUE_ROLES = ("text", "whitespace", "operator", "punctuation")
_SENTENCE = re.compile(r"(?:\b[A-Za-z][a-z']*,? ){4}[a-z]")
_SHARE_OF_PROSE = 0.5
_LEAST_SHARE = 0.9
_LEAST_TEXTS = 2


def roles(trial: Trial) -> Iterator[Question]:
    guessed = (guess for guess in trial.spec.guesses if guess.name == "guessed-role")
    doubtful = {place.line for guess in guessed for place in guess.places}
    matched = defaultdict[int | None, dict[str, tuple[str, str]]](dict)
    for token in (token for tokens in trial.tokens for token in tokens if token.text.strip()):
        matched[token.rule][token.text.strip()] = token.role, token.state
    for line, texts in matched.items():
        known = {role for role, _ in texts.values()}
        rules = trial.rules_at(line, next(iter(texts.values()))[1])
        if len(texts) < _LEAST_TEXTS or len(known) > 1 or len(rules) != 1:
            continue
        if line not in doubtful and known.isdisjoint(_VAGUE_ROLES):
            continue
        for role, look in _LOOKS.items():
            fitting = [
                text for text in texts if len(text) > (role != "number") if look.fullmatch(text)
            ]
            if role not in known and len(fitting) >= _LEAST_SHARE * len(texts):
                example = quoted(fitting[0], 30)
                reason = f"What line {line} matches, such as {example}, has the look of a {role}."
                override = override_lines.rule_role(rules[0].location, role)
                yield Question([Amendment(reason, override)], Burden.CHANGE)


def prose(trial: Trial) -> Iterator[Question]:
    """A state whose text has no role, and is mostly sentences, holds comments."""
    guesses = (guess for guess in trial.spec.guesses if guess.name == "guessed-role")
    for state in sorted({state for guess in guesses for state in guess.states}):
        tokens = (token for tokens in trial.tokens for token in tokens if token.state == state)
        text = "".join(token.text if token.role == "text" else "\n" for token in tokens)
        lines = [line for line in text.split("\n") if line.strip()]
        if sum(bool(_SENTENCE.search(line)) for line in lines) > _SHARE_OF_PROSE * len(lines):
            override = override_lines.role("state", state, "comment")
            yield Question([Amendment(f"The text of {state} is prose.", override)], Burden.CHANGE)
