"""Finds the symbols of a source file, and how far each one reaches, from its tokens alone.

A definition starts with its statement. It ends before the next line that is indented no deeper,
outside its own brackets; at a bracket that closes around it; or at a sibling on its own line.
A heading reaches to the next one that is no deeper.
"""

from __future__ import annotations

import re
from collections.abc import Generator
from dataclasses import dataclass, field
from typing import NamedTuple

from lexls import limits
from lexls.scanner.relexer import Relexer
from lexls.scanner.rope import Rope
from lexls.server.words import Title, Word, title_at, words_of

HEADING = "markup.heading"
_DEEPEST = 50
_BRACKET = re.compile(r"[()\[\]{}]")
_ENDS_STATEMENT = re.compile(r"[(){};,]")
_GOES_ON = re.compile(r"begin|end\w*", re.IGNORECASE)  # keywords at a definition's own indentation


@dataclass
class Entry:
    role: str
    start: int
    name_start: int
    name_end: int
    end: int = 0
    level: int = 0  # of a heading; a definition has none
    indent: int = 0
    brackets: int = 0  # how many are open around it
    children: list[Entry] = field(default_factory=list)


class _Start(NamedTuple):
    start: int = 0
    end_before: int = 0  # of the word before


def find_entries(relexer: Relexer) -> Generator[None, None, list[Entry]]:
    """Returns the outermost, and pauses after each segment. No edit may come between."""
    nester = _Nester(relexer.rope)
    if any(_is_heading(kind.role) or _is_definition(kind.role) for kind in relexer.store.kinds):
        for word in words_of(relexer):
            if nester.count == limits.SYMBOLS_PER_FILE:
                break
            if word:
                nester.add(word)
            else:
                yield
    return nester.finish()


def _is_heading(role: str) -> bool:
    return role == HEADING or role.startswith(f"{HEADING}.")


def _is_definition(role: str) -> bool:
    return role.endswith(".definition")


class _Nester:
    def __init__(self, rope: Rope) -> None:
        self._rope = rope
        self.count = 0
        self._root = Entry("", 0, 0, 0, level=-1)
        self._open = [self._root]
        self._latest = self._root
        self._indent = self._brackets = 0
        self._end = self._title_end = 0  # of the words so far, and of the last heading's lines
        self._line = self._line_above = self._statement = _Start()
        self._statement_has_ended = False

    def add(self, word: Word) -> None:
        if word.indent is not None:
            self._start_line(word, word.indent)
        if word.indent is not None or self._statement_has_ended:
            self._statement, self._statement_has_ended = _Start(word.start, self._end), False
        if word.start < self._title_end:
            pass
        elif _is_heading(word.role):
            self._heading(word)
        elif _is_definition(word.role):
            self._definition(word)
        elif not word.role.startswith(("string", "error", "markup")):
            self._punctuate(word.text)
        self._end = word.start + len(word.text)

    def finish(self) -> list[Entry]:
        while self._open[1:]:
            self._close(self._end)
        return self._root.children

    def _start_line(self, word: Word, indent: int) -> None:
        self._line_above, self._line, self._indent = (
            self._line,
            _Start(word.start, self._end),
            indent,
        )
        is_keyword = word.role.startswith("keyword")
        goes_on = word.text[0] in "{|" or bool(is_keyword and _GOES_ON.fullmatch(word.text))
        while self._is_in_definition() and indent + goes_on <= self._open[-1].indent:
            self._close(self._end)

    def _is_in_definition(self) -> bool:
        """Directly, and not between brackets of its own."""
        return not self._open[-1].level and self._open[-1].brackets >= self._brackets

    def _punctuate(self, text: str) -> None:
        if text.isalnum():
            return
        for bracket in _BRACKET.findall(text):
            while bracket in ")]}" and self._is_in_definition():
                self._close(self._end)
            self._brackets += 1 if bracket in "([{" else -1
        self._statement_has_ended = _ENDS_STATEMENT.search(text) is not None

    def _definition(self, word: Word) -> None:
        latest, end = self._latest, word.start + len(word.text)
        if latest.role == word.role and latest.name_end == word.start:
            latest.name_end = end
            return
        if word.is_embedded and self._open[1:] and self._open[1].level:
            return  # an example in a document
        start, end_before = self._statement
        if start < latest.name_end:
            start, end_before = word.start, self._end
        if self._is_in_definition() and self._open[-1].name_start >= self._line.start:
            self._close(end_before)
        self._enter(Entry(word.role, start, word.start, end, 0, 0, self._indent, self._brackets))

    def _heading(self, word: Word) -> None:
        latest, end = self._latest, word.start + len(word.text)
        if latest.level > 0 and latest.start == self._line.start:
            latest.name_end = end
            return
        # A lexer may know a title only when it meets the underline.
        may_underline = word.indent is not None and not word.text.strip("=-")
        taken = max(latest.name_end, self._title_end)
        for line in [self._line_above] * may_underline + [self._line]:
            title = title_at(self._rope, line.start) if line.start >= taken else None
            if title and title.end > word.start:
                break
        else:
            line = self._line if self._line.start >= taken else _Start(word.start, self._end)
            title = Title(1, word.start, end, 0)
        number = word.role.removeprefix(f"{HEADING}.")
        level = int(number) if re.fullmatch("[1-9]", number) else title.level
        while self._open[-1].level == 0 or self._open[-1].level >= level:
            self._close(line.end_before)
        self._title_end = title.end
        self._enter(Entry(word.role, line.start, title.name_start, title.name_end, level=level))

    def _enter(self, entry: Entry) -> None:
        if len(self._open) > _DEEPEST:
            self._close(entry.start)
        self._open[-1].children.append(entry)
        self._open.append(entry)
        self._latest, self.count = entry, self.count + 1

    def _close(self, end: int) -> None:
        entry = self._open.pop()
        entry.end = max(end, entry.name_end, *(child.end for child in entry.children[-1:]))
