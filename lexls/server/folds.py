"""Finds the comments, strings and bracket pairs that span lines.

Each segment is boiled down once to the few marks that matter outside it, so after an edit only
the segments that changed are read again.
"""

from __future__ import annotations

import re
from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple

from lexls.lines import LINE_BREAK, count_line_breaks, ends_line
from lexls.machine.records import Segment
from lexls.scanner.kinds import Kind
from lexls.scanner.relexer import Relexer

_OPENERS = {")": "(", "]": "[", "}": "{"}
_BRACKET_OR_BREAK = re.compile(r"[()\[\]{}]|" + LINE_BREAK.pattern)
_RUNS = ("comment", "string")
_CODE = "code"


class Fold(NamedTuple):
    what: str  # one of `_RUNS`, a bracket, or `_CODE`
    first: int
    last: int


class _Summary(NamedTuple):
    segment: Segment  # held so that its id stays its own
    marks: list[Fold]
    lines: int


class FoldFinder:
    def __init__(self) -> None:
        self._summaries: dict[int, _Summary] = {}

    def search(self, relexer: Relexer, limit: int) -> Generator[None, None, list[Fold]]:
        """Returns up to `limit` folds, and pauses after each segment. No edit may come between."""
        folds: list[Fold] = []
        waiting: dict[str, list[int]] = {opener: [] for opener in _OPENERS.values()}
        held: list[Fold] = []  # the last mark, which may go on in the next segment
        for marks in self._marks(relexer):
            joined = list(_join_runs(held + marks))
            folds += _folds(joined[:-1], waiting)
            held = joined[-1:]
            if len(folds) >= limit:
                break
            yield
        folds += _folds(held, waiting)
        return sorted(folds[:limit], key=lambda fold: (fold.first, -fold.last))

    def _marks(self, relexer: Relexer) -> Iterator[list[Fold]]:
        store, known = relexer.store, self._summaries
        self._summaries = {id(s): known[id(s)] for s in store.segments if id(s) in known}
        line = 0
        for start, segment in zip(store.starts, store.segments, strict=False):
            if id(segment) not in self._summaries:
                text = relexer.rope.read(start, start + segment.length)
                marks = _join_runs(_marks_in(text, segment, store.kinds))
                summary = _Summary(segment, _drop_pairs(marks), count_line_breaks(text))
                self._summaries[id(segment)] = summary
            summary = self._summaries[id(segment)]
            yield [Fold(what, line + first, line + last) for what, first, last in summary.marks]
            line += summary.lines


def _folds(marks: list[Fold], waiting: dict[str, list[int]]) -> Iterator[Fold]:
    """`waiting` has the lines of the open brackets. Their folds leave the closer's line in view."""
    for what, first, last in marks:
        if what in waiting:
            waiting[what].append(first)
        elif what in _OPENERS and waiting[_OPENERS[what]]:
            first, last = waiting[_OPENERS[what]].pop(), last - 1
        if first < last and what != _CODE:
            yield Fold(what, first, last)


def _marks_in(text: str, segment: Segment, kinds: list[Kind]) -> Iterator[Fold]:
    families = {number: kinds[number].role.partition(".")[0] for number in set(segment.kinds)}
    line = start = 0
    for end, number in zip(segment.ends, segment.kinds, strict=True):
        lexeme, family, start = text[start:end], families[number], end
        if family in _RUNS and lexeme:
            breaks = count_line_breaks(lexeme)
            yield Fold(family, line, line + breaks - ends_line(lexeme))
            line += breaks
            continue
        if lexeme.strip():
            yield Fold(_CODE, line, line)
        for found in _BRACKET_OR_BREAK.findall(lexeme):
            if ends_line(found):
                line += 1
            elif family != "error":
                yield Fold(found, line, line)


def _join_runs(marks: Iterable[Fold]) -> Iterator[Fold]:
    """Join comments, or strings, that have no code or empty line between them."""
    held = None
    for mark in marks:
        if held and mark.what == held.what == _CODE:
            continue
        if held and mark.what == held.what in _RUNS and mark.first <= held.last + 1:
            held = held._replace(last=mark.last)
            continue
        if held:
            yield held
        held = mark
    if held:
        yield held


def _drop_pairs(marks: Iterator[Fold]) -> list[Fold]:
    """Drop what lies between brackets that pair on one line, with the brackets."""
    kept: list[Fold] = []
    opened: list[int] = []
    for mark in marks:
        if mark.what in _OPENERS.values():
            opened.append(len(kept))
        elif mark.what in _OPENERS:
            if opened and kept[opened[-1]] == mark._replace(what=_OPENERS[mark.what]):
                del kept[opened.pop() :]
                continue
            opened.clear()
        if not (kept and mark.what == kept[-1].what == _CODE):
            kept.append(mark)
    return kept
