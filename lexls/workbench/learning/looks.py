"""Roles for rules that the reader could not place, or misplaced, by what they match."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from lexls.scanner.tokens import Token
from lexls.spec.native import override_lines
from lexls.workbench.learning.amendments import Amendment, Burden, Question
from lexls.workbench.learning.scans import family, is_code
from lexls.workbench.learning.trials import Trial
from lexls.workbench.wording import quoted

_LOOKS = {
    "number": re.compile(r"[-+]?\.?[0-9][\w.']*(?:[-+][0-9]+)?"),
    "string": re.compile(r"""[A-Za-z]{0,2}(["']).*\1""", re.DOTALL),
    "comment": re.compile(r"/\*.*\*/|\(\*.*\*\)|(?://|#|--|;+|%) .* .*", re.DOTALL),
}
_PLAIN_LOOKS = {"variable": re.compile(r"[^\W\d][\w'?!$-]*"), "number": _LOOKS["number"]}
_MISTAKEN_ROLES = ("string", "comment", "number", "variable")
_RIVALS = 0.1  # other tokens that have the role, for each one that looks it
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


def contradicted_roles(trial: Trial) -> Iterator[Question]:
    """Names or numbers that stand in code with another role, while hardly any has the right one."""
    tokens = [token for tokens in trial.tokens for token in tokens]
    roles = Counter(family(token.role) for token in tokens)
    for (line, state, name, old), own in _lone_tokens(trial).items():
        texts = Counter(token.text for token in own)
        for role, look in _PLAIN_LOOKS.items():
            fitting = [text for text in texts if look.fullmatch(text)]
            is_alike = len(fitting) >= max(_LEAST_TEXTS, _LEAST_SHARE * len(texts))
            if role == family(old) or not is_alike or roles[role] > _RIVALS * len(own):
                continue
            example = quoted(max(fitting, key=texts.__getitem__), 30)
            reason = f"What line {line} matches, such as {example}, is no {old} but a {role}."
            # The rule may give keywords too, and other rules may give the token.
            rules = trial.rules_at(line, state)
            if len(rules) == 1 and all(t.role == old for t in tokens if t.rule == line):
                override = override_lines.rule_role(rules[0].location, role)
            elif name and all(t.rule == line for t in tokens if t.name == name):
                override = override_lines.role("token", name, role)
            else:
                continue
            yield Question([Amendment(reason, override)], Burden.CHANGE)


def _lone_tokens(trial: Trial) -> dict[tuple[int | None, str, str | None, str], list[Token]]:
    """By kind, those that are seldom a piece of something longer, in states that have code."""
    kinds = defaultdict[tuple[int | None, str, str | None, str], list[Token]](list)
    joined, states = Counter[object](), set[str]()
    for tokens in trial.tokens:
        for before, token in pairwise(tokens):
            states |= {token.state} if is_code(token) and token.role != "text" else set()
            if token.name and family(token.role) in _MISTAKEN_ROLES:
                kinds[kind := (token.rule, token.state, token.name, token.role)].append(token)
                joined[kind] += family(before.role) == family(token.role) != "comment"
    return {
        kind: own
        for kind, own in kinds.items()
        if kind[1] in states and joined[kind] <= (1 - _LEAST_SHARE) * len(own)
    }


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
