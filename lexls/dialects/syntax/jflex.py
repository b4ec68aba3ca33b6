"""Reads the three sections of a JFlex or JLex file."""

import re
from collections.abc import Callable

from lexls import limits
from lexls.automata.regex import Concat
from lexls.dialects.syntax.code_blocks import c_block
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.jflex_patterns import BLANKS, NAME, JFlexPatterns, JLexPatterns
from lexls.dialects.syntax.lexer_file import Clause, LexerFile, native_name
from lexls.dialects.syntax.state_lists import StateScopes
from lexls.errors import Location, Source, SpecError, spec_error
from lexls.spec.model import Definition
from lexls.spec.patterns import END_OF_LINE, END_OF_TEXT

Include = Callable[[str, Location], Source]

_ONLY_IN_JFLEX = re.compile(
    r"<<EOF>>|^[ \t]*%(?:xstate|include|column|standalone|caseless|[sx] )|\[:[a-z]+:\]|\[\^\]"
    r"|\\[pPRdsw]|\}\{[0-9]|[!~][\"({\[]|[\"}\])]/[\"({\[]|^[ \t]*<[\w, ]+>[ \t]*\{[ \t]*$",
    re.MULTILINE,
)


def read_jflex(source: Source, include: Include) -> LexerFile:
    """Most JLex files are JFlex files too, but in JLex `!`, `~` and `/` stand for themselves."""
    is_jflex = source.path.endswith("flex") or _ONLY_IN_JFLEX.search(source.text)
    failures = []
    for patterns in (JFlexPatterns, JLexPatterns) if is_jflex else (JLexPatterns, JFlexPatterns):
        try:
            return _JFlexReader(source, include, patterns).read()
        except SpecError as failure:
            failures.append(failure)
    raise max(failures, key=lambda error: [problem.location.start for problem in error.problems])


class _JFlexReader:
    def __init__(self, source: Source, include: Include, patterns: type[JLexPatterns]) -> None:
        self._source = source
        self._include = include
        self._patterns = patterns
        self._file = LexerFile("java", source.at(0))
        self._file.declare_state("YYINITIAL", source.at(0), exclusive=False)
        self._at_end: list[Clause] = []
        self._included = 0
        self._in_rules = False

    def read(self) -> LexerFile:
        cursor = Cursor(self._source)
        user_code = re.search(r"^[ \t]*%%.*", cursor.text, re.MULTILINE)
        cursor.position = user_code.end() if user_code else len(cursor.text)
        self._file.declarations.append(self._source.at(0, user_code.start() if user_code else 0))
        self._read(cursor, depth=0)
        if not self._in_rules:
            raise cursor.unexpected("`%%` and the rules")
        self._file.clauses += self._at_end
        return self._file

    def _read(self, cursor: Cursor, depth: int) -> None:
        scopes = StateScopes(cursor, self._file, NAME)
        while cursor.take(BLANKS) and not cursor.at_end:
            if included := cursor.take(r'(?i:%include)[ \t]+"?([^"\n]*[^"\s]).*'):
                self._read_included(cursor.span(included, 1), depth + 1)
            elif not self._in_rules:
                self._option(cursor)
            elif cursor.take(r"^%%"):
                break
            elif not scopes.take_closer():
                self._rule_or_scope(cursor, scopes)
        scopes.finish()

    def _read_included(self, path: Location, depth: int) -> None:
        self._included += 1
        if depth > limits.IMPORT_DEPTH or self._included > limits.IMPORTED_FILES:
            raise spec_error(path, "too many files are included", "does this one include itself?")
        self._read(Cursor(self._include(path.text, path)), depth)

    def _option(self, cursor: Cursor) -> None:
        file, start = self._file, cursor.position
        if separator := cursor.take(r"(%%).*"):
            self._in_rules, file.location = True, cursor.span(separator, 1)
        elif cursor.take(r"%\{\}?"):
            file.declarations.append(cursor.through(r"^[ \t]*%\}|%\}(?=[ \t]*$)", start))
        elif block := cursor.take(r"(?i:%(init|initthrow|eof|eofval|eofthrow|yylexthrow))\{"):
            self._code_block(cursor, block)
        elif kind := cursor.take(r"(?i:%(x?)(?:states?|s)|%(x))\b"):
            while name := cursor.take(rf"[ \t,]*({NAME})"):
                file.declare_state(name[1], cursor.span(name, 1), bool(kind[1] or kind[2]))
            cursor.take(r"[ \t]*(?=/\*)|.*")
        elif option := cursor.take(r"%(\w+)(?:(?!/\*).)*"):
            file.caseless |= option[1].lower() in ("caseless", "ignorecase")
            file.echoes |= option[1].lower() == "standalone"
        else:
            name = cursor.expect(rf"({NAME})\s*=[ \t]*", "a macro, an option or `%%`")
            pattern = self._patterns(cursor, file, in_macro=True).choice()
            cursor.expect(r"[ \t]*(?:$|(?=/[*/]))", "the end of the macro")
            file.definitions[native_name(name[1])] = Definition(pattern, cursor.span(name, 1))

    def _code_block(self, cursor: Cursor, opener: re.Match[str]) -> None:
        kind = opener[1].lower()
        code = cursor.through(rf"(?i:^[ \t]*%{kind}\}}|%{kind}\}}(?=[ \t]*$))", opener.start())
        if kind in ("eofval", "eof"):
            clause = Clause(END_OF_TEXT, cursor.span(opener), code)
            self._at_end.insert(len(self._at_end) if kind == "eof" else 0, clause)
        elif kind == "init":
            self._file.initialisers.append(code)

    def _rule_or_scope(self, cursor: Cursor, scopes: StateScopes) -> None:
        first, states = cursor.position, scopes.take_prefix()
        cursor.take(BLANKS)
        if states is not None and cursor.take(rf"\{{(?![ \t]*{NAME}[ \t]*\}})"):
            scopes.open(states)
            return
        start = cursor.position
        patterns = self._patterns(cursor, self._file, in_macro=False)
        at_line_start = cursor.take(r"\^") is not None
        pattern = END_OF_TEXT if cursor.take("<<EOF>>") else patterns.choice()
        context = patterns.choice() if cursor.take("/") else None
        if cursor.take(r"\$"):
            context = Concat((context, END_OF_LINE)) if context else END_OF_LINE
        location = cursor.source.at(start, start + len(cursor.since(start).text.rstrip()))
        cursor.take(BLANKS)
        if not cursor.sees(r"[{|]"):
            raise cursor.unexpected("an action in braces")
        code = None if cursor.take(r"\|") else c_block(cursor)
        cursor.take(r"[ \t]*//.*")
        clause = Clause(pattern, location, code, scopes.within(states), context, at_line_start)
        self._file.add(clause, scopes.extent(first))
