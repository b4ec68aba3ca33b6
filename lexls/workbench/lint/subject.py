"""A spec under analysis: what every check shares."""

from collections import defaultdict
from functools import cache, cached_property

from lexls.compiler.loader import dialect_of
from lexls.errors import Location, Source
from lexls.machine.tables import Tables
from lexls.spec.model import INITIAL, Spec
from lexls.spec.native.addresses import Addresses
from lexls.workbench.lint.contest import Contest
from lexls.workbench.lint.prover import Prover
from lexls.workbench.lint.standings import Standings


def home_of(spec: Spec) -> Source:
    """The file that the spec itself stands in, whatever it imports."""
    return spec.states[INITIAL].location.source


class Subject:
    def __init__(self, spec: Spec, tables: Tables | None) -> None:
        self.spec, self.home = spec, home_of(spec)
        self.contest = Contest(spec)
        # `%use`, overrides and the readers of other dialects make several rules of one.
        self.copies: dict[Location, list[int]] = defaultdict(list)
        for index, rule in enumerate(spec.rules):
            self.copies[rule.location].append(index)
        self.standings = Standings(self.contest, self.contest.rules_in)
        self.prover = Prover(spec, tables, self.contest, self.standings)
        self._is_foreign = cache(lambda source: dialect_of(source) is not None)

    @cached_property
    def addresses(self) -> Addresses:
        return Addresses(self.spec)

    def is_foreign(self, location: Location) -> bool:
        """Whether it is in a file of another tool."""
        return self._is_foreign(location.source)
