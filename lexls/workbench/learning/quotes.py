"""Strings that end at the wrong quote, because the right one is kept where no reader can see it.

A variable takes that place. A second one holds the quote of a string that another stands in.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from lexls.automata.regex import Chars
from lexls.scanner.tokens import Token
from lexls.spec.expansion import Expander
from lexls.spec.native.pattern_writer import quote
from lexls.workbench.learning.amendments import Amendment, Burden, Question, in_states
from lexls.workbench.learning.scans import family
from lexls.workbench.learning.trials import Trial

_SHARE_OF_STRINGS = 0.9
_CLOSERS = dict(zip("\"'`/|([{<", "\"'`/|)]}>", strict=True))
_NUMBERS = {closer: number for number, closer in enumerate(_CLOSERS.values(), 1)}
_INNER, _OUTER = "closing_quote", "outer_closing_quote"


@dataclass
class _Strings:
    """What the samples show of the strings of one state."""

    openers: set[int] = field(default_factory=set)  # the lines of rules
    closers: set[int] = field(default_factory=set)
    mismatches: list[tuple[str, str]] = field(default_factory=list)
    role: str = "string"


def quotes(trial: Trial) -> Iterator[Question]:
    if _INNER in trial.spec.variables or _OUTER in trial.spec.variables:
        return
    states = defaultdict[str, _Strings](_Strings)
    for tokens in trial.tokens:
        _observe(tokens, states)
    for state, strings in states.items():
        if strings.mismatches and strings.openers and _holds_strings(trial, state):
            yield Question([_amendment(trial, state, strings)], Burden.CHANGE)


def _holds_strings(trial: Trial, state: str) -> bool:
    roles = [family(t.role) for tokens in trial.tokens for t in tokens if t.state == state]
    return roles.count("string") >= _SHARE_OF_STRINGS * len(roles)


def _observe(tokens: list[Token], states: dict[str, _Strings]) -> None:
    opener, last = None, None
    for token, following in pairwise(tokens):
        if token.state == following.state:
            if family(token.role) == "string" and opener:
                states[token.state].role = token.role.replace(".escape", "")
        elif opener and token.text in _NUMBERS:
            states[token.state].closers.add(token.rule or 0)
            if _CLOSERS[opener] != token.text:
                states[token.state].mismatches.append((opener, token.text))
            opener = None
        else:
            is_escaped = token.role == "string.escape" or (last and last.text.endswith("\\"))
            enters = family(following.role) == "string" and token.text[-1] in _CLOSERS
            opener = token.text[-1] if enters and not is_escaped else None
            if opener:
                states[following.state].openers.add(token.rule or 0)
        last = token


def _amendment(trial: Trial, state: str, strings: _Strings) -> Amendment:
    header = [f"%var {_INNER} = 0", f"%var {_OUTER} = 0"]
    for line in sorted(strings.openers):
        choices = (
            f"if text is ([^]* {quote(mark)}) {{ set {_INNER} = {_NUMBERS[_CLOSERS[mark]]} }}"
            for mark in _marks_of(trial, [line], _CLOSERS)
        )
        start = f"%replace rule {line} -> ..., set {_OUTER} = {_INNER}"
        header.append(",\n  ".join([start, *choices]))
    for line in sorted(strings.closers):
        header.append(f"%replace rule {line} -> ..., set {_INNER} = {_OUTER}, set {_OUTER} = 0")
    rules = (
        f"{quote(mark)} %when {_INNER} > 0 and {_INNER} != {_NUMBERS[mark]} -> {strings.role}"
        for mark in _marks_of(trial, strings.closers, _NUMBERS)
    )
    opener, closer = strings.mismatches[0]
    reason = f"A string that opens with {opener} ends only at its partner, and not at {closer}."
    aside = f"Any quote but the one in {_INNER} is part of the string."
    return Amendment(reason, "\n".join(header), in_states([state], *rules), aside)


def _marks_of(trial: Trial, lines: Container[int], marks: Iterable[str]) -> list[str]:
    """Those that the rules on these lines can match."""
    rules = (rule for rule in trial.imported_rules if rule.location.line in lines)
    patterns = (Expander().expand(rule.pattern, trial.spec, rule.location) for rule in rules)
    sets = [node.set for pattern in patterns for node in pattern.walk() if isinstance(node, Chars)]
    return [mark for mark in marks if any(ord(mark) in each for each in sets)]
