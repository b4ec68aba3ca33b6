"""Proves that a backtracking engine, such as Perl's, runs a pattern as its automaton would.

Such an engine takes the first path that succeeds, which need not be the longest: `a|ab` never
matches `ab`. Here its paths are followed all at once, in its order, and those behind a path that
has succeeded are dropped (as in RE2). They run beside the DFA over every text. No two paths are
joined, so their number is the engine's work for each character, and that must stay small.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget
from lexls.automata.dfa import Dfa
from lexls.automata.product import joint_moves

_MOST_COPIES = 4  # of one place in the pattern, among the paths that are open
_MOST_SITUATIONS = 2_000
_SUCCESS = 0


@dataclass(frozen=True)
class Lazy(rx.Unary):
    """`r*?`: as few times as will do."""


class _Unprovable(Exception):
    pass


def first_match_is_longest(
    pattern: rx.Regex, dfa: Dfa, last: int, alphabet: Alphabet, budget: Budget
) -> bool:
    """Whether, in linear time, it finds the DFA's longest match in every text.

    No text goes on after a symbol in the mask `last`.
    """
    try:
        program = _Program(pattern, alphabet, budget)
        pending: list[tuple[tuple[int, ...], int | None]] = [(program.paths([program.start]), 0)]
        if _SUCCESS in pending[0][0] and not dfa.labels[0]:
            return False
        seen = set(pending)
        for paths, state in pending:  # grows
            edges = [{} if state is None else dfa.edges[state], *map(program.edges, paths)]
            for mask, moved in joint_moves(edges, budget):
                target = dict(moved).get(0)
                onward = program.paths([place for index, place in moved if index])
                if (_SUCCESS in onward) != (target is not None and bool(dfa.labels[target])):
                    return False
                if mask & ~last and (onward, target) not in seen:
                    seen.add((onward, target))
                    pending.append((onward, target))
            if len(seen) > _MOST_SITUATIONS + len(dfa):
                return False
    except _Unprovable:
        return False
    return _SUCCESS in pending[0][0] or not dfa.labels[0]


class _Program:
    """A place either reads a symbol and goes on to one other, or offers others in order."""

    def __init__(self, pattern: rx.Regex, alphabet: Alphabet, budget: Budget) -> None:
        self._alphabet, self._budget = alphabet, budget
        self._masks: list[int | None] = [0]
        self._onward: list[list[int]] = [[]]
        self.start = self._add(pattern, _SUCCESS)

    def edges(self, place: int) -> dict[int, int]:
        return {self._onward[place][0]: mask} if (mask := self._masks[place]) else {}

    def paths(self, places: list[int]) -> tuple[int, ...]:
        """Where each path from `places` next reads, up to the first that succeeds."""
        found, copies = [], dict[int, int]()
        for place in self._leaves(places):
            found.append(place)
            if place == _SUCCESS:
                break
            copies[place] = copies.get(place, 0) + 1
            if copies[place] > _MOST_COPIES:
                raise _Unprovable
        return tuple(found)

    def _leaves(self, places: list[int]) -> Iterator[int]:
        pending = places[::-1]
        while pending:
            self._budget.spend(4)
            if self._masks[place := pending.pop()] is None:
                pending += self._onward[place][::-1]
            else:
                yield place

    def _place(self, mask: int | None, *onward: int) -> int:
        self._budget.spend(10)
        self._masks.append(mask)
        self._onward.append([*onward])
        return len(self._masks) - 1

    def _add(self, node: rx.Regex, then: int) -> int:
        match node:
            case rx.Chars(characters):
                return self._place(self._alphabet.mask(characters), then)
            case rx.Capture(body):
                return self._add(body, then)
            case rx.Concat(parts):
                for part in reversed(parts):
                    then = self._add(part, then)
                return then
            case rx.Choice(options):
                return (
                    self._place(None, *(self._add(each, then) for each in options))
                    if options
                    else self._place(0)
                )
            case rx.Repeat(body, least, most) if most == 1 or not rx.nullable(body):
                rest = self._loop(body, then, is_lazy=False) if most is None else then
                for _ in range((most or least) - least):
                    rest = self._place(None, self._add(body, rest), then)
                for _ in range(least):
                    rest = self._add(body, rest)
                return rest
            case Lazy(body) if not rx.nullable(body):
                return self._loop(body, then, is_lazy=True)
        raise _Unprovable  # engines differ on the repeat of what can be empty

    def _loop(self, body: rx.Regex, then: int, is_lazy: bool) -> int:
        loop = self._place(None)
        again = self._add(body, loop)
        self._onward[loop] = [then, again] if is_lazy else [again, then]
        return loop
