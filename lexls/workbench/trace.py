"""The steps of a real scan, in the terms of the spec and in offsets of the text."""

import os
from typing import NamedTuple

from lexls.errors import Location
from lexls.machine.instructions import TOKEN_TEXT
from lexls.machine.python.interpreter import Effect
from lexls.machine.python.scanner import Scanner
from lexls.machine.python.steps import Step
from lexls.machine.records import Segment
from lexls.machine.tables import Tables
from lexls.scanner.store import TokenStore
from lexls.scanner.tokens import Token, tokens_between


class Match(NamedTuple):
    """What the scanner found at one position, before it ran any action."""

    start: int
    state: int
    mode: str
    token: int  # how many came before it, since the trace began
    rule: tuple[str, int] | None  # its file and line; None if no rule matches
    effect: Effect | None
    head_end: int  # where any trailing context starts
    end: int  # one past `limit` if the match takes in the end of the text
    limit: int  # where the text ends; for an embedded grammar, where its region does

    def is_of(self, rule: Location) -> bool:
        return self.rule == (os.path.abspath(rule.source.path), rule.line)


class Tracer:
    """It always uses the Python runtime. Its states keep their numbers from text to text."""

    def __init__(self, tables: Tables) -> None:
        self._tables, self.scanner = tables, Scanner(tables)
        self._store = TokenStore(tables, self.scanner, [])

    def trace(self, text: str, start: int, state: int, stop: int) -> tuple[list[Match], Segment]:
        """From a sync point to the first one at or after `stop`."""
        self.scanner.load(text, 0, True, start, state)
        steps, segment = self.scanner.trace(stop)
        return list(map(self._match, steps)), segment

    def scan(self, text: str) -> tuple[list[Match], list[Token]]:
        matches, segment = self.trace(text, 0, 0, len(text))
        store = TokenStore(self._tables, self.scanner, [segment], self._store.kinds)
        return matches, list(tokens_between(store, lambda a, b: text[a:b], 0, len(text)))

    def _match(self, step: Step) -> Match:
        tables, offset = self._tables, self.scanner.text.offset
        mode = tables.strings[tables.modes[self.scanner.states[step.state].mode].name]
        start, limit = offset(step.position), offset(step.limit)
        if step.match is None:
            return Match(start, step.state, mode, step.token, None, None, start, start, limit)
        effect, (source, line) = step.match.effect, tables.rules[step.match.rule]
        end = offset(effect.end) if effect.end <= step.limit else limit + 1
        places = offset(effect.characters(TOKEN_TEXT)[1]), end, limit
        return Match(
            start, step.state, mode, step.token, (tables.source(source), line), effect, *places
        )
