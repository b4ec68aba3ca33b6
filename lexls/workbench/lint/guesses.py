"""The guesses of the readers, as findings."""

import re
from collections.abc import Container, Iterator
from dataclasses import replace
from itertools import compress

from lexls.errors import Hint, Problem
from lexls.fixes import declare_in_importer
from lexls.spec.guesses import Guess
from lexls.spec.model import INITIAL, Spec
from lexls.spec.native.writer import write_actions
from lexls.spec.selection import Selector
from lexls.workbench.lint.allowances import Allowances
from lexls.workbench.lint.finding import Finding

_UNENTERED = "state-entered-outside"
_EXTENDING = re.compile(r"(%replace rule (\S+) -> )\.\.\.(.*)")
_LONGEST_SPELT_OUT = 120


def open_guesses(spec: Spec, reached: Container[str], allowances: Allowances) -> Iterator[Finding]:
    """`reached` are the states that scanning can enter."""
    explained = {s for guess in spec.guesses if guess.name != _UNENTERED for s in guess.states}
    known = {s.location for name, s in spec.states.items() if name in reached or name in explained}
    for guess in spec.guesses:
        places = tuple(place for place in guess.places if not allowances.allow(guess.name, place))
        if places and not (guess.name == _UNENTERED and places[0] in known):
            message = f"{guess.message}, so {guess.taken.meaning}"
            problem = Problem(places[0], message, _hint(spec, guess), guess.severity)
            yield Finding(guess.name, problem, guess=replace(guess, places=places))


def spelt_out(spec: Spec, override: str) -> str:
    """With the rule's present actions in place of `...`, where that means just the same."""
    if not (found := _EXTENDING.fullmatch(override)):
        return override
    picks = Selector("rule", {found[2]: spec.states[INITIAL].location}).picks(spec)
    rules = list(compress(spec.rules, picks))
    if len({rule.actions for rule in rules}) != 1 or any(rule.guard for rule in rules):
        return override
    present = write_actions(rules[0].actions) or "text"
    return found[1] + present + found[3] if len(present) <= _LONGEST_SPELT_OUT else override


def _hint(spec: Spec, guess: Guess) -> Hint | None:
    offered = [guess.template, *(each.override for each in (*guess.alternatives, guess.taken))]
    overrides = [spelt_out(spec, override) for override in dict.fromkeys(offered) if override]
    return Hint(overrides[0], *map(declare_in_importer, overrides)) if overrides else None
