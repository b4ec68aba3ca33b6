"""The pattern syntax of JFlex, and of JLex, which has fewer operators and allows no blanks."""

import re
from dataclasses import dataclass, field

from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.automata.unicode import fold_case
from lexls.dialects.syntax.code_blocks import C_COMMENT, skip_nested_comment
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.jflex_classes import NAMED_CLASS, ClassReader
from lexls.dialects.syntax.jflex_properties import Version, named_class, shorthand, unicode_property
from lexls.dialects.syntax.letter_case import fold_unicode, heeding_case, in_any_unicode_case
from lexls.dialects.syntax.lexer_file import LexerFile, native_name
from lexls.dialects.syntax.pattern_parser import PatternParser, character
from lexls.errors import Hint, spec_error
from lexls.fixes import change
from lexls.spec.patterns import DOT, NoneOf, Reference, UpTo

NAME = r"(?:[^\W\d]|\$)[\w$]*"
LINE_BREAKS = CharSet.of("\n\v\f\r\x85\u2028\u2029")
_MACRO_USE = rf"\{{[ \t]*({NAME})[ \t]*\}}"
_ESCAPES = dict(zip("bfnrt", b"\b\f\n\r\t", strict=True))
_CONTINUES_MACRO = r'["(\[{.!~|*+?]|\\[RdDsSwW]|\\[pPu]\{'
_LONGEST_MARK = 20


@dataclass
class JFlexHeader:
    """What the options and macros say about patterns."""

    unicode_version: Version | None = None
    _native_names: dict[str, str] = field(default_factory=dict)
    _taken: set[str] = field(default_factory=set)

    def macro(self, name: str) -> str:
        """What a macro is called in the spec."""
        if name not in self._native_names:
            self._native_names[name] = native_name(name, self._taken)
            self._taken.add(self._native_names[name])
        return self._native_names[name]


class JLexPatterns(PatternParser):
    def __init__(self, cursor: Cursor, file: LexerFile, header: JFlexHeader, in_macro: bool):
        super().__init__(cursor, file)
        self.header = header
        self.in_macro = in_macro

    @staticmethod
    def skip_lines(cursor: Cursor) -> None:
        """Skip blanks, line breaks and comments."""
        cursor.take(rf"(?:\s+|{C_COMMENT})*+")

    def skip_blanks(self) -> None:
        pass

    def ends_sequence(self) -> bool:
        return self.cursor.sees(rf"\s|\$(?=\s)|(?!{_MACRO_USE})\{{") is not None

    def atom(self) -> rx.Regex:
        cursor = self.cursor
        if cursor.take(r"\("):
            return self.group()
        if cursor.take('"'):
            return rx.concat(*map(self.literal, self.quoted()))
        if members := self.character_set():
            return members
        self.note_look_alike()
        return rx.concat(*map(self.literal, self.characters()))

    def literal(self, code_point: int) -> rx.Regex:
        return character(code_point)

    def character_set(self) -> rx.Regex | None:
        if self.cursor.take(r"\."):
            return DOT
        if self.cursor.take(r"\["):
            return ClassReader(self, is_jflex=False).read()
        return self.named_set()

    def named_set(self) -> rx.Regex | None:
        if self.cursor.sees(r"\\[pP]\{"):
            raise self.error("JLex has no Unicode properties")
        use = self.cursor.take(_MACRO_USE)
        return Reference(self.header.macro(use[1]), self.cursor.span(use, 1)) if use else None

    def characters(self) -> list[int]:
        """One character, or the several that an escape may stand for."""
        cursor = self.cursor
        self.count_item()
        if not cursor.take(r"\\"):
            return [self.bare_character()]
        if octal := cursor.take(r"[0-3]?[0-7]{1,2}"):
            return [int(octal[0], 8)]
        if several := cursor.take(r"u\{((?:\s*+[0-9a-fA-F]{1,6}+)++)\s*\}"):
            numbers = re.findall(r"\w{1,6}", several[1])
            return _paired([self.code_point(digits, 16) for digits in numbers])
        if number := cursor.take(r"x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{6}"):
            if number[0][0] == "u" and cursor.sees(r"[0-9A-Fa-f](?!-[0-9A-Za-z])"):
                self._note_long_escape(number)
            return [self.code_point(number[0][1:], 16)]
        escaped = self.bare_character()
        return [_ESCAPES.get(chr(escaped), escaped)]

    def _note_long_escape(self, number: re.Match[str]) -> None:
        location = self.cursor.source.at(number.start() - 1, number.end() + 1)
        message = f"`\\u` takes four digits, so this is `\\{number[0]}` and `{self.cursor.next}`"
        meant = f"\\u{{{location.text[2:]}}}"
        hint = Hint(f"write {meant} for one character", change(location, meant))
        self.file.remark("suspicious-escape", location, message, hint)

    def quoted(self) -> list[int]:
        characters = []
        while not self.cursor.take('"'):
            characters += self.characters()
        return _paired(characters)


