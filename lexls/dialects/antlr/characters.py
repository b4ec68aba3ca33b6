"""ANTLR's literals, sets and letter case."""

import re

from lexls.automata.charset import MAX_CODE_POINT, CharSet
from lexls.automata.unicode import property_set
from lexls.dialects.antlr.grammar import Literal, Set
from lexls.errors import Hint, Location, Problem, spec_error
from lexls.fixes import change
from lexls.spec.model import Remark

_ITEM = re.compile(r"\\(?:[upP]\{[^}]{0,100}\}|u[0-9A-Fa-f]{4}|.)|.", re.DOTALL)
_ESCAPES = dict(zip("btnfr\\", "\b\t\n\f\r\\", strict=True))
# ANTLR's own properties: those of the first list, less those of the second.
_EMOJI = {
    "emojirk": (["Regional_Indicator", "Emoji_Component"], ["Emoji_Modifier", "Cf", "M"]),
    "emojinrk": (["Emoji"], ["EmojiRK"]),
    "emojipresentation=emojidefault": (["Emoji_Presentation"], []),
    "emojipresentation=textdefault": (["Emoji"], ["Emoji_Presentation"]),
    "emojipresentation=text": (["Any"], ["Emoji"]),
}


def read_literal(written: Location) -> Literal:
    text = "".join(chr(_code_point(item, "'")) for item in _items(written))
    if not text:
        raise spec_error(written, "a literal cannot be empty")
    joined = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")
    return Literal(joined, written)


def read_set(written: Location, remarks: list[Remark]) -> Set:
    items = _items(written)[::-1]
    if not items:
        raise spec_error(written, "a set cannot be empty", "for the character `]`, write \\]")
    ranges, properties = [], CharSet()
    while items:
        first = last = items.pop()
        if len(items) > 1 and items[-1].text == "-":
            items.pop()
            last = items.pop()
        if first is last and first.text[:2] in ("\\p", "\\P"):
            properties |= _property(first)
        else:
            whole = first._replace(end=last.end)
            ranges.append(span(_code_point(first, "]-"), _code_point(last, "]-"), whole, remarks))
    return Set(tuple(ranges), properties)


def span(first: int, last: int, written: Location, remarks: list[Remark]) -> tuple[int, int]:
    if last < first:
        raise spec_error(written, f"the range {written.text} runs backwards")
    if written.text == "A-z":
        hint = Hint("write A-Za-z", change(written, "A-Za-z"))
        problem = Problem(written, "the range A-z also takes [ \\ ] ^ _ and `", hint, "warning")
        remarks.append(Remark("suspicious-range", problem))
    return first, last


def members(written: Set, is_caseless: bool) -> CharSet:
    ranges = written.ranges
    if is_caseless:
        ranges = tuple(each for first, last in ranges for each in _in_both_cases(first, last))
    characters = CharSet.from_ranges([*ranges, *written.properties.ranges()])
    return ~characters if written.is_negated else characters


def _in_both_cases(first: int, last: int) -> list[tuple[int, int]]:
    """A range whose ends differ in case, or whose other case is not as long, stays as it is."""
    lower, upper = (_lower(first), _lower(last)), (_upper(first), _upper(last))
    is_mixed = (lower[0] == first) != (lower[1] == last)
    if is_mixed or lower[1] - lower[0] != upper[1] - upper[0]:
        return [(first, last)]
    return [lower, upper]


def _lower(code_point: int) -> int:
    return ord(chr(code_point).lower()[0])


def _upper(code_point: int) -> int:
    """Java's mapping, which never gives several characters."""
    forms = (chr(code_point).upper(), chr(code_point).title())
    return next((ord(form) for form in forms if len(form) == 1), code_point)


def _items(written: Location) -> list[Location]:
    source, start, end = written
    return [source.at(*item.span()) for item in _ITEM.finditer(source.text, start + 1, end - 1)]


def _code_point(item: Location, escapable: str) -> int:
    text = item.text
    if len(text) == 1 or text[1] in escapable:
        return ord(text[-1])
    if text[1] in _ESCAPES:
        return ord(_ESCAPES[text[1]])
    digits = re.fullmatch(r"\\u\{?([0-9A-Fa-f]{1,8})\}?", text)
    if digits and int(digits[1], 16) <= MAX_CODE_POINT:
        return int(digits[1], 16)
    hints = {
        "u": "write \\u00E9, or up to \\u{10FFFF} in braces",
        "p": "a property, such as \\p{L}, goes in a set and is no end of a range",
    }
    hint = hints.get(text[1].lower()) or Hint("leave the backslash out", change(item, text[1]))
    raise spec_error(item, f"ANTLR does not take the escape {text} here", hint)


def _property(item: Location) -> CharSet:
    if not (characters := _named(item.text[3:-1])):
        hint = "name a category, a script or a property, as in \\p{L} or \\p{Script=Greek}"
        raise spec_error(item, f"unknown Unicode property {item.text}", hint)
    return ~characters if item.text[1] == "P" else characters


def _named(name: str) -> CharSet:
    if name.lower() not in _EMOJI:
        return property_set(name) or CharSet()
    wanted, unwanted = (
        CharSet.from_ranges(each for part in names for each in _named(part).ranges())
        for names in _EMOJI[name.lower()]
    )
    return wanted - unwanted
