"""`lint: allow NAME` in a comment, on a finding's line or alone on the line above."""

import re
from functools import cache

from lexls.errors import Fix, Location, Source
from lexls.fixes import insert

_ALLOWANCE = re.compile(r"lint: *allow +([a-z-]+(?: *, *[a-z-]+)*)", re.IGNORECASE)
_COMMENT_MARKS = ("#", "//", "/*", "(*")


class Allowances:
    def __init__(self) -> None:
        self._by_line = cache(_by_line)

    def allow(self, name: str, place: Location) -> bool:
        return (place.line, name) in self._by_line(place.source)


def _by_line(source: Source) -> set[tuple[int, str]]:
    allowed = set()
    for number, line in enumerate(source.text.split("\n"), 1):
        if found := _ALLOWANCE.search(line):
            stands_alone = line.lstrip().startswith(_COMMENT_MARKS)
            for name in found[1].lower().replace(",", " ").split():
                allowed |= {(number, name), (number + stands_alone, name)}
    return allowed


def allowing(name: str, place: Location) -> Fix:
    """For a finding in a native spec. It adds no line, since overrides name rules by theirs."""
    source, title = place.source, f"Allow {name} here"
    start, end = source.line_span(place.line)
    if found := _ALLOWANCE.search(source.text, start, end):
        return insert(source, found.end(), f", {name}", title)
    return insert(source, end, f"  # lint: allow {name}", title)
