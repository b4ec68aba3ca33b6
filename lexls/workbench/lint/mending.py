"""Fixes that move, delete or change whole rules. There is none where a rule's extent is unknown."""

import re
from collections.abc import Iterable, Iterator

from lexls.errors import Edit, Fix, Location
from lexls.fixes import delete, lines_of
from lexls.spec.model import Spec
from lexls.spec.native.cursor import QUOTED


def deleting(spec: Spec, title: str, *places: Location) -> list[Fix]:
    """`places` are those of rules, definitions or variables."""
    if not all(place in spec.extents for place in places):
        return []
    return [delete(title, *(spec.extents[place].whole for place in places))]


def moving_above(spec: Spec, rule: Location, rival: Location, addition: str = "") -> list[Edit]:
    """With `addition` at the end of its pattern. In another block it would be in other states."""
    own, other = spec.extents.get(rule), spec.extents.get(rival)
    if not own or not other or rule.source is not rival.source or own.block != other.block:
        return []
    lines, target = lines_of(own.whole), lines_of(other.whole)
    if not lines or not target:
        return []
    text = rule.source.text
    moved = text[lines.start : rule.end] + addition + text[rule.end : lines.end].removesuffix("\n")
    return [Edit(target._replace(end=target.start), moved + "\n"), Edit(lines, "")]


def in_actions(spec: Spec, rules: Iterable[Location], pattern: str) -> Iterator[Location]:
    """Where the actions of native rules have a pattern's first group, outside quotes."""
    finder = re.compile(f"{QUOTED}|#.*|{pattern}")
    for rule in dict.fromkeys(rules):
        if extent := spec.extents.get(rule):
            found = finder.finditer(rule.source.text, rule.end, extent.whole.end)
            yield from (rule.source.at(*each.span(1)) for each in found if each[1])
