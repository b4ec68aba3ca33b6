"""Reads the three sections of a flex file."""

import re
from contextlib import suppress

from lexls.dialects.syntax.code_blocks import c_block, c_line
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.flex_patterns import NAME, Anchored, FlexPatterns
from lexls.dialects.syntax.lexer_file import Clause, LexerFile
from lexls.dialects.syntax.state_lists import StateScopes
from lexls.errors import Source, spec_error
from lexls.fixes import suggest
from lexls.spec.model import INITIAL, Definition, Extent
from lexls.spec.patterns import END_OF_TEXT, Reference

_CASELESS_OPTIONS = {"caseless", "case-insensitive", "nocaseful", "nocase-sensitive"}


def read_flex(source: Source) -> LexerFile:
    return _FlexReader(source).read()


class _FlexReader:
    def __init__(self, source: Source) -> None:
        self._cursor = Cursor(source)
        self._file = LexerFile("c", source.at(0), echoes=True)
        self._file.declare_state(INITIAL, source.at(0), exclusive=False)
        self._written: dict[str, re.Match[str]] = {}
        self._anchors: dict[str, Anchored] = {}

    def read(self) -> LexerFile:
        cursor = self._cursor
        while not (separator := cursor.take(r"(%%).*\n?")):
            self._header_line()
        self._file.location = cursor.span(separator, 1)
        self._prologue()
        self._rules()
        self._file.declarations.append(cursor.source.at(cursor.position, len(cursor.text)))
        self._read_definitions()
        start_up = re.finditer(r"#[ \t]*define[ \t]+YY_USER_INIT\b(?:\\\n|.)*", cursor.text)
        self._file.initialisers += map(cursor.span, start_up)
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
            self._written[definition[1]] = definition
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
        words = set(line.lower().split())
        self._file.caseless |= bool(words & _CASELESS_OPTIONS)
        self._file.echoes &= "nodefault" not in words
        if prefix := re.search(r'\bprefix\s*=\s*"(\w+)"', line):
            self._file.prefix = prefix[1]

    def _prologue(self) -> None:
        while self._code_or_comment():
            pass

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
        if cursor.take("<<EOF>>"):
            written = Anchored(END_OF_TEXT, False, None)
        else:
            written = self._with_anchors_of_definition(FlexPatterns(cursor, self._file).anchored())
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

    def _with_anchors_of_definition(self, written: Anchored) -> Anchored:
        """flex pastes a definition in, so one that is a whole pattern may bring `^` or `$`."""
        if isinstance(written.pattern, Reference):
            with suppress(KeyError):
                inner = self._definition(written.pattern.name)
                at_line_start = written.at_line_start or inner.at_line_start
                return Anchored(written.pattern, at_line_start, written.context or inner.context)
        return written

    def _definition(self, name: str) -> Anchored:
        if name not in self._anchors:
            written = self._written[name]
            cursor = Cursor(self._cursor.source, written.start(2))
            self._anchors[name] = FlexPatterns(cursor, self._file).anchored()
        return self._anchors[name]

    def _read_definitions(self) -> None:
        """Like flex, read only the definitions that are used: the rest may hold anything."""
        pending = [clause.pattern for clause in self._file.clauses]
        pending += [clause.context for clause in self._file.clauses if clause.context]
        definitions = self._file.definitions
        while pending:
            for use in (node for node in pending.pop().walk() if isinstance(node, Reference)):
                if (name := use.name) not in self._written:
                    hint = suggest(name, self._written, "define it before %%", use.location)
                    raise spec_error(use.location, f"{{{name}}} is not defined", hint)
                if name not in definitions:
                    pending.append(self._definition(name).pattern)
                    location = self._cursor.span(self._written[name], 1)
                    definitions[name] = Definition(pending[-1], location)
        for name in self._written.keys() - definitions.keys():
            line = self._written[name]
            if "/*" not in line[0].rpartition("*/")[2]:  # or its comment would lose its opener
                self._file.extents[self._cursor.span(line, 1)] = Extent(self._cursor.span(line))
            self._file.note_unused(self._cursor.span(line, 1))
        self._file.definitions = {n: definitions[n] for n in self._written if n in definitions}
