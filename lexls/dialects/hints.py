"""What every reader does with the hints of an importing spec."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

from lexls.dialects.host.spelling import essence
from lexls.errors import Location, Problem
from lexls.spec.model import Hints, Remark

T = TypeVar("T")


def by_last_names(hints: Hints) -> Hints:
    """Helpers and variables are known by their last names, however they are qualified."""

    def last(name: str) -> str:
        return re.split(r"[.:]", name)[-1]

    def renamed(given: Mapping[str, T]) -> dict[str, T]:
        return {last(name): value for name, value in given.items()}

    constants = {n: last(x) if isinstance(x, str) else x for n, x in hints.constants.items()}
    return replace(
        hints,
        helpers=renamed(hints.helpers),
        parameters=renamed(hints.parameters),
        constants=renamed(constants),
        conditions={essence(text): holds for text, holds in hints.conditions.items()},
        severities=renamed(hints.severities),
    )


def unused_hints(hints: Hints, used: set[str], place: Location) -> Iterator[Remark]:
    constants = {*hints.constants, *hints.conditions}
    given = {"%helper": set(hints.helpers), "%const": constants, "%severity": set(hints.severities)}
    for directive, names in given.items():
        for name in sorted(names - used):
            message = f"no action of this file uses `{name}`, which {directive} names"
            hint = "correct the name, or delete the line"
            yield Remark("unused-hint", Problem(place, message, hint, "warning"))
