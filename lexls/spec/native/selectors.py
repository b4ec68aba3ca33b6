"""Parses the part of an override that says which rules it is for."""

import re

from lexls.errors import Location
from lexls.spec.native.cursor import CAPTURE, DEFINITION, DEFINITION_NAME, QUOTED, STATE, Cursor
from lexls.spec.selection import SELECTOR_KINDS, Selector

_SELECTED = re.compile(r"[\w.]+(?::[0-9]+){0,2}")
_WRITTEN_NAME = re.compile(rf"{QUOTED}|\{{ *({DEFINITION_NAME.pattern}) *\}}|\(\?<(\w+)>")


def read_selector(cursor: Cursor) -> Selector:
    kind = next((kind for kind in SELECTOR_KINDS if cursor.take_word(kind)), None)
    if kind is None:
        raise cursor.unexpected("`token`, `state`, `rule` or `role`")
    names: dict[str, Location] = {}
    while not names or cursor.sees_string() or cursor.sees(_SELECTED):
        quoted, start = cursor.sees_string(), cursor.at
        name = cursor.string() if quoted else cursor.word(f"which {kind}", _SELECTED).text
        names[name] = place = cursor.since(start)
        inside = cursor.source.at(place.start + quoted, place.end - quoted)
        if kind == "state":
            cursor.mention(inside, STATE)
        elif kind == "rule":
            _mention_names_in(cursor, inside)
    return Selector(kind, names)


def _mention_names_in(cursor: Cursor, pattern: Location) -> None:
    """A rule that is selected by its pattern has to be renamed along with it."""
    for found in _WRITTEN_NAME.finditer(cursor.text, pattern.start, pattern.end):
        if group := found.lastindex:
            name = cursor.source.at(*found.span(group))
            cursor.mention(name, DEFINITION if group == 1 else CAPTURE)
