"""Runs each rule of a state by itself from one position, to see how far it gets."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from lexls.automata.charset import END_OF_TEXT
from lexls.automata.nfa import Nfa
from lexls.automata.thompson import thompson
from lexls.compiler.flatten import Flat, FlatRule
from lexls.compiler.pipeline import alphabet_for
from lexls.machine.python.text import Text
from lexls.spec.model import Rule
from lexls.workbench.trace import Match


class Attempt(NamedTuple):
    """Offsets are into the text. One past the match's `limit` stands for the end of the text."""

    flat: FlatRule
    matched: int | None  # the end of its longest match, whatever its guard says
    read: int  # the end of the longest text that could have begun a match
    may_start: bool  # false for `^` within a line

    @property
    def rule(self) -> Rule:
        return self.flat.rule


class Race(NamedTuple):
    match: Match
    winner: Attempt | None
    attempts: list[Attempt]  # of the rules that can read a character here, in the spec's order
    idle: int  # how many others the state has


class Racer:
    def __init__(self, flat: Flat, text: Text) -> None:
        self._flat, self._text = flat, text
        self._alphabet = alphabet_for(flat)
        self._symbol = cache(self._alphabet.symbol)
        self._automaton = cache(self._automaton_of)

    def race(self, mode: int, match: Match) -> Race:
        rules = self._flat.modes[mode].rules
        attempts = [self._attempt(rule, match) for rule in rules]
        attempts = [attempt for attempt in attempts if attempt.read > match.start]
        fitting = [a for a in attempts if a.may_start and match.is_of(a.rule.location)]
        winner = next((a for a in fitting if a.matched == match.end), None)
        winner = winner or next((a for a in fitting if a.matched), None)
        return Race(match, winner, attempts, len(rules) - len(attempts))

    def _automaton_of(self, rule: int) -> Nfa:
        return thompson([self._flat.rules[rule].pattern], self._alphabet)

    def _attempt(self, index: int, match: Match) -> Attempt:
        nfa, flat = self._automaton(index), self._flat.rules[index]
        step = cache(lambda states, symbol: frozenset(nfa.step(states, symbol)))
        (final,) = nfa.accepts
        states, matched, read = frozenset(nfa.closure(nfa.entries)), None, match.start
        start = self._text.position(match.start)
        for symbol, end in self._symbols(start, match.limit):
            if not (states := step(states, symbol)):
                break
            read, matched = end, end if final in states else matched
        may_start = self._text.starts_line(start) or not flat.rule.at_line_start
        return Attempt(flat, matched, read, may_start)

    def _symbols(self, start: int, limit: int) -> Iterator[tuple[int, int]]:
        """What the patterns see from a position, each with the offset after it."""
        text = self._text
        for position in range(start, text.position(limit)):
            yield self._symbol(ord(text.characters[position])), text.offset(position + 1)
        yield self._symbol(END_OF_TEXT), limit + 1
