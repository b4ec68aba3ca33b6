"""Lays automata out as the rows that `lexls.machine.tables` describes."""

from array import array
from collections.abc import Callable, Hashable, Iterator
from functools import cache, reduce
from operator import or_

from lexls import limits
from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet, symbols_in
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.charset import END_OF_TEXT
from lexls.automata.dfa import Dfa
from lexls.automata.hopcroft import minimise
from lexls.automata.subset import determinise
from lexls.automata.thompson import thompson
from lexls.machine.tables import END_SYMBOL, FIRST_SYMBOL, NEWLINE_SYMBOL


class Layout:
    """The alphabet must give the line break and the end of the text symbols of their own."""

    def __init__(self, alphabet: Alphabet, budget: Budget) -> None:
        self.alphabet, self.budget = alphabet, budget
        special = {
            alphabet.symbol(ord("\n")): NEWLINE_SYMBOL,
            alphabet.symbol(END_OF_TEXT): END_SYMBOL,
        }
        free = iter(range(FIRST_SYMBOL, FIRST_SYMBOL + len(alphabet)))
        self._column = [special.get(symbol) or next(free) for symbol in range(len(alphabet))]
        self.width = next(free)
        self.moves = array("i", [0]) * self.width
        self._columns = cache(lambda mask: [self._column[symbol] for symbol in symbols_in(mask)])
        self._dfa = cache(self._dfa_of)
        self._rows: dict[rx.Regex, int] = {}

    def ranges(self) -> Iterator[tuple[int, int]]:
        """The first code point of each run that has one symbol, and that symbol."""
        runs = zip(self.alphabet.starts, self.alphabet.symbols, strict=True)
        return ((first, self._column[symbol]) for first, symbol in runs if first < END_OF_TEXT)

    def add(self, dfa: Dfa, label: Callable[[Hashable], int]) -> list[int]:
        """Gives the row of each state."""
        first, size = len(self.moves), len(dfa) * self.width
        if first + size > limits.TABLE_CELLS:
            raise TooComplexError(f"more than {limits.TABLE_CELLS:,} table cells")
        self.budget.spend(20 * len(dfa) + size)
        self.moves += array("i", [0]) * size
        rows = list(range(first, first + size, self.width))
        for row, edges, accepted in zip(rows, dfa.edges, dfa.labels, strict=True):
            self.moves[row] = label(accepted)
            for target, mask in edges.items():
                for column in self._columns(mask):
                    self.moves[row + column] = rows[target]
        return rows

    def automaton(self, pattern: rx.Regex) -> int:
        """The first row of an automaton for one pattern, labelled 1 where it accepts."""
        if pattern not in self._rows:
            self._rows[pattern] = self.add(self._dfa(pattern), lambda label: label is not None)[0]
        return self._rows[pattern]

    def is_ambiguous(self, front: rx.Regex, rest: rx.Regex) -> bool:
        """Whether `rest` could start where `front` has matched and could also go on."""
        forwards, backwards = self._dfa(front), self._dfa(rx.reverse(rest))
        states = zip(forwards.edges, forwards.labels, strict=True)
        onward = (mask for edges, label in states if label is not None for mask in edges.values())
        edges = (edge for edges in backwards.edges for edge in edges.items())
        starting = (mask for target, mask in edges if backwards.labels[target] is not None)
        return bool(reduce(or_, onward, 0) & reduce(or_, starting, 0))

    def _dfa_of(self, pattern: rx.Regex) -> Dfa:
        nfa = thompson([pattern], self.alphabet, self.budget)
        return minimise(determinise(nfa, budget=self.budget))
