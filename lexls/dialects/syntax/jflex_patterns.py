"""The pattern syntax of JFlex, and of JLex, which has fewer operators and allows no blanks."""

import re
from itertools import islice

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, CharSet
from lexls.automata.unicode import property_set, shorthand_set
from lexls.dialects.syntax.code_blocks import C_COMMENT
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.lexer_file import LexerFile, native_name
from lexls.dialects.syntax.pattern_parser import PatternParser, character, span
from lexls.errors import Hint, spec_error
from lexls.fixes import change
from lexls.spec.patterns import DOT, Difference, NoneOf, Reference, UpTo

NAME = r"[^\W\d][\w$]*"
BLANKS = rf"(?:\s+|{C_COMMENT})*+"
_MACRO_USE = rf"\{{[ \t]*({NAME})[ \t]*\}}"
_ESCAPES = dict(zip("bfnrt", b"\b\f\n\r\t", strict=True))
_LINE_BREAKS = CharSet.of("\n\v\f\r\x85\u2028\u2029")
_JAVA_LETTER = ("L", "Nl", "Sc", "Pc")
_NAMED_CLASSES = {
    "jletter": _JAVA_LETTER,
    "jletterdigit": (*_JAVA_LETTER, "Nd", "Mc", "Mn", "Cf"),
    "letter": ("L",),
    "digit": ("Nd",),
    "uppercase": ("Uppercase",),
    "lowercase": ("Lowercase",),
}
_CLASS_NODES = 100
_NAMED_CLASS = rf"\[:({'|'.join(_NAMED_CLASSES)}):\]"


class JLexPatterns(PatternParser):
    class_operator = "(?!)"

    def __init__(self, cursor: Cursor, file: LexerFile, in_macro: bool) -> None:
        super().__init__(cursor, file)
        self.in_macro = in_macro

    def skip_blanks(self) -> None:
        pass

    def ends_sequence(self) -> bool:
        return self.cursor.sees(rf"\s|\$(?=\s)|(?!{_MACRO_USE})\{{") is not None

    def atom(self) -> rx.Regex:
        cursor = self.cursor
        if cursor.take(r"\("):
            return self.group()
        if cursor.take('"'):
            return rx.concat(*map(character, self._quoted()))
        if cursor.take(r"\."):
            return self.dot()
        if named := self.named_set():
            return named
        if cursor.take(r"\["):
            return self._class()
        self.note_look_alike()
        return rx.concat(*map(character, self.characters()))

    def dot(self) -> rx.Regex:
        return DOT

    def named_set(self) -> rx.Regex | None:
        if self.cursor.sees(r"\\[pP]\{"):
            raise self.error("JLex has no Unicode properties")
        use = self.cursor.take(_MACRO_USE)
        return Reference(native_name(use[1]), self.cursor.span(use, 1)) if use else None

    def characters(self) -> list[int]:
        """One character, or the several that an escape may stand for."""
        cursor = self.cursor
        self.count_item()
        if not cursor.take(r"\\"):
            return [self.bare_character()]
        if octal := cursor.take(r"[0-3]?[0-7]{1,2}"):
            return [int(octal[0], 8)]
        if several := cursor.take(r"u\{([0-9a-fA-F]{1,6}(?:[ \t]+[0-9a-fA-F]{1,6})*)\}"):
            return [self.code_point(digits, 16) for digits in several[1].split()]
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

    def _quoted(self) -> list[int]:
        characters = []
        while not self.cursor.take('"'):
            characters += self.characters()
        return characters

    def _class(self) -> rx.Regex:
        negated = self.cursor.take(r"\^") is not None
        with self.nested():
            members = self._class_union()
            while operator := self.cursor.take(self.class_operator):
                members = _combine(operator[0], members, self._class_union())
                self._check_size(members)
        self.cursor.expect(r"\]", "`]`")
        if not negated:
            return members
        if isinstance(members, rx.Chars):
            return NoneOf(members.set) if members.set else rx.Chars(ANY)
        return Difference((rx.Chars(ANY), members))

    def _check_size(self, members: rx.Regex) -> None:
        """`~~` uses each operand twice, so a chain of them doubles and doubles."""
        if next(islice(members.walk(), _CLASS_NODES, None), None):
            raise self.error("this class has too many operators")

    def _class_union(self) -> rx.Regex:
        cursor, start = self.cursor, self.cursor.position
        ranges: list[tuple[int, int]] = []
        others: list[rx.Regex] = []
        while not cursor.sees(r"\]") and (cursor.position == start or not self._at_operator()):
            self.count_item()
            member = self.class_member()
            if isinstance(member, rx.Chars) and not member.spelling:
                ranges += member.set.ranges()
            else:
                others.append(member)
        plain = [rx.Chars(CharSet.from_ranges(ranges))] if ranges or not others else []
        return rx.choice(*plain, *others)

    def _at_operator(self) -> bool:
        return self.cursor.sees(self.class_operator) is not None

    def class_member(self) -> rx.Regex:
        if named := self.named_set():
            return named
        if self.cursor.sees(r'"(?:\\.|[^"\\\n]){0,200}+".{0,200}?\]') and self.cursor.take('"'):
            return rx.Chars(CharSet.of(map(chr, self._quoted())))
        start, first = self.cursor.position, self.characters()[0]
        if self._at_operator() or not self.cursor.take(r"-(?![\]\[])"):
            return character(first)
        last = self.characters()[0]
        self.note_range(start, first, last)
        return rx.Chars(span(first, last))


