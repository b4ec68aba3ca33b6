"""flex's characters and character classes."""

from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.dialects.syntax.letter_case import fold_ascii
from lexls.dialects.syntax.pattern_parser import PatternParser, class_of
from lexls.dialects.syntax.utf8 import byte, byte_range, widened
from lexls.errors import spec_error
from lexls.spec.patterns import Caseless, NoneOf

_ESCAPES = dict(zip("abfnrtv", b"\a\b\f\n\r\t\v", strict=True))
_POSIX_CLASSES = {
    "alnum": class_of("09AZaz"),
    "alpha": class_of("AZaz"),
    "blank": class_of("  \t\t"),
    "cntrl": class_of("\0\x1f\x7f\x7f"),
    "digit": class_of("09"),
    "graph": class_of("!~"),
    "lower": class_of("az"),
    "print": class_of(" ~"),
    "punct": class_of("!/:@[`{~"),
    "space": class_of("\t\r  "),
    "upper": class_of("AZ"),
    "xdigit": class_of("09AFaf"),
}
_ONE_CASE = (_POSIX_CLASSES["lower"], _POSIX_CLASSES["upper"])


class _Members(NamedTuple):
    written: CharSet
    caseless: CharSet  # what flex makes of them when it ignores case


def read_character(parser: PatternParser) -> int:
    parser.count_item()
    if not parser.cursor.take(r"\\"):
        return parser.bare_character()
    if number := parser.cursor.take(r"([0-7]{1,3})|x([0-9a-fA-F]{0,2})"):
        return byte((int(number[1], 8) if number[1] else int("0" + number[2], 16)) & 0xFF)
    escaped = parser.bare_character()
    return _ESCAPES.get(chr(escaped), escaped)


def read_class(parser: PatternParser, caseless: bool) -> rx.Regex:
    """One in brackets, or several with `{-}` and `{+}` between them."""
    negated, members = _bracketed(parser)
    written, meant = members.written, members.caseless if caseless else members.written
    parser.skip_blanks()
    while operator := parser.cursor.take(r"\{([-+])\}"):
        parser.skip_blanks()
        left = ~widened(meant) if negated else widened(meant)
        negated, members = _bracketed(parser)
        right = widened(members.caseless if caseless else members.written)
        right = ~right if negated else right
        written = meant = left - right if operator[1] == "-" else left | right
        negated = False
        parser.skip_blanks()
    node = NoneOf if negated else rx.Chars
    if caseless and fold_ascii(written) != meant:
        return Caseless(node(meant), enabled=False)
    return node(written)


def _bracketed(parser: PatternParser) -> tuple[bool, _Members]:
    negated = bool(parser.cursor.expect(r"\[(\^?)", "a character class")[1])
    members = [_member(parser)]
    while not parser.cursor.take(r"\]"):
        members.append(_member(parser))
    written = CharSet.from_ranges(span for each in members for span in each.written.ranges())
    caseless = CharSet.from_ranges(span for each in members for span in each.caseless.ranges())
    return negated, _Members(written, caseless)


def _member(parser: PatternParser) -> _Members:
    cursor, start = parser.cursor, parser.cursor.position
    parser.count_item()
    if posix := cursor.take(r"\[:(\^?)([A-Za-z]+):\]"):
        if not (members := _POSIX_CLASSES.get(posix[2].lower())):
            raise spec_error(cursor.span(posix), f"there is no class {posix[0]}")
        if not posix[1]:
            return _Members(members, fold_ascii(members))
        return _Members(~members, CharSet() if members in _ONE_CASE else ~members)
    first = read_character(parser)
    last = read_character(parser) if cursor.take(r"-(?!\])") else first
    parser.note_range(start, first, last)
    if not (members := byte_range(first, last)):
        raise spec_error(cursor.since(start), "this range runs backwards")
    # A range that is not all letters of one case, such as `@-C`, is taken as it stands.
    folds = any(first in letters and last in letters for letters in _ONE_CASE)
    return _Members(members, members | byte_range(first ^ 32, last ^ 32) if folds else members)