class JFlexPatterns(JLexPatterns):
    @staticmethod
    def skip_lines(cursor: Cursor) -> None:
        while cursor.take(r"\s+|//.*") or skip_nested_comment(cursor):
            pass

    def skip_blanks(self) -> None:
        """Outside parentheses, a macro goes on only if its next line starts with a sign."""
        cursor = self.cursor
        while cursor.take(r"[ \t\f]+|//.*") or skip_nested_comment(cursor):
            pass
        line_end = cursor.position
        self.skip_lines(cursor)
        if self.in_macro and not self.open_groups and not cursor.sees(_CONTINUES_MACRO):
            cursor.position = line_end

    def sequence(self) -> rx.Regex:
        self.skip_lines(self.cursor)
        return super().sequence()

    def take_bar(self) -> bool:
        return not self._shares_action() and super().take_bar()

    def _shares_action(self) -> bool:
        """Whether a `|` is next that is an action: it ends its line, or a rule follows it."""
        if self.in_macro or self.open_groups or self.cursor.next != "|":
            return False
        ahead = Cursor(self.cursor.source, self.cursor.position + 1)
        if ahead.sees(r"[ \t]*$"):
            return True
        self.skip_lines(ahead)
        return ahead.sees(rf"\^|<<EOF>>|<\s*{NAME}\s*[,>]") is not None

    def ends_sequence(self) -> bool:
        return self.cursor.sees(rf"[\n/$]|(?!{_MACRO_USE})\{{") is not None

    def item(self) -> rx.Regex:
        if not (operator := self.cursor.take(r"[!~]")):
            return super().item()
        self.skip_lines(self.cursor)
        with self.nested():
            body = self.item()
        if operator[0] == "!":
            return rx.Complement(body)
        if _cannot_overlap(body):
            return UpTo(body)
        # JFlex asks only that no whole match comes earlier, so `~"]]"` takes all of `a]]]`.
        self.file.pattern_items += sum(1 for _ in body.walk())
        self.count_item()
        return rx.concat(rx.Complement(rx.concat(rx.ANYTHING, body, rx.ANYTHING)), body)

    def literal(self, code_point: int) -> rx.Regex:
        return in_any_unicode_case(code_point) if self.file.caseless else character(code_point)

    def character_set(self) -> rx.Regex | None:
        """`%caseless` leaves it as it is, unless it is a property outside brackets."""
        if sign := self.cursor.take(r"\.|\\R"):
            return NoneOf(LINE_BREAKS) if sign[0] == "." else rx.Chars(LINE_BREAKS)
        members = self._property(folds=self.file.caseless) or self.named_set()
        if not members and self.cursor.take(r"\["):
            members = ClassReader(self, is_jflex=True).read()
        return heeding_case(members) if members and self.file.caseless else members

    def named_set(self) -> rx.Regex | None:
        cursor, version = self.cursor, self.header.unicode_version
        if named := cursor.take(NAMED_CLASS):
            return named_class(named[1], version)
        if letter := cursor.take(r"\\([dDsSwW])"):
            return shorthand(letter[1], version)
        return self._property(folds=False) or super().named_set()

    def _property(self, folds: bool) -> rx.Regex | None:
        cursor = self.cursor
        if not (wanted := cursor.take(r"\\([pP])\{([^}\n]{1,80})\}")):
            return None
        name = wanted[2].strip()
        if (members := unicode_property(name, self.header.unicode_version)) is None:
            location = cursor.source.at(cursor.position - 1)
            raise spec_error(location, f"there is no Unicode property `{name}`")
        members = fold_unicode(members) if folds else members
        return rx.Chars(~members if wanted[1] == "P" else members, f"\\{wanted[1]}{{{name}}}")


def _paired(code_points: list[int]) -> list[int]:
    """In a Java string, two surrogates are one character."""
    units = "".join(map(chr, code_points)).encode("utf-16-le", "surrogatepass")
    return list(map(ord, units.decode("utf-16-le", "surrogatepass")))


def _cannot_overlap(pattern: rx.Regex) -> bool:
    """Whether its shape shows that no match starts inside another, as with `*/`."""
    parts = pattern.parts if isinstance(pattern, rx.Concat) else (pattern,)
    sets = [fold_case(part.set) for part in parts if isinstance(part, rx.Chars)]
    if not 0 < len(sets) == len(parts) <= _LONGEST_MARK:
        return False
    shifted = (zip(sets, sets[shift:], strict=False) for shift in range(1, len(sets)))
    return not any(all(first & second for first, second in pairs) for pairs in shifted)
