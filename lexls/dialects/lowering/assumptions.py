"""What would have to be assumed of a condition that cannot be known, for each of its answers."""

from collections.abc import Iterable
from typing import NamedTuple


class Assumption(NamedTuple):
    """One `%const` line."""

    subject: str  # what it is about: `mode`, for both `mode = STRICT` and `"mode == LAX" = false`
    condition: str | None  # None if it gives the subject itself a value
    value: bool | int | str


Assumptions = tuple[Assumption, ...]


class Answers(NamedTuple):
    if_true: Assumptions
    if_false: Assumptions

    def swapped(self) -> "Answers":
        return Answers(self.if_false, self.if_true)


class Doubt(NamedTuple):
    """A branch that was guessed."""

    sources: frozenset[str]  # the variables and calls that its condition hangs on
    taken: Assumptions
    others: tuple[Assumptions, ...]
    hides_error: bool = False
    forgone: frozenset[str] = frozenset()  # the states that only the other branches enter

    def within(self, outer: Assumptions) -> "Doubt":
        """To get at another of its branches, one has to get as far as its condition."""
        return self._replace(others=possible((*outer, *other) for other in self.others))


def merged(assumptions: Iterable[Assumption]) -> Assumptions:
    """Once a flag has a value, nothing more needs to be said of it."""
    unique = dict.fromkeys(assumptions)
    valued = {each.subject for each in unique if each.condition is None}
    return tuple(each for each in unique if each.condition is None or each.subject not in valued)


def possible(choices: Iterable[Assumptions]) -> tuple[Assumptions, ...]:
    """Each once, without those that contradict themselves."""
    unique = dict.fromkeys(map(merged, choices))
    return tuple(each for each in unique if each and len({a[:2] for a in each}) == len(each))