class JFlexPatterns(JLexPatterns):
    class_operator = r"(?:\|\||&&|--|~~)(?!\])"

    def skip_blanks(self) -> None:
        cursor = self.cursor
        if not self.in_macro or self.open_groups:
            cursor.take(BLANKS)
            return
        # A macro goes on over a line break only where it could not end.
        cursor.take(rf"(?:[ \t\f]+|{C_COMMENT})*+")
        if cursor.sees(rf"{BLANKS}[|?*+]"):
            cursor.take(BLANKS)

    def sequence(self) -> rx.Regex:
        self.cursor.take(BLANKS)
        return super().sequence()

    def take_bar(self) -> bool:
        return not self.shares_action() and super().take_bar()

    def shares_action(self) -> bool:
        """Whether the next `|` is an action, for what follows it cannot go on in one pattern."""
        follower = rf"\|{BLANKS}(?:\^|<<EOF>>|<\s*{NAME}\s*[,>])"
        return not (self.in_macro or self.open_groups) and self.cursor.sees(follower) is not None

    def ends_sequence(self) -> bool:
        return self.cursor.sees(rf"[\n/$]|(?!{_MACRO_USE})\{{") is not None

    def item(self) -> rx.Regex:
        if not (operator := self.cursor.take(r"[!~]")):
            return super().item()
        self.cursor.take(BLANKS)
        with self.nested():
            body = self.item()
        return UpTo(body) if operator[0] == "~" else rx.Complement(body)

    def atom(self) -> rx.Regex:
        return rx.Chars(_LINE_BREAKS) if self.cursor.take(r"\\R") else super().atom()

    def dot(self) -> rx.Regex:
        return NoneOf(_LINE_BREAKS)

    def named_set(self) -> rx.Regex | None:
        cursor = self.cursor
        if named := cursor.take(_NAMED_CLASS):
            return rx.choice(*(self._property(name) for name in _NAMED_CLASSES[named[1]]))
        if shorthand := cursor.take(r"\\([dDsSwW])"):
            return rx.Chars(shorthand_set(shorthand[1]), shorthand[0])
        if wanted := cursor.take(r"\\([pP])\{([^}\n]{1,80})\}"):
            return self._property(wanted[2].strip(), negated=wanted[1] == "P")
        return super().named_set()

    def _property(self, name: str, negated: bool = False) -> rx.Regex:
        members = property_set(name)
        if members is None:
            location = self.cursor.source.at(self.cursor.position - 1)
            raise spec_error(location, f"there is no Unicode property `{name}`")
        spelling = f"\\{'P' if negated else 'p'}{{{name}}}"
        return rx.Chars(~members if negated else members, spelling)

    def class_member(self) -> rx.Regex:
        nests = not self.cursor.sees(_NAMED_CLASS) and self.cursor.take(r"\[")
        return self._class() if nests else super().class_member()


def _combine(operator: str, left: rx.Regex, right: rx.Regex) -> rx.Regex:
    if operator == "||":
        return rx.Choice((left, right))
    if operator == "&&":
        return rx.Intersection((left, right))
    if operator == "--":
        return Difference((left, right))
    return Difference((rx.Choice((left, right)), rx.Intersection((left, right))))
