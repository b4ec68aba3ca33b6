"""Reads an ocamllex file. Each entry point becomes an exclusive state."""

import re
from contextlib import ExitStack
from dataclasses import replace

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, END, CharSet
from lexls.dialects.syntax.code_blocks import ocaml_block, skip_ocaml_comment
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.lexer_file import Clause, LexerFile, native_name
from lexls.dialects.syntax.pattern_parser import SIGNS, PatternParser, character
from lexls.dialects.syntax.utf8 import byte, byte_range
from lexls.errors import Location, Source, spec_error
from lexls.fixes import suggest
from lexls.spec.model import Definition, Extent
from lexls.spec.patterns import END_OF_TEXT, Difference, NoneOf, Reference

_NAME = r"[A-Za-z_][A-Za-z0-9_']*"
_WORD_END = r"(?![A-Za-z0-9_'])"
_LINE_DIRECTIVE = r"#[ \t]*[0-9].*"
_ESCAPE = r"""\\(?:[\\'"ntbr ]|[0-9]{3}|x[0-9a-fA-F]{2}|o[0-3][0-7]{2}|u\{[0-9a-fA-F]+\})"""
_ESCAPES = dict(zip("btnr", b"\b\t\n\r", strict=True))


def read_ocamllex(source: Source) -> LexerFile:
    return _OcamllexReader(source).read()


