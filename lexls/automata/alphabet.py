"""Equivalence classes: characters that no pattern tells apart share one symbol.

One sweep over the sorted bounds of all the sets, so a million code points cost nothing extra.
A set of symbols is an integer with one bit for each.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from random import Random

from lexls import effort
from lexls.automata.charset import ANY, END_OF_TEXT, CharSet
from lexls.automata.regex import Chars, Regex


class Alphabet:
    def __init__(self, patterns: Iterable[Regex]) -> None:
        nodes = (node for pattern in patterns for node in pattern.walk())
        sets = {ANY, *(node.set for node in nodes if isinstance(node, Chars))}
        # The sets that hold a character are summed up as the XOR of a 128-bit key for each.
        keys = Random(0)
        flips: dict[int, int] = defaultdict(int)
        for characters in sets:
            effort.spend(3 * len(characters.bounds))
            key = keys.getrandbits(128)
            for bound in characters.bounds:
                flips[bound] ^= key
        flips.pop(END_OF_TEXT + 1, None)

        self.starts = sorted(flips)  # of the intervals that the bounds cut Unicode into
        self.symbols: list[int] = []  # the symbol of each interval
        self._firsts: list[int] = []  # the first code point of each symbol, ascending
        self._masks: dict[CharSet, int] = {}
        symbol_of: dict[int, int] = {}
        membership = 0
        for start in self.starts:
            membership ^= flips[start]
            if membership not in symbol_of:
                symbol_of[membership] = len(self._firsts)
                self._firsts.append(start)
            self.symbols.append(symbol_of[membership])

    def __len__(self) -> int:
        return len(self._firsts)

    def symbol(self, code_point: int) -> int:
        return self.symbols[bisect_right(self.starts, code_point) - 1]

    def mask(self, characters: CharSet) -> int:
        """The symbols that make up a set from one of the patterns."""
        if characters not in self._masks:
            edges = [1 << bisect_left(self._firsts, bound) for bound in characters.bounds]
            self._masks[characters] = sum(edges[1::2]) - sum(edges[::2])
        return self._masks[characters]

    def characters(self, mask: int) -> CharSet:
        ends = [*self.starts[1:], END_OF_TEXT + 1]
        return CharSet.from_ranges(
            (start, end - 1)
            for start, end, symbol in zip(self.starts, ends, self.symbols, strict=True)
            if mask >> symbol & 1
        )


def symbols_in(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
