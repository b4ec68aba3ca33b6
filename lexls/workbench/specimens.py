"""Chooses the characters and words that stand for a pattern in an example."""

import string
from functools import cache
from itertools import islice, product
from math import prod

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.charset import END_OF_TEXT, CharSet

_FAMILIAR = string.ascii_lowercase + string.digits + string.ascii_uppercase + "@!?"
_FAMILIAR += string.punctuation + " \n\t"
_SEARCHED = 8  # characters at the start of a range, in the hope of a printable one
_MOST_WORDS = 5_000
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
    """The texts of a pattern with no open repeat, taking one character from each class."""
    match pattern:
        case rx.Chars(characters):
            return None if not characters or END_OF_TEXT in characters else [_best(characters)]
        case rx.Capture(body):
            return words_of(body)
        case rx.Repeat(body, least, 1):
            return words_of(body if least else rx.Choice((rx.EMPTY, body)))
        case rx.Choice(parts) | rx.Concat(parts):
            lists = list(map(words_of, parts))
            known = [words for words in lists if words is not None]
            if len(known) < len(lists):
                return None
            if isinstance(pattern, rx.Choice):
                return list(islice((word for words in known for word in words), _MOST_WORDS))
            if len(known) <= _LONGEST_WORD and prod(map(len, known)) <= _MOST_WORDS:
                return [w for p in product(*known) if len(w := "".join(p)) <= _LONGEST_WORD]
    return None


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
