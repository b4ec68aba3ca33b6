"""Lays automata out as the flat arrays that `lexls.scanner.tables` describes."""

from array import array
from collections.abc import Callable, Hashable
from functools import reduce
from operator import or_

from lexls import limits
from lexls.automata.alphabet import Alphabet, symbols_in
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.charset import END_OF_TEXT
from lexls.automata.dfa import Dfa
from lexls.automata.hopcroft import minimise
from lexls.automata.regex import Regex
from lexls.automata.subset import determinise
from lexls.automata.thompson import thompson
from lexls.scanner.tables import CRLF_TAIL, END, FIRST_CLASS, LABEL, NEWLINE

_PAGE = 256


class Layout:
    """The alphabet must give the line break and the end of the text symbols of their own."""

    def __init__(self, alphabet: Alphabet, budget: Budget) -> None:
        self.alphabet, self.budget = alphabet, budget
        self._newline = alphabet.symbol(ord("\n"))
        special = {self._newline: NEWLINE, alphabet.symbol(END_OF_TEXT): END}
        free = iter(range(FIRST_CLASS, FIRST_CLASS + len(alphabet)))
        self._column = [special.get(symbol) or next(free) for symbol in range(len(alphabet))]
        self.width = next(free)
        self._columns: dict[int, list[int]] = {}
        self._blank = array("i", [0]) * self.width
        self.moves, self.emits = self._blank[:], self._blank[:]
        self._small_rows: dict[Regex, int] = {}
        self._small_dfas: dict[int, Dfa] = {}

    def class_map(self) -> "tuple[array[int], array[int]]":
        """`pages` and `classes`. Equal pages are stored once, and the first page comes first."""
        flat = array("H")
        starts = self.alphabet.starts
        for start, end, symbol in zip(starts, starts[1:], self.alphabet.symbols, strict=False):
            flat += array("H", [self._column[symbol]]) * (end - start)
        flat[ord("\r")] = NEWLINE
        data, size = flat.tobytes(), _PAGE * flat.itemsize
        places: dict[bytes, int] = {}
        pages = [
            places.setdefault(data[start : start + size], len(places) * _PAGE)
            for start in range(0, len(data), size)
        ]
        return array("i", pages), array("H", b"".join(places))

    def automaton(self, pattern: Regex) -> int:
        """The first row of an automaton for one pattern, labelled 1 where it accepts."""
        if pattern not in self._small_rows:
            nfa = thompson([pattern], self.alphabet, self.budget)
            dfa = minimise(determinise(nfa, budget=self.budget))
            rows = [self._new_row() for _ in dfa.edges]
            for row, edges, label in zip(rows, dfa.edges, dfa.labels, strict=True):
                self.moves[row + CRLF_TAIL], self.emits[row + LABEL] = row, label is not None
                for target, mask in edges.items():
                    self._set_moves(row, mask, rows[target])
            self._small_rows[pattern], self._small_dfas[rows[0]] = rows[0], dfa
        return self._small_rows[pattern]

    def symbols_after_accepting(self, row: int) -> int:
        dfa = self._small_dfas[row]
        accepting = (e for e, label in zip(dfa.edges, dfa.labels, strict=True) if label is not None)
        return reduce(or_, (mask for edges in accepting for mask in edges.values()), 0)

    def symbols_before_accepting(self, row: int) -> int:
        dfa = self._small_dfas[row]
        edges = (edge for edges in dfa.edges for edge in edges.items())
        return reduce(or_, (mask for target, mask in edges if dfa.labels[target] is not None), 0)

    def mode(
        self,
        dfa: Dfa,
        starts: list[int],
        labels: dict[Hashable, int],
        plain_kind: Callable[[Hashable], int],
    ) -> int:
        """Lay out the states that one mode can reach, and give its start row.

        Each mode has rows of its own, because a plain token runs straight on into that mode's
        next one. Where `^` makes the two starts differ, so does having just read a line break.
        """
        first = len(self.moves)
        pending = [(self._new_row(), start, False) for start in starts]
        rows: dict[tuple[int, bool], int] = {}
        kinds: dict[int, int] = {}

        def enter(state: int, after_newline: bool) -> int:
            if state not in kinds:
                kinds[state] = plain_kind(dfa.labels[state])
            key = state, after_newline and starts[0] != starts[1] and kinds[state] != 0
            if key not in rows:
                row = self._new_row()
                pending.append((row, *key))
                rows[key] = -row if state in dfa.edges[state] else row
                self.moves[row + CRLF_TAIL] = rows[key]
                self.emits[row + LABEL] = labels[dfa.labels[state]]
            return rows[key]

        newline = 1 << self._newline
        for row, state, after_newline in pending:  # grows as rows are entered
            for target, mask in dfa.edges[state].items():
                if mask & ~newline:
                    self._set_moves(row, mask & ~newline, enter(target, False))
                if mask & newline:
                    self._set_moves(row, newline, enter(target, True))
            if row > first + self.width and kinds[state]:
                self._run_on(row, first + self.width * after_newline, kinds[state])
        return first

    def _run_on(self, row: int, start: int, kind: int) -> None:
        """Where `row` cannot move, end a token and move as `start` does."""
        moves, emits = self.moves, self.emits
        for column in range(NEWLINE, self.width):
            if not moves[row + column] and (target := moves[start + column]):
                # The kernel skips while a row leads to its own negation, and would miss this token.
                moves[row + column] = row if target == -row else target
                emits[row + column] = kind

    def _set_moves(self, row: int, mask: int, target: int) -> None:
        if mask not in self._columns:
            self._columns[mask] = [self._column[symbol] for symbol in symbols_in(mask)]
        for column in self._columns[mask]:
            self.moves[row + column] = target

    def _new_row(self) -> int:
        if len(self.moves) + self.width > limits.TABLE_CELLS:
            raise TooComplexError(f"more than {limits.TABLE_CELLS:,} table cells")
        self.budget.spend(20 + self.width)
        self.moves += self._blank
        self.emits += self._blank
        return len(self.moves) - self.width
