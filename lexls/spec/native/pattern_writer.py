"""Writes patterns in the native syntax, so that parsing them gives the same language."""

from itertools import groupby

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, END, NEWLINE, CharSet
from lexls.automata.unicode import fold_case, property_set, shorthand_set
from lexls.spec import patterns as nodes
from lexls.spec.native.cursor import ESCAPES

CHOICE, BOOLEAN, SEQUENCE, PREFIX, REPEAT, ATOM = range(6)
_ESCAPED = {character: "\\" + letter for letter, character in ESCAPES.items()}
_PROPERTIES = (
    "XID_Continue",
    "ID_Continue",
    "XID_Start",
    "ID_Start",
    "Alphabetic",
    "L",
    "Lu",
    "Ll",
)
_PROPERTIES_TO_ADD = ("M", "Mn", "Mc", "N", "Nd", "Nl", "Pc", "Sc", "Cf", "P", "S", "Z")
_MANY_RANGES = 16
_CR = CharSet.of("\r")


def write_pattern(pattern: rx.Regex, level: int = CHOICE) -> str:
    """`pattern`, in parentheses unless it binds at least as tightly as `level`."""
    text, own_level = _write(pattern)
    return text if own_level >= level else f"({text})"


def safe_in_any_case(pattern: rx.Regex) -> rx.Regex:
    """Where case is ignored, `[^a]` leaves out `A` too, so it cannot stand for a set with `A`."""
    if not isinstance(pattern, rx.Chars):
        return pattern.map(safe_in_any_case)
    if len(pattern.set) < len(ANY) // 2:
        return pattern
    one_cased = pattern.set & fold_case(~pattern.set)
    return rx.choice(*map(rx.Chars, (pattern.set - one_cased, one_cased))) if one_cased else pattern


def quote(text: str) -> str:
    return '"' + "".join(_escape(character, '"\\') for character in text) + '"'


def write_set(characters: CharSet) -> str:
    """The shortest of a quoted character, a class and a negated class."""
    if characters & END:
        rest = characters - END
        return f"({write_set(rest)} | <<EOF>>)" if rest else "<<EOF>>"
    if characters == _CR:  # plain, it would join a following LF as one line break
        return '("\\r"{1})'
    if len(characters) == 1:
        return quote(chr(characters.bounds[0]))
    if characters == ~NEWLINE:
        return "."
    negated = f"[^{_members(~characters)}]"
    return min(f"[{_members(characters)}]", negated, key=len) if characters else "([^] -- [^])"


def _write(pattern: rx.Regex) -> tuple[str, int]:
    match pattern:
        case rx.Chars(characters):
            return write_set(characters), ATOM
        case nodes.NoneOf(characters):
            return "." if characters == NEWLINE else f"[^{_members(characters & ANY)}]", ATOM
        case nodes.Reference(name):
            return f"{{{name}}}", ATOM
        case nodes.Caseless(body, enabled):
            return f"(?{'' if enabled else '-'}i: {write_pattern(body)})", ATOM
        case rx.Capture(body, name):
            return f"(?<{name}> {write_pattern(body)})", ATOM
        case rx.Repeat(body, least, most):
            count = f"{{{least}}}" if least == most else f"{{{least},{most or ''}}}"
            return write_pattern(body, ATOM) + rx.REPEAT_SIGNS.get((least, most), count), REPEAT
        case rx.Complement(body):
            return "!" + write_pattern(body, PREFIX), PREFIX
        case nodes.UpTo(body):
            return "~" + write_pattern(body, PREFIX), PREFIX
        case rx.Concat(parts):
            return _sequence(parts)
        case rx.Variadic(()):
            return write_set(CharSet()), ATOM
        case rx.Variadic((only,)):
            return _write(only)
        case rx.Choice(parts):
            return " | ".join(write_pattern(part, CHOICE) for part in parts), CHOICE
        case rx.Variadic(parts):
            sign = " && " if isinstance(pattern, rx.Intersection) else " -- "
            return sign.join(write_pattern(part, SEQUENCE) for part in parts), BOOLEAN
    raise TypeError(f"{type(pattern).__name__} has no native syntax")


def _sequence(parts: tuple[rx.Regex, ...]) -> tuple[str, int]:
    items: list[tuple[str, int]] = []
    for are_letters, run in groupby(parts, lambda part: _letter(part) is not None):
        members = list(run)
        if are_letters:
            items.append((quote("".join(_letter(member) or "" for member in members)), ATOM))
        else:
            items += map(_write, members)
    if len(items) < 2:
        return items[0] if items else ('""', ATOM)
    return " ".join(text if level >= SEQUENCE else f"({text})" for text, level in items), SEQUENCE


def _letter(pattern: rx.Regex) -> str | None:
    if isinstance(pattern, rx.Chars) and len(pattern.set) == 1 and pattern.set not in (END, _CR):
        return chr(pattern.set.bounds[0])
    return None


def _members(characters: CharSet) -> str:
    names, left = "", characters
    if len(characters.bounds) > 2 * _MANY_RANGES:
        candidates = {
            f"\\p{{{name}}}": property_set(name) for name in _PROPERTIES + _PROPERTIES_TO_ADD
        }
        for name, members in {"\\w": shorthand_set("w"), **candidates}.items():
            if members and not members - characters and members & left:
                names, left = names + name, left - members
    spans = (_span(first, last) for first, last in left.ranges())
    return names + "".join(spans)


def _span(first: int, last: int) -> str:
    is_short = last - first < (2 if chr(first).isalnum() else 4)
    codes = range(first, last + 1) if is_short else (first, last)
    return ("" if is_short else "-").join(_escape(chr(code), "\\[]^-") for code in codes)


def _escape(character: str, special: str) -> str:
    if character in special:
        return "\\" + character
    if character.isprintable() and (character.isascii() or character.isalpha()):
        return character
    code = ord(character)
    return _ESCAPED.get(character) or (f"\\x{code:02X}" if code < 256 else f"\\u{{{code:X}}}")