class _OcamllexReader(PatternParser):
    repeat_operator = SIGNS
    two_ranges = "'{}'-'Z' 'a'-'{}'"

    def __init__(self, source: Source) -> None:
        super().__init__(Cursor(source), LexerFile("ocaml", source.at(0)))
        self._in_scope: dict[str, str] = {}  # a later `let` hides an earlier one of the same name
        self._item_end = self._blanks_end = 0

    def read(self) -> LexerFile:
        self._optional_code()
        while not (rule := self._keyword("rule")):
            if self._keyword("refill"):
                ocaml_block(self.cursor)
                self.skip_blanks()
            else:
                self._definition()
        self.file.location = self.cursor.span(rule)
        self._entry()
        while self._keyword("and"):
            self._entry()
        self._optional_code()
        if not self.cursor.at_end:
            raise self.cursor.unexpected("`|`, `and` or the end of the file")
        return self.file

    def _optional_code(self) -> None:
        self.skip_blanks()
        if self.cursor.next == "{":
            self.file.declarations.append(ocaml_block(self.cursor))
            self.skip_blanks()

    def _definition(self) -> None:
        if not self._keyword("let"):
            raise self.cursor.unexpected("`let` or `rule`")
        name = self._token(_NAME, "a name")
        self._token("=", "`=`")
        definition = Definition(self.choice(), self.cursor.span(name))
        self._in_scope[name[0]] = native_name(name[0], self.file.definitions)
        self.file.definitions[self._in_scope[name[0]]] = definition

    def _entry(self) -> None:
        cursor = self.cursor
        name = self._token(_NAME, "the name of a rule")
        self.file.declare_state(name[0], cursor.span(name), exclusive=True)
        parameters = []
        while (word := self._token(f"{_NAME}|=", "`=`")[0]) != "=":
            parameters.append(word)
        self.file.parameters[name[0]] = tuple(parameters)
        shortest = self._token("parse|shortest", "`parse` or `shortest`")[0] == "shortest"
        clauses: list[Clause] = []
        bar = cursor.position
        while (has_bar := self.take_bar()) or not clauses:
            clauses.append(clause := self._clause(name[0]))
            if has_bar and clause.code:
                whole = cursor.source.at(bar, clause.code.end + 1)
                self.file.extents[clause.location] = Extent(whole, cursor.span(name))
            bar = cursor.position
        for clause in _shortest_first(clauses) if shortest else clauses:
            self.file.add(clause)

    def _clause(self, entry: str) -> Clause:
        self.skip_blanks()
        start = self.cursor.position
        pattern = self.choice()
        location = Location(self.cursor.source, start, self._item_end)
        code = ocaml_block(self.cursor)
        self.skip_blanks()
        return Clause(pattern, location, code, (entry,))

    def _keyword(self, word: str) -> re.Match[str] | None:
        found = self.cursor.take(word + _WORD_END)
        self.skip_blanks()
        return found

    def _token(self, pattern: str, what: str) -> re.Match[str]:
        found = self.cursor.expect(pattern, what)
        self.skip_blanks()
        return found

    def skip_blanks(self) -> None:
        cursor, start = self.cursor, self.cursor.position
        while cursor.take(rf"[ \t\n\f]+|{_LINE_DIRECTIVE}") or skip_ocaml_comment(cursor):
            pass
        if start != self._blanks_end:
            self._item_end = start
        self._blanks_end = cursor.position

    def ends_sequence(self) -> bool:
        return self.cursor.sees(rf"\{{|(?:as|let|rule|and|refill){_WORD_END}") is not None

    def choice(self) -> rx.Regex:
        """`as` binds all that stands before it, and more items or options may follow."""
        pattern = super().choice()
        with ExitStack() as levels:
            while self._keyword("as"):
                levels.enter_context(self.nested())
                named = rx.Capture(pattern, self._token(_NAME, "a name")[0])
                pattern = rx.concat(self.repeated(named), *self.items())
                if self.take_bar():
                    pattern = rx.choice(pattern, super().choice())
        return pattern

    def atom(self) -> rx.Regex:
        operands = [self._operand()]
        self.skip_blanks()
        while self.cursor.take("#"):
            self.count_item()
            self.skip_blanks()
            operands.append(self._operand())
            self.skip_blanks()
        return Difference(tuple(operands)) if operands[1:] else operands[0]

    def _operand(self) -> rx.Regex:
        cursor = self.cursor
        if cursor.take(r"\("):
            return self.group()
        if cursor.take(r"\["):
            return self._class()
        if cursor.next == "'":
            return character(self._quoted_character())
        if cursor.take('"'):
            return rx.concat(*map(character, self._string()))
        if cursor.take(r"_(?![A-Za-z0-9_])"):
            return rx.Chars(ANY)
        name = cursor.expect(_NAME, "a pattern")
        if name[0] == "eof":
            return END_OF_TEXT
        if name[0] not in self._in_scope:
            hint = suggest(name[0], self._in_scope, "", cursor.span(name)) or None
            raise spec_error(cursor.span(name), f"`{name[0]}` is not defined", hint)
        return Reference(self._in_scope[name[0]], cursor.span(name))

    def _class(self) -> rx.Regex:
        self.skip_blanks()
        negated = self._token(r"\^?", "a character")[0]
        ranges: list[tuple[int, int]] = []
        while not self.cursor.take(r"\]"):
            start = self.cursor.position
            first = last = self._quoted_character()
            if self._token("-?", "a character")[0]:
                last = self._quoted_character()
            self.note_range(start, first, last)
            ranges += (byte_range(first, last) or byte_range(last, first)).ranges()
        members = CharSet.from_ranges(ranges)
        return NoneOf(members) if negated else rx.Chars(members)

    def _quoted_character(self) -> int:
        self.cursor.expect("'", "a character in single quotes")
        code_point = self._character()
        self._token("'", "`'`")
        return code_point

    def _string(self) -> list[int]:
        characters = []
        while self.cursor.take(r"(?:\\\n[ \t]*)*") and not self.cursor.take('"'):
            # A backslash that starts no escape stands for itself.
            is_escape = self.cursor.sees(_ESCAPE)
            characters.append(self._character() if is_escape else self._plain_character())
        return characters

    def _plain_character(self) -> int:
        self.count_item()
        return ord("\n") if self.cursor.take(r"\n") else self.bare_character()

    def _character(self) -> int:
        cursor = self.cursor
        if not cursor.take(r"\\"):
            return self._plain_character()
        self.count_item()
        if number := cursor.take(r"[0-9]{3}|x[0-9a-fA-F]{2}|o[0-7]{3}"):
            base = {"x": 16, "o": 8}.get(number[0][0], 10)
            return byte(int(number[0].lstrip("xo"), base) & 0xFF)
        if unicode := cursor.take(r"u\{([0-9a-fA-F]+)\}"):
            return self.code_point(unicode[1], 16)
        escaped = self.bare_character()
        return _ESCAPES.get(chr(escaped), escaped)


def _shortest_first(clauses: list[Clause]) -> list[Clause]:
    """Under `shortest`, a text is taken only if no clause matches a shorter start of it."""
    any_clause = rx.choice(*(c.pattern for c in clauses if c.pattern != END_OF_TEXT))
    too_long = rx.concat(any_clause, rx.Repeat(rx.Chars(ANY | END), 1, None))
    return [replace(c, pattern=Difference((c.pattern, too_long))) for c in clauses]
