"""The names that a spec declares, and places in it, as data that can cross to another process."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from lexls.errors import Location

if TYPE_CHECKING:
    from lexls.spec.model import Declaration, Definition, Spec, State
    from lexls.spec.native.header import Header

LONGEST_PREFIX = 10_000
_LONGEST_DETAIL = 200


class Span(NamedTuple):
    """Lines count from 0. A column is given as the text before it, to be measured in any unit."""

    path: str
    line: int
    prefix: str
    end_line: int
    end_prefix: str


class Symbol(NamedTuple):
    span: Span
    name: str
    what: str  # definition, state or variable
    declaration: str


def span_of(location: Location) -> Span:
    def place(offset: int) -> tuple[int, str]:
        line = location.source.position(offset)[0]
        start, end = location.source.line_span(line)
        return line - 1, location.source.text[start : min(offset, end, start + LONGEST_PREFIX)]

    return Span(os.path.abspath(location.source.path), *place(location.start), *place(location.end))


def symbols_of(spec: Spec | Header) -> list[Symbol]:
    groups: dict[str, Mapping[str, State | Definition | Declaration]] = {
        "state": spec.states,
        "definition": spec.definitions,
        "variable": spec.variables,
    }
    return [
        Symbol(span_of(item.location), name, what, _line_at(item.location))
        for what, items in groups.items()
        for name, item in items.items()
        if item.location.text
    ]


def _line_at(location: Location) -> str:
    start, end = location.source.line_span(location.line)
    return location.source.text[start : min(end, start + _LONGEST_DETAIL)].strip()
