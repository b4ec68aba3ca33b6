r"""Parses character classes: `[a-z]`, `[^...]`, `\d`, `\p{L}`."""

import re

from lexls.automata.charset import CharSet
from lexls.automata.regex import Chars, Regex
from lexls.automata.unicode import property_set, shorthand_set
from lexls.errors import Hint
from lexls.fixes import change
from lexls.spec.native import hints
from lexls.spec.native.cursor import Cursor
from lexls.spec.patterns import NoneOf

CLASS_ESCAPE = re.compile(r"\\([dwsDWS])|\\([pP])(?:\{([^}\n]*)\})?")
_POSIX_CLASS = re.compile(r"\[:([a-z]+):\]")
_RANGE_DASH = re.compile(r"-(?![\]\n]|\Z|\\[dwsDWSpP])")


def class_escape(cursor: Cursor) -> CharSet | None:
    start = cursor.at
    found = cursor.match(CLASS_ESCAPE)
    if not found:
        return None
    if found[1]:
        return shorthand_set(found[1])
    characters = property_set(found[3] or "")
    if characters is None:
        hint = "name a category, script or property in braces: \\p{L}, \\p{Greek}, \\p{XID_Start}"
        raise cursor.error(f"unknown Unicode property {found[0]}", hint, start, cursor.at)
    return characters if found[2] == "p" else ~characters


def bracket_class(cursor: Cursor) -> Regex:
    start = cursor.at
    cursor.take("[")
    negated = cursor.take("^")
    if not negated and cursor.sees("]"):
        hint: str = Hint("write `]` in a class as \\]", change(cursor.source.at(cursor.at), "\\]"))
        raise cursor.error("this class is empty", hint, start, start + 2)
    ranges: list[tuple[int, int]] = []
    named: set[CharSet] = set()
    while not cursor.take("]"):
        if cursor.peek() in ("\n", ""):
            hint = 'close it with `]`; for the character itself, write "["'
            hint = hints.unclosed(cursor.source.at(start), "]", '"["', hint)
            raise cursor.error("this class is never closed", hint, start)
        if posix := _POSIX_CLASS.match(cursor.text, cursor.at):
            names = (n for n in (f"posix_{posix[1]}", posix[1]) if property_set(n) is not None)
            meant = f"\\p{{{next(names, 'L')}}}"
            hint = Hint(f"write {meant}", change(cursor.source.at(*posix.span()), meant))
            raise cursor.error(f"{posix[0]} is flex syntax", hint, cursor.at, posix.end())
        if (characters := class_escape(cursor)) is not None:
            named.add(characters)
        else:
            ranges.append(_range(cursor))
    members = CharSet.from_ranges(ranges + [span for each in named for span in each.ranges()])
    return (NoneOf if negated else Chars)(members, cursor.since(start).text)


def _range(cursor: Cursor) -> tuple[int, int]:
    start = cursor.at
    first = last = cursor.character()
    if dash := cursor.match(_RANGE_DASH):
        last = cursor.character()
        written = cursor.since(start).text
        if last < first:
            hint = hints.dash(cursor.since(start), dash.start())
            raise cursor.error(f"the range {written} runs backwards", hint, start, cursor.at)
        if len(written) == 3 and (stray := _stray_member(first, last)):
            message = f"the range {written} also matches {stray!r}"
            hint = hints.dash(cursor.since(start), dash.start())
            cursor.remark("suspicious-range", start, message, hint)
    return ord(first), ord(last)


def _stray_member(first: str, last: str) -> str | None:
    """A character that an ASCII range such as `A-z` or `+-/` was probably not meant to hold."""
    if not last.isascii() or not (first.isalnum() or last.isalnum() or first in "+*"):
        return None
    between = [chr(code) for code in range(ord(first) + 1, ord(last))]
    return next((c for c in between if not c.isalnum() and c != "-"), None)
