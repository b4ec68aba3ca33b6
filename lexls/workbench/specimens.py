"""Chooses the characters and words that stand for a pattern in an example."""

import string
import sys
from functools import cache, lru_cache
from itertools import islice, product
from math import prod

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.charset import END_OF_TEXT, CharSet

_FAMILIAR = string.ascii_lowercase + string.digits + string.ascii_uppercase + "@!?"
_FAMILIAR += string.punctuation + " \n\t"
_SEARCHED = 8  # characters at the start of a range, in the hope of a printable one
_LONGEST_WORD = 64


class Specimens:
    """The most readable character for each symbol of an alphabet."""

    def __init__(self, alphabet: Alphabet) -> None:
        best: dict[int, tuple[int, int]] = {}
        spans = zip(alphabet.starts, alphabet.starts[1:], alphabet.symbols, strict=False)
        for start, end, symbol in spans:
            rank = _best_in(start, end - 1)
            best[symbol] = min(rank, best.get(symbol, rank))
        self._ranked = [
            (symbol, chr(best[symbol][1])) for symbol in sorted(best, key=best.__getitem__)
        ]
        self.character = cache(self._character)

    def _character(self, mask: int) -> str:
        return next(character for symbol, character in self._ranked if mask >> symbol & 1)


def words_of(pattern: rx.Regex) -> list[str] | None:
    """The texts of a pattern that spells out its words, taking one character from each class.

    None for any other pattern, and for one with many more words than items.
    """
    nodes = list(pattern.walk())
    if not all(map(_is_spelt_out, nodes)) or _count(pattern) > 32 + 2 * len(nodes):
        return None
    return [word for word in _words(pattern) if len(word) <= _LONGEST_WORD]


def _is_spelt_out(node: rx.Regex) -> bool:
    match node:
        case rx.Chars(characters):
            return bool(characters) and END_OF_TEXT not in characters
        case rx.Concat(parts):
            return len(parts) <= _LONGEST_WORD
        case rx.Choice(parts):
            return bool(parts)
    return isinstance(node, rx.Capture) or (isinstance(node, rx.Repeat) and node.most == 1)


def _count(pattern: rx.Regex) -> int:
    counts = list(map(_count, pattern.children()))
    if isinstance(pattern, rx.Choice | rx.Repeat):
        return sum(counts) + isinstance(pattern, rx.Repeat)
    return min(prod(counts), sys.maxsize)


def _words(pattern: rx.Regex) -> list[str]:
    lists = list(map(_words, pattern.children()))
    match pattern:
        case rx.Chars(characters):
            return [_best(characters)]
        case rx.Choice():
            return [word for words in lists for word in words]
        case rx.Repeat(_, 0):
            return ["", *lists[0]]
    return ["".join(parts) for parts in product(*lists)]


@lru_cache(maxsize=1024)
def _best(characters: CharSet) -> str:
    return chr(min(_best_in(*span) for span in islice(characters.ranges(), 64))[1])


def _best_in(first: int, last: int) -> tuple[int, int]:
    """A code point of a range, after its rank. Lower is easier to read."""
    if first < 0x80:
        for rank, character in enumerate(_FAMILIAR):
            if first <= ord(character) <= last:
                return rank, ord(character)
    start = 0xA1 if first < 0xA1 <= last else first
    codes = range(start, min(last + 1, start + _SEARCHED))
    visible = next((code for code in codes if chr(code).isprintable()), None)
    return (len(_FAMILIAR), visible) if visible else (len(_FAMILIAR) + 1, first)
