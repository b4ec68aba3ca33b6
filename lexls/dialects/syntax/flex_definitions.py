"""flex pastes the text of a definition in. It stays a name wherever that comes to the same."""

import re
from collections.abc import Set
from contextlib import suppress

from lexls import effort
from lexls.automata import regex as rx
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.flex_patterns import Anchored, FlexHeader, FlexPatterns
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.errors import SpecError
from lexls.spec.model import Definition, Extent
from lexls.spec.patterns import Reference


class FlexDefinitions:
    def __init__(self, cursor: Cursor, file: LexerFile, header: FlexHeader) -> None:
        self._cursor = cursor
        self._file = file
        self._header = header
        self._patterns: dict[str, rx.Regex] = {}
        self._pasted: set[str] = set()

    def read_pattern(self, cursor: Cursor, in_definition: bool = False) -> Anchored:
        again = Cursor(cursor.source, cursor.position)
        parser = FlexPatterns(cursor, self._file, self._header, in_definition)
        exact = parser.anchored()
        self._pasted |= parser.pasted
        if not parser.pasted:
            return exact
        with suppress(SpecError, RecursionError):
            named = FlexPatterns(again, self._file, self._header, pastes=False).anchored()
            if self._is_same(named.pattern, exact.pattern, parser.pasted):
                exact = exact._replace(pattern=named.pattern)
            contexts = named.context or rx.EMPTY, exact.context or rx.NOTHING
            if self._is_same(*contexts, parser.pasted):
                exact = exact._replace(context=named.context or exact.context)
        return exact

    def _is_same(self, first: rx.Regex, second: rx.Regex, names: Set[str]) -> bool:
        return self._flattened(first, names) == self._flattened(second, names)

    def _flattened(self, node: rx.Regex, names: Set[str]) -> rx.Regex:
        """With the definitions of `names` written out, and no needless parentheses."""
        effort.spend(30)
        if isinstance(node, Reference) and node.name in names:
            return self._flattened(self._pattern(node.name), names - {node.name})
        node = node.map(lambda child: self._flattened(child, names))
        if not isinstance(node, rx.Concat | rx.Choice):
            return node
        kind = type(node)
        runs = (part.children() if type(part) is kind else (part,) for part in node.parts)
        return kind(tuple(part for run in runs for part in run))

    def _pattern(self, name: str) -> rx.Regex:
        if name not in self._patterns:
            cursor = Cursor(self._cursor.source, self._header.definitions[name].start(2))
            self._patterns[name] = self.read_pattern(cursor, in_definition=True).pattern
        return self._patterns[name]

    def finish(self) -> None:
        """Like flex, read only the definitions that are used: the rest may hold anything."""
        pending = [clause.pattern for clause in self._file.clauses]
        pending += [clause.context for clause in self._file.clauses if clause.context]
        used = set()
        while pending:
            for use in pending.pop().walk():
                if isinstance(use, Reference) and use.name not in used:
                    used.add(use.name)
                    pending.append(self._pattern(use.name))
        for name, line in self._header.definitions.items():
            if name in used:
                location = self._cursor.span(line, 1)
                self._file.definitions[name] = Definition(self._pattern(name), location)
            elif name not in self._pasted:
                self._note_unused(line)

    def _note_unused(self, line: re.Match[str]) -> None:
        name = self._cursor.span(line, 1)
        if "/*" not in line[0].rpartition("*/")[2]:  # or its comment would lose its opener
            self._file.extents[name] = Extent(self._cursor.span(line))
        self._file.note_unused(name)
