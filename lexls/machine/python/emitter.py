"""Writes the tokens of one segment, and turns the effect of a match into tokens.

A step that consumes nothing still makes a token, of no length, which is glued to the next. Hosts
show such a token only if it has a name.
"""

from __future__ import annotations

from array import array
from itertools import pairwise

from lexls.machine.instructions import TOKEN_TEXT
from lexls.machine.python.interpreter import Effect
from lexls.machine.python.state import Arena, States
from lexls.machine.python.text import Text
from lexls.machine.records import KindRecord, Segment
from lexls.machine.tables import BAD_DEDENT, ERROR_ROLE, TEXT_ROLE, WHITESPACE_ROLE, Tables

_TAB = 8
Piece = tuple[int, KindRecord]  # where a token ends, and its kind


class Emitter:
    def __init__(self, tables: Tables, states: States) -> None:
        self._tables, self._states = tables, states
        self.known_kinds = Arena[KindRecord]()
        self.position = self.state = 0  # where the next match starts, and in which state
        self.begin_segment(0, 0)

    def begin_segment(self, position: int, state: int) -> None:
        self.position, self.state = self._start, self._first_state = position, state
        self.ends: list[int] = []
        self.kinds: list[int] = []
        self._notes: list[tuple[int, int, int]] = []  # token, state after it, reach

    @property
    def last_end(self) -> int:
        """It is before `position` while text from `more` waits for a token."""
        return self.ends[-1] if self.ends else self._start

    @property
    def is_glued(self) -> bool:
        return bool(self.kinds) and self.known_kinds[self.kinds[-1]].glued

    def emit(self, end: int, kind: KindRecord, state: int, reach: int) -> None:
        if end <= self.position:
            kind = kind._replace(glued=True)
        if self._tables.modes[kind.mode].is_quiet:
            kind = kind._replace(
                role=TEXT_ROLE if kind.role == ERROR_ROLE else kind.role, reports=()
            )
        if state != self.state or reach > end + 1 or kind.reports:
            self.note(state, reach)
        self.ends.append(end)
        self.kinds.append(self.known_kinds.number(kind))
        self.position = max(self.position, end)

    def note(self, state: int, reach: int) -> None:
        """Note the token that is about to be added."""
        self._notes.append((len(self.ends), state, reach))
        self.state = state

    def perform(self, effect: Effect, rule: int, text: Text, reach: int) -> None:
        states, end = self._states, effect.kept_end()
        role, name = effect.styles.get(TOKEN_TEXT, (0, 0))
        role = role or (ERROR_ROLE if effect.reports else TEXT_ROLE)
        kind = KindRecord(role, name, states[self.state].mode, rule)
        if effect.more:
            pieces = [(self.last_end, kind._replace(name=0))]
        else:
            has_captures = any(effect.styles)
            pieces = (has_captures and _pieces(effect, kind, end)) or [(end, kind)]
        if effect.reports or len(pieces) > 1:
            first = pieces[0][1]._replace(reports=effect.reports, pieces=len(pieces))
            pieces[0] = pieces[0][0], first

        state, mode = effect.state, self._tables.modes[kind.mode]
        if mode.watch_count and end > effect.start and not effect.more:
            watches = self._tables.watches[mode.first_watch : mode.first_watch + mode.watch_count]
            for _, piece in pieces:
                state = states.watched(state, watches, piece.role, piece.name)
        if effect.indent:
            width = _indentation(text.characters[effect.start : end])
            state, change, lines_up = states.indented(state, width)
            marker = KindRecord(WHITESPACE_ROLE, 0, kind.mode, rule)
            markers = self.block_markers(marker, state.mode, change)
            markers += [] if lines_up else [marker._replace(reports=(BAD_DEDENT,))]
            pieces += [(pieces[-1][0], marker) for marker in markers]

        after = states.number(state)
        for piece_end, piece in pieces[:-1]:  # the last one speaks for the reach of them all
            self.emit(piece_end, piece._replace(glued=True), after, piece_end + 1)
        self.emit(*pieces[-1], after, reach)
        self.position = end

    def block_markers(self, kind: KindRecord, mode: int, change: int) -> list[KindRecord]:
        """An INDENT for a block that opens, or a DEDENT for each that closes."""
        if not change:
            return []
        names = self._tables.modes[mode]
        return [kind._replace(name=names.indent if change > 0 else names.dedent)] * abs(change)

    def roll_back(self) -> None:
        """Drop the tokens after the last sync point."""
        while self.is_glued:
            del self.ends[-1], self.kinds[-1]
        while self._notes and self._notes[-1][0] >= len(self.ends):
            self._notes.pop()
        self.position = self.last_end
        self.state = self._notes[-1][1] if self._notes else self._first_state

    def count_hidden(self) -> int:
        spans = zip(pairwise([self._start, *self.ends]), self.kinds, strict=True)
        return sum(not self.known_kinds[kind].name for (start, end), kind in spans if start == end)

    def segment(self, text: Text) -> Segment:
        notes, ends = array("i"), self.ends
        for token, state, reach in self._notes:
            end = ends[token]
            overread = text.offset(reach - 1) + 1 - text.offset(end) if reach > end + 1 else 1
            notes.extend((token, state, overread))
        distances = text.distances(self._start, ends)
        return Segment(self._first_state, distances, array("i", self.kinds), notes)


def _pieces(effect: Effect, kind: KindRecord, end: int) -> list[Piece]:
    """The token cut at the captures that have a style. Of nested ones, the later part wins."""
    spans = {part: effect.characters(part) for part in sorted(effect.styles) if part != TOKEN_TEXT}
    spans = {part: span for part, span in spans.items() if span[0] < span[1]}
    cuts = {effect.start, end, *(min(cut, end) for span in spans.values() for cut in span)}
    pieces, named = [], set()
    for left, right in pairwise(sorted(cuts)):
        inside = (part for part, (first, last) in spans.items() if first <= left < last)
        part = max(inside, default=TOKEN_TEXT)
        role, name = effect.styles.get(part, (0, 0))
        name = 0 if part in named else name
        pieces.append((right, kind._replace(role=role or kind.role, name=name)))
        named.add(part)
    return pieces


def _indentation(token: str) -> int:
    line = token.rpartition("\n")[2]
    blanks = line[: len(line) - len(line.lstrip(" \t\f"))]
    return len(blanks.rpartition("\f")[2].expandtabs(_TAB))
