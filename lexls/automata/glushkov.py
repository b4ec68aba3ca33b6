"""Glushkov's construction: one state for each character in a pattern, and no empty moves.

A state is a *position*. Its edges go to the positions that can follow it, so there can be
quadratically many. Intersection and complement have no positions of their own: their operands are
determinised, and each way into a state of that DFA serves as one.
"""

from collections.abc import Iterable
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.dfa import Dfa
from lexls.automata.nfa import Nfa
from lexls.automata.thompson import boolean_dfa


class _Ends(NamedTuple):
    """The positions with which a part of a pattern can start and end."""

    first: tuple[int, ...] = ()
    last: tuple[int, ...] = ()
    nullable: bool = True


def glushkov(patterns: Iterable[rx.Regex], alphabet: Alphabet, budget: Budget | None = None) -> Nfa:
    builder = _Builder(alphabet, budget or Budget())
    nfa = builder.nfa
    for index, pattern in enumerate(patterns):
        try:
            nfa.entries.append(entry := builder.position(0))
            whole = builder.join(_Ends((), (entry,), False), builder.add(pattern))
        except TooComplexError as error:
            error.pattern = index
            raise
        nfa.accepts.update(dict.fromkeys(whole.last, index))
    nfa.edges = [sorted(set(edges), key=lambda edge: edge[1]) for edges in nfa.edges]
    return nfa


class _Builder:
    def __init__(self, alphabet: Alphabet, budget: Budget) -> None:
        self.nfa = Nfa()
        self._alphabet, self._budget = alphabet, budget
        self._masks: list[int] = []  # what every edge into a position reads

    def position(self, mask: int) -> int:
        self._budget.spend(15)
        self._masks.append(mask)
        return self.nfa.add_state()

    def add(self, node: rx.Regex) -> _Ends:
        match node:
            case rx.Chars(characters):
                only = (self.position(self._alphabet.mask(characters)),)
                return _Ends(only, only, False)
            case rx.Concat(parts):
                ends = _Ends()
                for part in parts:
                    ends = self.join(ends, self.add(part))
                return ends
            case rx.Choice(parts):
                options = list(map(self.add, parts))
                return _Ends(
                    tuple(position for option in options for position in option.first),
                    tuple(position for option in options for position in option.last),
                    any(option.nullable for option in options),
                )
            case rx.Repeat():
                return self._repeat(node)
            case rx.Capture(body):
                return self.add(body)
            case rx.Intersection() | rx.Complement():
                return self._copy(boolean_dfa(node, self._alphabet, self._budget))
        raise TypeError(f"{type(node).__name__} must be expanded first")

    def join(self, left: _Ends, right: _Ends) -> _Ends:
        self._follow(left.last, right.first)
        return _Ends(
            left.first + right.first if left.nullable else left.first,
            left.last + right.last if right.nullable else right.last,
            left.nullable and right.nullable,
        )

    def _follow(self, sources: tuple[int, ...], targets: tuple[int, ...]) -> None:
        self._budget.spend(4 * (1 + len(sources)) * (1 + len(targets)))
        edges = [(self._masks[target], target) for target in targets]
        for source in sources:
            self.nfa.edges[source] += edges

    def _repeat(self, node: rx.Repeat) -> _Ends:
        """`r{2,}` is `r r+`, and `r{1,3}` is `r (r r?)?`."""
        count = max(1, node.least) if node.most is None else node.most
        copies = [self.add(node.body) for _ in range(count)]
        if node.most is None:
            self._follow(copies[-1].last, copies[-1].first)
        ends = _Ends()
        for index in reversed(range(count)):
            ends = self.join(copies[index], ends)
            ends = ends._replace(nullable=ends.nullable or index >= node.least)
        return ends

    def _copy(self, dfa: Dfa) -> _Ends:
        ways_in = dict.fromkeys(edge for edges in dfa.edges for edge in edges.items())
        positions = {(target, mask): self.position(mask) for target, mask in ways_in}
        onward = [tuple(positions[edge] for edge in edges.items()) for edges in dfa.edges]
        for (state, _), position in positions.items():
            self._follow((position,), onward[state])
        last = tuple(position for (state, _), position in positions.items() if dfa.labels[state])
        return _Ends(onward[0], last, bool(dfa.labels[0]))
