"""Which rules an override is for."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from lexls.errors import Location
from lexls.spec import actions as act
from lexls.spec.model import Rule, Spec

SELECTOR_KINDS = ("token", "state", "rule", "role")


@dataclass(frozen=True)
class Selector:
    kind: str
    names: Mapping[str, Location]

    def picks(self, spec: Spec) -> list[set[str]]:
        """For each rule of `spec`, those of the selector's names that pick it out."""
        match self.kind:
            case "state":
                states = self.names.keys() & spec.states
                return [{s for s in states if spec.applies(rule, s)} for rule in spec.rules]
            case "rule":
                return self._picks_by_place(spec)
        found = ({self.name_in(emit) for emit in emits_of(rule)} for rule in spec.rules)
        return [{name for name in names if name is not None} for names in found]

    def name_in(self, emit: act.Emit) -> str | None:
        name = emit.name if self.kind == "token" else emit.role
        return name if name in self.names else None

    def _picks_by_place(self, spec: Spec) -> list[set[str]]:
        """A line on which no pattern starts stands for the rule that it is a part of."""
        places = [rule.location for rule in spec.rules]
        is_exact = any(":" in name for name in self.names)
        picks = [
            self.names.keys() & {place.text, *(addresses(place) if is_exact else [str(place.line)])}
            for place in places
        ]
        for name in self.names.keys() - set().union(*picks):
            file, _, line = name.rpartition(":")
            for rule, picked in zip(spec.rules, picks, strict=True):
                if file in ("", _file_name(rule.location)) and _is_among_lines(line, spec, rule):
                    picked.add(name)
        return picks


def addresses(place: Location) -> tuple[str, ...]:
    """The ways to name the rule at `place`, from the shortest to the most exact."""
    (line, column), file = place.source.position(place.start), _file_name(place)
    return f"{line}", f"{line}:{column}", f"{file}:{line}", f"{file}:{line}:{column}"


def emits_of(rule: Rule) -> Iterator[act.Emit]:
    return (action for action in act.walk(rule.actions) if isinstance(action, act.Emit))


def _file_name(place: Location) -> str:
    return os.path.basename(place.source.path)


def _is_among_lines(line: str, spec: Spec, rule: Rule) -> bool:
    if not (line.isdecimal() and len(line) < 10):
        return False
    extent = spec.extents.get(rule.location)
    parts = [part for part in (rule.location, rule.code, extent and extent.whole) if part]
    first, end = min(part.start for part in parts), max(part.end for part in parts)
    source = rule.location.source
    return source.at(first).line <= int(line) <= source.at(max(first, end - 1)).line
