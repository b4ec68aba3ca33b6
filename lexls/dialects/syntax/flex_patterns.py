"""flex's pattern syntax. A pattern ends at the first blank outside quotes and classes."""

from dataclasses import dataclass

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, CharSet
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.dialects.syntax.pattern_parser import PatternParser, character, class_of
from lexls.dialects.syntax.utf8 import byte, byte_range
from lexls.errors import spec_error
from lexls.spec.patterns import DOT, END_OF_LINE, Caseless, NoneOf, Reference

NAME = r"[A-Za-z_][A-Za-z0-9_-]*"
_ESCAPES = dict(zip("abfnrtv", b"\a\b\f\n\r\t\v", strict=True))
_POSIX_CLASSES = {
    "alnum": "09AZaz",
    "alpha": "AZaz",
    "blank": "  \t\t",
    "cntrl": "\0\x1f\x7f\x7f",
    "digit": "09",
    "graph": "!~",
    "lower": "az",
    "print": " ~",
    "punct": "!/:@[`{~",
    "space": "\t\r  ",
    "upper": "AZ",
    "xdigit": "09AFaf",
}


@dataclass(frozen=True)
class Anchored:
    pattern: rx.Regex
    at_line_start: bool
    context: rx.Regex | None


class FlexPatterns(PatternParser):
    def __init__(self, cursor: Cursor, file: LexerFile) -> None:
        super().__init__(cursor, file)
        self._free_spacing = False
        self._dot: rx.Regex = DOT

    def anchored(self) -> Anchored:
        at_line_start = self.cursor.take(r"\^") is not None
        pattern = self.choice()
        context = self.choice() if self.cursor.take("/") else None
        if self.cursor.take(r"\$"):
            context = rx.concat(context, END_OF_LINE) if context else END_OF_LINE
        if not self.cursor.sees(r"[ \t]|$"):
            raise self.cursor.unexpected("the end of the pattern")
        return Anchored(pattern, at_line_start, context)

    def skip_blanks(self) -> None:
        self.cursor.take(r"(?:\(\?#[^)]*\)?)*")
        if self._free_spacing:
            self.cursor.take(r"(?:\s+|/\*[\s\S]*?(?:\*/|\Z)|\(\?#[^)]*\)?)*")

    def ends_sequence(self) -> bool:
        return self.cursor.sees(r"[ \t\n/]|\$(?=[ \t]|$)") is not None

    def atom(self) -> rx.Regex:
        cursor = self.cursor
        if options := cursor.take(r"\(\?([isx]*)(?:-([isx]*))?:"):
            return self._with_options(options[1], options[2] or "")
        if cursor.take(r"\("):
            return self.group()
        if cursor.take('"'):
            return self._quoted()
        if cursor.sees(r"\["):
            return self._class_expression()
        if cursor.take(r"\."):
            return self._dot
        if cursor.take(r"\{"):
            name = cursor.expect(NAME, "the name of a definition")
            cursor.expect(r"\}", "`}`")
            return Reference(name[0], cursor.span(name))
        self.note_look_alike()
        return character(self._character())

    def _with_options(self, on: str, off: str) -> rx.Regex:
        outer = self._free_spacing, self._dot
        self._free_spacing = ("x" in on or self._free_spacing) and "x" not in off
        self._dot = DOT if "s" in off else rx.Chars(ANY) if "s" in on else self._dot
        body = self.group()
        self._free_spacing, self._dot = outer
        return Caseless(body, "i" not in off) if "i" in on + off else body

    def _quoted(self) -> rx.Regex:
        characters = []
        while not self.cursor.take('"'):
            characters.append(character(self._character()))
        return rx.concat(*characters)

    def _character(self) -> int:
        self.count_item()
        if not self.cursor.take(r"\\"):
            return self.bare_character()
        if number := self.cursor.take(r"([0-7]{1,3})|x([0-9a-fA-F]{1,2})"):
            return byte((int(number[1], 8) if number[1] else int(number[2], 16)) & 0xFF)
        escaped = self.bare_character()
        return _ESCAPES.get(chr(escaped), escaped)

    def _class_expression(self) -> rx.Regex:
        negated, members = self._class()
        if not self.cursor.sees(r"\{[-+]\}"):
            return NoneOf(members) if negated else rx.Chars(members)
        result = ~members if negated else members
        while operator := self.cursor.take(r"\{([-+])\}"):
            negated, members = self._class()
            operand = ~members if negated else members
            result = result - operand if operator[1] == "-" else result | operand
        return rx.Chars(result)

    def _class(self) -> tuple[bool, CharSet]:
        cursor = self.cursor
        negated = bool(cursor.expect(r"\[(\^?)", "a character class")[1])
        ranges: list[tuple[int, int]] = []
        while not (ranges and cursor.take(r"\]")):
            ranges += self._class_member().ranges()
        return negated, CharSet.from_ranges(ranges)

    def _class_member(self) -> CharSet:
        cursor, start = self.cursor, self.cursor.position
        self.count_item()
        if posix := cursor.take(r"\[:(\^?)([A-Za-z]+):\]"):
            if posix[2].lower() not in _POSIX_CLASSES:
                raise spec_error(cursor.span(posix), f"there is no class {posix[0]}")
            members = class_of(_POSIX_CLASSES[posix[2].lower()])
            return ~members if posix[1] else members
        first = self._character()
        last = self._character() if cursor.take(r"-(?!\])") else first
        self.note_range(start, first, last)
        if not (members := byte_range(first, last)):
            raise spec_error(cursor.since(start), "this range runs backwards")
        return members
