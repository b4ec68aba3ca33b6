"""Short spellings for sets of characters. A set that has none gets a name, and a line in a key."""

from collections.abc import Iterable
from functools import cache

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.charset import END, NEWLINE
from lexls.errors import Source
from lexls.spec.native.pattern_writer import write_pattern, write_set
from lexls.spec.patterns import Difference, Reference

EPSILON = "\N{GREEK SMALL LETTER EPSILON}"
_LONGEST = 28
_FEW_RANGES = 16
_NOWHERE = Source("", "").at(0)


class Labels:
    def __init__(self, alphabet: Alphabet, patterns: Iterable[rx.Regex]) -> None:
        self._characters = cache(alphabet.characters)
        sets = {n.set for pattern in patterns for n in pattern.walk() if isinstance(n, rx.Chars)}
        self._large = sorted(alphabet.mask(s) for s in sets if len(s.bounds) > 2 * _FEW_RANGES)
        self.key: dict[str, str] = {}  # the names given so far, as definitions
        self.pattern = cache(self._pattern)
        self.label = cache(self._label)

    def _label(self, mask: int) -> str:
        """For an edge or a column. It is a pattern too, unless it is for the empty move."""
        if not mask:
            return EPSILON
        characters = self._characters(mask)
        if characters == ~NEWLINE:
            return r"[^\n]"
        if len(characters) != 1 or characters == END:
            return write_pattern(self.pattern(mask))
        character = chr(characters.bounds[0])
        if character.isascii() and character.isalnum():
            return character
        if character == '"':
            return "'\"'"
        return write_set(characters) if character != "\r" else r"\r"

    def _pattern(self, mask: int) -> rx.Regex:
        """The set itself or a larger one less a few, as in `[\\p{L}] -- [fi]`; or else a name."""
        options: list[rx.Regex] = [rx.Chars(self._characters(mask))]
        if len(self._characters(mask).bounds) > 2 * _FEW_RANGES:
            for whole in [whole for whole in self._large if whole & mask == mask != whole][:4]:
                parts = (rx.Chars(self._characters(each)) for each in (whole, whole & ~mask))
                options.append(Difference(tuple(parts)))
        text, best = min(((write_pattern(o), o) for o in options), key=lambda pair: len(pair[0]))
        if len(text) <= _LONGEST:
            return best
        name = f"c{len(self.key) + 1}"
        self.key[name] = text
        return Reference(name, _NOWHERE)
