"""Character sets from the Unicode database: properties and letter case."""

import sys
from array import array
from collections import defaultdict
from functools import cache, lru_cache

from lexls import effort
from lexls.automata.charset import ASCII, MAX_CODE_POINT, CharSet

_UPPER, _LOWER = CharSet.from_ranges([(65, 90)]), CharSet.from_ranges([(97, 122)])


@cache
def property_set(name: str) -> CharSet | None:
    """The characters with a property such as `L`, `Greek` or `XID_Start`, if there is one."""
    import regex  # the server reads headers, and has no use for it

    if not regex.fullmatch(r"[A-Za-z][\w =:.&-]{0,80}", name, flags=regex.ASCII):
        return None
    try:
        return _matching(rf"\p{{{name}}}")
    except (regex.error, OverflowError):
        return None


@cache
def shorthand_set(letter: str) -> CharSet:
    """The set for `d`, `w` or `s` after a backslash; a capital gives the complement."""
    return _matching("\\" + letter)


@lru_cache(maxsize=1024)
def fold_case(characters: CharSet) -> CharSet:
    """`characters` in every letter case.

    ASCII letters pair only with each other, so `k` never matches the Kelvin sign.
    """
    added = [(first + 32, last + 32) for first, last in (characters & _UPPER).ranges()]
    added += [(first - 32, last - 32) for first, last in (characters & _LOWER).ranges()]
    if characters - ASCII and ~characters - ASCII:
        effort.spend(10 * len(_case_groups()))
        for group in _case_groups():
            if any(member in characters for member in group):
                added += [(member, member) for member in group]
    return characters | CharSet.from_ranges(added)


def _matching(item: str) -> CharSet:
    import regex

    effort.spend(MAX_CODE_POINT // 8)
    runs = regex.finditer(item + "+", _every_character())
    return CharSet.from_ranges((run.start(), run.end() - 1) for run in runs)


@cache
def _every_character() -> str:
    encoding = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"
    return array("I", range(MAX_CODE_POINT + 1)).tobytes().decode(encoding, "surrogatepass")


@cache
def _case_groups() -> list[list[int]]:
    groups = defaultdict(list)
    for first, last in (_matching(r"\p{Cased}") - ASCII).ranges():
        for code_point in range(first, last + 1):
            groups[chr(code_point).casefold()].append(code_point)
    return [group for group in groups.values() if len(group) > 1]
