"""The one record of what a reader could not know, with the overrides that would settle it."""

import re
from collections.abc import Container, Iterable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from lexls.errors import Location

_ABOUT_RULES = re.compile(r'(%\w+ rule)((?: (?:"(?:\\.|[^"\\])*"|[\w.:]+))+)(.*)')


class Reading(NamedTuple):
    """One way to read a doubtful place."""

    meaning: str  # a clause that can stand as a comment: "`strict` is true"
    override: str = ""  # whole lines for the importing spec; see `native.override_lines`


@dataclass(frozen=True)
class Guess:
    name: str  # as lint calls it, like `unknown-condition`
    cause: str  # such as a flag or a function: guesses with one name and cause are one
    places: tuple[Location, ...]  # the `location` of each rule or state that it touches
    message: str  # what is not known
    taken: Reading  # its override, if it has one, changes nothing but to settle the guess
    alternatives: tuple[Reading, ...] = ()  # the likeliest first; each has an override
    template: str = ""  # an override that parses, but that only the user can fill in
    severity: Literal["warning", "note"] = "warning"
    states: tuple[str, ...] = ()  # whose text it colours, or that only another reading enters


def grouped(guesses: Iterable[Guess]) -> tuple[Guess, ...]:
    """One guess for each name and cause, in the order of the text. A reader ends with this."""
    groups: dict[tuple[str, str], list[Guess]] = {}
    for guess in sorted(guesses, key=lambda guess: _order(guess.places[0])):
        groups.setdefault((guess.name, guess.cause), []).append(guess)
    return tuple(map(_joined, groups.values()))


def unsettled(
    guesses: Iterable[Guess], places: Container[Location], directive: str = ""
) -> tuple[Guess, ...]:
    """What is left once those that offer `directive`, or else all, are settled at `places`."""

    def rest(guess: Guess) -> Guess:
        overrides = (guess.template, *(r.override for r in (guess.taken, *guess.alternatives)))
        if not any(override.startswith(directive) for override in overrides):
            return guess
        return replace(guess, places=tuple(p for p in guess.places if p not in places))

    return tuple(guess for guess in map(rest, guesses) if guess.places)


def _joined(group: list[Guess]) -> Guess:
    first = group[0]
    others = [each for guess in group for each in guess.alternatives]
    if all(guess.taken.meaning == first.taken.meaning for guess in group):
        taken = first.taken._replace(override=_together(guess.taken.override for guess in group))
    else:  # what was taken at one place is an alternative at the others
        taken = Reading("each place is read its own way")
        others += [guess.taken for guess in group]
    by_override = {r.override: r for r in others if r.override not in ("", taken.override)}
    return replace(
        first,
        places=tuple(sorted({place for guess in group for place in guess.places}, key=_order)),
        taken=taken,
        alternatives=tuple(by_override.values()),
        states=tuple(dict.fromkeys(state for guess in group for state in guess.states)),
    )


def _together(overrides: Iterable[str]) -> str:
    """Lines that say the same of several rules become one."""
    rules: dict[tuple[str, str], list[str]] = {}
    for line in dict.fromkeys(line for override in overrides for line in override.splitlines()):
        found = _ABOUT_RULES.fullmatch(line)
        start, names, end = found.groups() if found else (line, "", "")
        rules.setdefault((start, end), []).append(names)
    return "\n".join(start + "".join(names) + end for (start, end), names in rules.items())


def _order(place: Location) -> tuple[str, int]:
    return place.source.path, place.start
