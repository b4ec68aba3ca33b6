"""The regex crate's characters and classes. Without the flag `u`, they stand for bytes."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from lexls import effort, limits
from lexls.automata.charset import ANY, ASCII, MAX_CODE_POINT, CharSet
from lexls.automata.unicode import fold_case, property_set, shorthand_set
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.pattern_parser import class_of, span
from lexls.dialects.syntax.utf8 import byte
from lexls.errors import SpecError, spec_error

ANY_CASE, ASCII_CASE = "i", "a"  # flags, of which the second is logos' own
HIGH_BYTES = span(byte(0x80), byte(0xFF))
ASCII_WORD = class_of("09AZ__az")
_POSIX = {
    "alnum": "09AZaz",
    "alpha": "AZaz",
    "ascii": "\0\x7f",
    "blank": "\t\t  ",
    "cntrl": "\0\x1f\x7f\x7f",
    "digit": "09",
    "graph": "!~",
    "lower": "az",
    "print": " ~",
    "punct": "!/:@[`{~",
    "space": "\t\r  ",
    "upper": "AZ",
    "word": "09AZ__az",
    "xdigit": "09AFaf",
}
_IN_ASCII = {"d": "digit", "s": "space", "w": "word"}
_CONTROLS = dict(zip("aftnrv", "\a\f\t\n\r\v", strict=True))
_HEX_DIGITS = {"x": 2, "u": 4, "U": 8}
# The regex crate pairs these across the edge of ASCII, and `fold_case` does not.
_ODD_CASES = (CharSet.of("Kk\N{KELVIN SIGN}"), CharSet.of("Ss\N{LATIN SMALL LETTER LONG S}"))
_OPERATORS: dict[str, Callable[[CharSet, CharSet], CharSet]] = {
    "&&": lambda left, right: left & right,
    "--": lambda left, right: left - right,
    "~~": lambda left, right: (left - right) | (right - left),
}


def in_any_case(members: CharSet, is_unicode: bool) -> CharSet:
    if not is_unicode:
        return members | fold_case(members & ASCII)
    members = fold_case(members)
    for group in _ODD_CASES:
        members |= group if group & members else CharSet()
    return members


class ClassParser:
    def __init__(self, cursor: Cursor, flags: frozenset[str], depth: int) -> None:
        self.cursor = cursor
        self.flags = flags
        self.depth = depth
        self.has_bytes = False  # outside ASCII

    def skip_blanks(self) -> None:
        if "x" in self.flags:
            self.cursor.take(r"(?:\s|#.*)++")

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise self.error(f"this pattern nests more than {limits.NESTING} deep")
        yield
        self.depth -= 1

    def error(self, message: str, hint: str | None = None, start: int | None = None) -> SpecError:
        here = self.cursor.source.at(self.cursor.position)
        return spec_error(here if start is None else self.cursor.since(start), message, hint)

    def folded(self, members: CharSet) -> CharSet:
        if "i" in self.flags:
            return in_any_case(members, "u" in self.flags)
        return in_any_case(members, is_unicode=False) if ASCII_CASE in self.flags else members

    def negated(self, members: CharSet) -> CharSet:
        self.has_bytes |= "u" not in self.flags
        return (ANY if "u" in self.flags else ASCII | HIGH_BYTES) - members

    def bracketed(self) -> CharSet:
        opener = self.cursor.position
        self.cursor.position += 1
        self.skip_blanks()
        is_negated = self.cursor.take(r"\^")
        self.skip_blanks()
        leading = self.cursor.take(r"-+|\]")
        with self.nested():
            members = self._union(opener) | CharSet.of(leading[0] if leading else "")
            while sign := self.cursor.take(r"&&|--|~~"):
                members = _OPERATORS[sign[0]](members, self._union(opener))
        self.cursor.position += 1
        return self.negated(members) if is_negated else members

    def _union(self, opener: int) -> CharSet:
        ranges: list[tuple[int, int]] = []
        self.skip_blanks()
        while not self.cursor.sees(r"\]|&&|--|~~"):
            if self.cursor.at_end:
                hint = "for the character itself, write `\\[`"
                raise spec_error(self.cursor.source.at(opener), "this `[` is never closed", hint)
            ranges += self._member().ranges()
            effort.spend(100)
            self.skip_blanks()
        return self.folded(CharSet.from_ranges(ranges))

    def _member(self) -> CharSet:
        if posix := self.cursor.take(rf"\[:(\^?)({'|'.join(_POSIX)}):\]"):
            members = self.folded(class_of(_POSIX[posix[2]]))
            return self.negated(members) if posix[1] else members
        if self.cursor.next == "[":
            return self.bracketed()
        if (named := self.named_class()) is not None:
            return named
        start, first = self.cursor.position, self.character()
        self.skip_blanks()
        if not self.cursor.take(r"-(?!\s*[]-]|\Z)" if "x" in self.flags else r"-(?![]-]|\Z)"):
            return span(first, first)
        self.skip_blanks()
        last = self.character()
        if last < first:
            raise self.error("this range is in the wrong order", "for a dash, write `\\-`", start)
        return span(first, last) if "u" in self.flags else span(first, last) & (ASCII | HIGH_BYTES)

    def named_class(self) -> CharSet | None:
        """`\\d`, `\\pL`, `\\p{Greek}` and the like, if one comes next."""
        start = self.cursor.position
        if perl := self.cursor.take(r"\\([dswDSW])"):
            members = self._perl_class(perl[1].lower())
            return self.negated(members) if perl[1].isupper() else members
        if not (named := self.cursor.take(r"\\([pP])(?:\{([^}]*)\}|([^{]))")):
            return None
        if "u" not in self.flags:
            raise self.error("a pattern of bytes cannot have a Unicode property", start=start)
        name, unequal = re.subn("!=", "=", named[2] or named[3] or "", count=1)
        name = re.sub(r"[\s_-]", "", name)
        found = property_set(name) or property_set(re.sub("(?i)^is", "", name))
        if found is None:
            raise self.error(f"`{named[0]}` is no known Unicode property", start=start)
        members = self.folded(found)
        return ANY - members if (named[1] == "P") != bool(unequal) else members

    def _perl_class(self, letter: str) -> CharSet:
        if "u" in self.flags:
            return shorthand_set(letter)
        return class_of(_POSIX[_IN_ASCII[letter]])

    def character(self) -> int:
        start = self.cursor.position
        if plain := self.cursor.take(r"[^\\]"):
            return ord(plain[0])
        letter = self.cursor.expect(r"\\(?s:.)", "a character")[0][1]
        if letter in _HEX_DIGITS:
            return self._code(letter, start)
        if letter in _CONTROLS:
            return ord(_CONTROLS[letter])
        if letter.isdigit():
            hint = "a character's code is written like \\x1B"
            raise self.error("the regex crate has no back-references", hint, start)
        if letter.isalpha() or letter in "<>" or not letter.isascii():
            raise self.error(f"`\\{letter}` is not a character", start=start)
        return ord(letter)

    def _code(self, letter: str, start: int) -> int:
        count = _HEX_DIGITS[letter]
        form = rf"([0-9a-fA-F]{{{count}}})|\{{([0-9a-fA-F]{{1,16}})\}}"
        digits = self.cursor.expect(form, f"{count} hex digits, or some in braces")
        code = int(digits[1] or digits[2], 16)
        if code > MAX_CODE_POINT or 0xD800 <= code < 0xE000:
            raise self.error("this escape is not a Unicode character", start=start)
        if "u" not in self.flags and letter == "x" and digits[1] and code > 0x7F:
            self.has_bytes = True
            return byte(code)
        return code
