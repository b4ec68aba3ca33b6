"""`LexerFile`: what the three syntax readers produce."""

import re
from collections.abc import Container
from dataclasses import dataclass, field

from lexls import limits
from lexls.automata.regex import Regex
from lexls.dialects.hosts import HOSTS, Host, HostLanguage
from lexls.errors import Hint, Location, Problem, spec_error
from lexls.fixes import delete
from lexls.spec.guesses import Guess
from lexls.spec.model import EVERY_STATE, INITIAL, Definition, Extent, Remark, State


@dataclass(frozen=True)
class Clause:
    """A rule whose action is still host code."""

    pattern: Regex
    location: Location
    code: Location | None  # None: it shares the action of the next clause
    states: tuple[str, ...] = ()
    context: Regex | None = None
    at_line_start: bool = False


@dataclass
class LexerFile:
    language: HostLanguage
    location: Location  # where the rules start
    clauses: list[Clause] = field(default_factory=list)
    states: dict[str, State] = field(default_factory=dict)  # by the names that actions use
    definitions: dict[str, Definition] = field(default_factory=dict)
    declarations: list[Location] = field(default_factory=list)  # host code outside the actions
    initialisers: list[Location] = field(default_factory=list)  # statements run before scanning
    entry_code: Location | None = None  # run whenever the scanner is asked for a token
    parameters: dict[str, tuple[str, ...]] = field(default_factory=dict)  # of ocamllex entries
    remarks: list[Remark] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    extents: dict[Location, Extent] = field(default_factory=dict)
    caseless: bool = False
    echoes: bool = False  # whether text that no rule matches is let through
    prefix: str = "yy"
    pattern_items: int = 0

    @property
    def host(self) -> Host:
        return HOSTS[self.language]

    def declare_state(self, name: str, location: Location, exclusive: bool) -> None:
        self.states.setdefault(name, State(exclusive, location))
        if len(self.states) > limits.STATES:
            raise spec_error(location, f"a spec may have at most {limits.STATES:,} states")

    def add(self, clause: Clause, extent: Extent | None = None) -> None:
        """Clauses that share an action have no extent: none can be moved without the others."""
        if extent and clause.code and (not self.clauses or self.clauses[-1].code):
            self.extents[clause.location] = extent
        self.clauses.append(clause)
        if len(self.clauses) > limits.RULES:
            raise spec_error(clause.location, f"a spec may have at most {limits.RULES:,} rules")

    def states_of(self, clause: Clause) -> list[str]:
        if EVERY_STATE in clause.states:
            return list(self.states)
        inclusive = (name for name, state in self.states.items() if not state.exclusive)
        return list(clause.states or inclusive)

    def remark(self, name: str, location: Location, message: str, hint: str | None) -> None:
        self.remarks.append(Remark(name, Problem(location, message, hint, "warning")))

    def note_unused(self, name: Location) -> None:
        extent = self.extents.get(name)
        hint = Hint("delete it", delete(f"Delete {name.text}", extent.whole)) if extent else None
        self.remark("unused-definition", name, f"no rule uses the definition {name.text}", hint)

    def native_state_names(self, first: str) -> dict[str, str]:
        """What each state is called in the spec, where `first` is INITIAL."""
        names = {first: INITIAL}
        taken = {INITIAL}
        for name in self.states:
            if name != first:
                names[name] = native_name(name, taken)
                taken.add(names[name])
        return names


def native_name(name: str, taken: Container[str] = ()) -> str:
    """`name`, changed as little as it takes to be free and writable in the native syntax."""
    name = re.sub(r"[^A-Za-z0-9_]|^(?=[0-9])", "_", name)
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}_{number}"
    return candidate
