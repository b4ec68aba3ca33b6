"""Reads the three sections of a flex file."""

import re

from lexls.dialects.syntax.code_blocks import c_block, c_line
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.flex_definitions import FlexDefinitions
from lexls.dialects.syntax.flex_patterns import NAME, Anchored, FlexHeader
from lexls.dialects.syntax.lexer_file import Clause, LexerFile
from lexls.dialects.syntax.state_lists import StateScopes
from lexls.errors import Source
from lexls.spec.model import INITIAL
from lexls.spec.patterns import END_OF_TEXT

_OPTION = r'(?i)((?:no)*+)([\w+-]+)(?:\s*=\s*"([^"]*)")?'


def read_flex(source: Source) -> LexerFile:
    return _FlexReader(source).read()


class _FlexReader:
    def __init__(self, source: Source) -> None:
        self._cursor = Cursor(source)
        self._file = LexerFile("c", source.at(0), echoes=True)
        self._file.declare_state(INITIAL, source.at(0), exclusive=False)
        self._header = FlexHeader()
        self._definitions = FlexDefinitions(self._cursor, self._file, self._header)
        self._ended: set[str] = set()  # the states that have an `<<EOF>>` rule so far

    def read(self) -> LexerFile:
        cursor = self._cursor
        while not (separator := cursor.take(r"(%%).*\n?")):
            self._header_line()
        self._file.location = cursor.span(separator, 1)
        self._prologue()
        self._rules()
        self._file.declarations.append(cursor.source.at(cursor.position, len(cursor.text)))
        self._definitions.finish()
        start_up = re.finditer(r"#[ \t]*define[ \t]+YY_USER_INIT\b((?:\\\n|.)*)", cursor.text)
        self._file.initialisers += (cursor.span(found, 1) for found in start_up)
        if self._file.prefix == "yy":
            self._file.prefix = _prefix_in_use(cursor.text)
        return self._file

    def _header_line(self) -> None:
        cursor = self._cursor
        if self._code_or_comment():
            return
        if cursor.take(r"(?i:%top)[ \t]*(?=\{)"):
            block = c_block(cursor)
            self._file.declarations.append(cursor.source.at(block.start + 1, block.end - 1))
        elif cursor.take(r"(?i:%option)\b"):
            self._options(cursor.rest_of_line().text)
        elif kind := cursor.take(r"%([sSxX])[A-Za-z]*"):
            while name := cursor.take(rf"(?:[ \t,]|/\*.*?\*/)*+({NAME})"):
                self._file.declare_state(name[1], cursor.span(name, 1), kind[1] in "xX")
            cursor.take(r"[ \t]*(?=/\*)|.*")
        elif definition := cursor.take(rf"({NAME})[ \t]*(.*)"):
            self._header.define(definition)
        elif not cursor.take(r"[%#].*|//.*"):
            raise cursor.unexpected("a definition, an option or `%%`")

    def _code_or_comment(self) -> bool:
        """Read a blank line, a comment, an indented line or a `%{` block, if one is next."""
        cursor, start = self._cursor, self._cursor.position
        if cursor.take(r"[ \t]*%\{"):
            closer = r"^[ \t]*%\}|%\}(?=[ \t]*$)"
            self._file.declarations.append(cursor.through(closer, start))
        elif cursor.take(r"[ \t]*/\*"):
            cursor.through(r"\*/", start)
        elif code := cursor.take(r"(?:[ \t]+(?!/\*|%\{)\S.*\n?)+"):
            self._file.declarations.append(cursor.span(code))
        else:
            return cursor.take(r"[ \t]*\n") is not None
        return True

    def _options(self, line: str) -> None:
        """The last word on an option counts, and each `no` before it turns it round."""
        for negations, option, value in re.findall(_OPTION, line.partition("/*")[0]):
            is_on = len(negations) // len("no") % 2 == 0
            match option.lower():
                case "caseless" | "case-insensitive":
                    self._file.caseless = is_on
                case "caseful" | "case-sensitive":
                    self._file.caseless = not is_on
                case "default":
                    self._file.echoes = is_on
                case "lex-compat":
                    self._header.lex_compat = is_on
                case "posix-compat":
                    self._header.posix_compat = is_on
                case "prefix" if value:
                    self._file.prefix = value

    def _prologue(self) -> None:
        start, declared = self._cursor.position, len(self._file.declarations)
        while self._code_or_comment():
            pass
        if self._file.declarations[declared:]:
            self._file.entry_code = self._cursor.since(start)

    def _rules(self) -> None:
        cursor = self._cursor
        scopes = StateScopes(cursor, self._file, NAME)
        while cursor.take(r"\s*") and not cursor.at_end and not cursor.take(r"^%%.*"):
            if cursor.sees(r"%\{|/\*"):
                self._code_or_comment()
            elif not (cursor.take(r"//.*") or scopes.take_closer()):
                start, states = cursor.position, scopes.take_prefix()
                cursor.take(r"\s*(?:/\*.*?\*/\s*)?")
                if states is not None and cursor.take(rf"\{{(?!{NAME}\}})"):
                    scopes.open(states)
                else:
                    self._file.add(self._rule(scopes.within(states)), scopes.extent(start))
        scopes.finish()

    def _rule(self, states: tuple[str, ...]) -> Clause:
        cursor, start = self._cursor, self._cursor.position
        if cursor.take("(?i:<<EOF>>)"):
            written, states = Anchored(END_OF_TEXT), self._states_to_end(states)
        else:
            written = self._definitions.read_pattern(cursor)
        location = cursor.since(start)
        cursor.take(r"[ \t]*")
        start = cursor.position
        if cursor.take(r"\|.*"):
            code = None
        else:
            code = cursor.through(r"%\}.*", start) if cursor.take(r"%\{") else c_line(cursor)
        return Clause(
            written.pattern, location, code, states, written.context, written.at_line_start
        )

    def _states_to_end(self, named: tuple[str, ...]) -> tuple[str, ...]:
        """With none named, `<<EOF>>` is for every state that has no such rule before it."""
        states = named or tuple(state for state in self._file.states if state not in self._ended)
        self._ended.update(states)
        return states


def _prefix_in_use(text: str) -> str:
    """The build may give it, as `flex -P`. Then the file uses names that it does not declare."""
    names: set[str] = set(re.findall(r"\w++", text))
    for prefix in sorted(name.removesuffix("text") for name in names if name.endswith("text")):
        is_like_flex = prefix.endswith("yy") or {f"{prefix}leng", f"{prefix}wrap"} & names
        if (
            prefix not in ("", "yy")
            and is_like_flex
            and not re.search(rf"char[\s*]++{prefix}text", text)
        ):
            return prefix
    return "yy"
