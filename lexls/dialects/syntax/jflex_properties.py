"""The sets of characters that JFlex has names for."""

import re
from functools import cache
from importlib.resources import files

from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.automata.unicode import property_set, shorthand_set
from lexls.dialects.syntax.pattern_parser import class_of

Version = tuple[int, int]

_JAVA_LETTER = ("L", "Nl", "Sc", "Pc")
_JAVA_IGNORABLE = class_of("\0\x08\x0e\x1b\x7f\x9f")
_PROPERTIES = {"letter": "L", "digit": "Nd", "uppercase": "Uppercase", "lowercase": "Lowercase"}
_ALSO_BLOCKS = {"idc": "ID_Continue", "vs": "Variation_Selector"}  # which `regex` would prefer
CLASS_NAMES = ("jletter", "jletterdigit", *_PROPERTIES)


def named_class(name: str, version: Version | None) -> rx.Regex:
    """`[:name:]`. The first two ask Java, whatever version of Unicode the file names."""
    if name == "jletter":
        return rx.choice(*map(_known, _JAVA_LETTER))
    if name == "jletterdigit":
        parts = map(_known, (*_JAVA_LETTER, "Nd", "Mc", "Mn", "Cf"))
        return rx.choice(*parts, rx.Chars(_JAVA_IGNORABLE))
    return _known(_PROPERTIES[name], version)


def shorthand(letter: str, version: Version | None) -> rx.Chars:
    members = _as_of(version, shorthand_set(letter.lower()))
    return rx.Chars(~members if letter.isupper() else members, f"\\{letter}")


def unicode_property(name: str, version: Version | None) -> CharSet | None:
    """Names are matched loosely, without their case, blanks, hyphens and underscores."""
    loose = re.sub(r"[-_\s()]", "", name).lower().replace(":", "=")
    if loose.startswith("age="):
        return _age(loose.removeprefix("age="))
    members = property_set(_ALSO_BLOCKS.get(loose, name)) or property_set(loose)
    return members and _as_of(version, members)


def _known(name: str, version: Version | None = None) -> rx.Chars:
    return rx.Chars(_as_of(version, property_set(name) or CharSet()), f"\\p{{{name}}}")


def _as_of(version: Version | None, members: CharSet) -> CharSet:
    """Without the characters that came later. Blocks and the like also hold what is unassigned."""
    if version is None or members & _known("Cn").set:
        return members
    return members & _assigned(version)


def _age(value: str) -> CharSet | None:
    if value in ("na", "unassigned"):
        return ~_assigned(max(_additions()))
    for major, minor in _additions():
        if value in (f"{major}.{minor}", f"v{major}{minor}"):
            return _assigned((major, minor))
    return None


@cache
def _assigned(version: Version) -> CharSet:
    spans = (span for added, spans in _additions().items() if added <= version for span in spans)
    return CharSet.from_ranges(spans)


@cache
def _additions() -> dict[Version, list[tuple[int, int]]]:
    table = files(__package__).joinpath("unicode_ages.txt").read_text(encoding="ascii")
    return {
        (int(major), int(minor)): [
            (int(first, 16), int(last or first, 16))
            for first, last in re.findall(r"(\w+)(?:-(\w+))?", spans)
        ]
        for major, minor, spans in re.findall(r"(?m)^(\d+)\.(\d+):(.*(?:\n .*)*)", table)
    }
