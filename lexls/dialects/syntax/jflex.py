"""Reads the three sections of a JFlex or JLex file."""

import re
from collections.abc import Callable
from dataclasses import replace

from lexls import limits
from lexls.automata import regex as rx
from lexls.dialects.syntax.code_blocks import c_block
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.jflex_patterns import (
    LINE_BREAKS,
    NAME,
    JFlexHeader,
    JFlexPatterns,
    JLexPatterns,
)
from lexls.dialects.syntax.letter_case import heeding_case
from lexls.dialects.syntax.lexer_file import Clause, LexerFile
from lexls.dialects.syntax.state_lists import StateScopes
from lexls.errors import Location, Source, SpecError, spec_error
from lexls.spec.model import Definition
from lexls.spec.patterns import END_OF_TEXT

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
        self._header = JFlexHeader()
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
        while self._has_more(cursor):
            if included := cursor.take(r'(?i:%include)[ \t]+"?([^"\n]*[^"\s]).*'):
                self._read_included(cursor.span(included, 1), depth + 1)
            elif not self._in_rules:
                self._option(cursor)
            elif cursor.take(r"^%%"):
                break
            elif not scopes.take_closer():
                self._rule_or_scope(cursor, scopes)
        scopes.finish()

    def _has_more(self, cursor: Cursor) -> bool:
        self._patterns.skip_lines(cursor)
        return not cursor.at_end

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
        elif option := cursor.take(r"%(\w+)([^%/\n]*(?:/(?![/*])[^%/\n]*)*)"):
            self._switch(option[1].lower(), option[2])
        else:
            name = cursor.expect(rf"({NAME})\s*=[ \t]*", "a macro, an option or `%%`")
            pattern = self._patterns(cursor, file, self._header, in_macro=True).choice()
            cursor.expect(r"[ \t]*(?:$|(?=/[*/]))", "the end of the macro")
            definition = Definition(pattern, cursor.span(name, 1))
            file.definitions[self._header.macro(name[1])] = definition

    def _switch(self, option: str, argument: str) -> None:
        file = self._file
        if option == "standalone":
            file.echoes = True
        elif option == "unicode" and (number := re.match(r"\s*(\d\d?)(?:\.(\d))?", argument)):
            self._header.unicode_version = int(number[1]), int(number[2] or 0)
        elif option in ("caseless", "ignorecase") and not file.caseless:
            file.caseless = True
            if self._patterns is JFlexPatterns:  # it has already parsed the macros so far
                for name, macro in file.definitions.items():
                    file.definitions[name] = replace(macro, pattern=heeding_case(macro.pattern))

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
        self._patterns.skip_lines(cursor)
        if states is not None and cursor.take(rf"\{{(?![ \t]*{NAME}[ \t]*\}})"):
            scopes.open(states)
            return
        start = cursor.position
        patterns = self._patterns(cursor, self._file, self._header, in_macro=False)
        at_line_start = cursor.take(r"\^") is not None
        pattern = END_OF_TEXT if cursor.take("<<EOF>>") else patterns.choice()
        if states is None and not at_line_start and pattern is not END_OF_TEXT:
            pattern = _with_next_lines(pattern, patterns)
        context = patterns.choice() if cursor.take("/") else None
        if cursor.take(r"\$"):
            context = rx.concat(*filter(None, (context, rx.Chars(LINE_BREAKS))))
        location = cursor.source.at(start, start + len(cursor.since(start).text.rstrip()))
        self._patterns.skip_lines(cursor)
        if not cursor.sees(r"[{|]"):
            raise cursor.unexpected("an action in braces")
        code = None if cursor.take(r"\|") else c_block(cursor)
        cursor.take(r"[ \t]*//.*")
        clause = Clause(pattern, location, code, scopes.within(states), context, at_line_start)
        self._file.add(clause, scopes.extent(first))


def _with_next_lines(first: rx.Regex, patterns: JLexPatterns) -> rx.Regex:
    """Rules that share an action are one, unless states, `^` or a context tell them apart."""
    cursor, options = patterns.cursor, [first]
    while bar := cursor.take(r"\|"):
        patterns.skip_lines(cursor)
        option = None if cursor.sees(r"[<^}%]|\Z") else patterns.choice()
        if not option or cursor.sees(r"[/$]"):
            cursor.position = bar.start()
            break
        options.append(option)
    lines = (each.parts if isinstance(each, rx.Choice) else (each,) for each in options)
    return rx.choice(*(part for line in lines for part in line)) if options[1:] else first
