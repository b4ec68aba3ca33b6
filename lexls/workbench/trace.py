"""The real scanner, run one match at a time so that each can be looked at."""

import os
from typing import NamedTuple

from lexls.errors import Location
from lexls.scanner.scanner import Scanner
from lexls.scanner.segment import Segment
from lexls.scanner.store import TokenStore
from lexls.scanner.submatch import Lexeme
from lexls.scanner.tables import Clause, Tables
from lexls.scanner.tokens import Token, tokens_between


class Match(NamedTuple):
    """What the scanner found at one position, before it ran any action."""

    start: int
    state: int
    clause: Clause | None  # None: no rule matches
    lexeme: Lexeme | None
    head_end: int  # where any trailing context starts
    end: int  # one past `limit` if the match takes in the end of the text
    limit: int  # where the text ends; for an embedded grammar, where its region does

    def is_of(self, rule: Location) -> bool:
        place = os.path.abspath(rule.source.path), rule.line
        return self.clause is not None and (self.clause.path, self.clause.line) == place


class Tracer(Scanner):
    def __init__(self, tables: Tables) -> None:
        super().__init__(tables)
        self._matches: list[Match] | None = None

    def begin(self, text: str) -> None:
        self.seek(lambda start, end: text[start:end], len(text), 0, 0)
        self._load(len(text))  # all of it, so that no match has to wait for more

    def trace(self, stop: int) -> tuple[list[Match], Segment]:
        """Like `advance`, with the matches that made the tokens."""
        self._matches = matches = list[Match]()
        segment = self.advance(stop)
        self._matches = None
        return matches, segment

    def scan(self, text: str) -> tuple[list[Match], list[Token]]:
        self.begin(text)
        matches, segment = self.trace(len(text))
        store = TokenStore(self.machine, [segment])
        return matches, list(tokens_between(store, self._read, 0, len(text)))

    def _step(self, stop: int) -> None:
        if self._matches is not None:
            self._matches.append(self._match_ahead())
            stop = self._matches[-1].start + 1
            self._kernel.scripts.clear()  # or one step could make several matches
        super()._step(stop)

    def _match_ahead(self) -> Match:
        kernel, origin = self._kernel, self._origin
        start = kernel.position
        kernel.match(start)
        chosen = (
            self._guards.choose(kernel, kernel.label, start, kernel.end) if kernel.label else None
        )
        if chosen is None:
            places = (origin + place for place in (start, start, kernel.limit))
            return Match(origin + start, kernel.state, None, None, *places)
        clause, lexeme = self.machine.tables.clauses[chosen[0]], chosen[1]
        _ = lexeme.captures  # found now, since the end of a region moves on
        places = (origin + place for place in (lexeme.end, kernel.end, kernel.limit))
        return Match(origin + start, kernel.state, clause, lexeme, *places)
