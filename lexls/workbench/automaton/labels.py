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
        self._names: dict[str, str] = {}
        self.pattern = cache(self._pattern)
        self.label = cache(self._label)

    @property
    def key(self) -> dict[str, str]:
        """The names given so far, as definitions."""
        return {name: text for text, name in self._names.items()}

    def _label(self, mask: int) -> str:
        """For an edge or a column. It is a pattern too, unless it is for the empty move."""
        if not mask:
            return EPSILON
        characters = self._characters(mask)
        if characters == ~NEWLINE:
            return r"[^\n]"
        if len(characters) != 1 or characters == END:
            text, _ = self._shortest(mask)
            return text if len(text) <= _LONGEST else write_pattern(self._name(text))
        character = chr(characters.bounds[0])
        if character.isascii() and character.isalnum():
            return character
        if character == '"':
            return "'\"'"
        return write_set(characters) if character != "\r" else r"\r"

    def _pattern(self, mask: int) -> rx.Regex:
        """For an expression, where a set may come up many times. A Unicode class is named."""
        text, pattern = self._shortest(mask)
        is_simple = len(self._characters(mask).bounds) <= 2 * _FEW_RANGES
        return pattern if is_simple and len(text) <= _LONGEST else self._name(text)

    def _shortest(self, mask: int) -> tuple[str, rx.Regex]:
        """The set itself, or a larger one less a few, as in `[\\p{L}] -- [fi]`."""
        options: list[rx.Regex] = [rx.Chars(self._characters(mask))]
        if len(self._characters(mask).bounds) > 2 * _FEW_RANGES:
            for whole in [whole for whole in self._large if whole & mask == mask != whole][:4]:
                parts = (rx.Chars(self._characters(each)) for each in (whole, whole & ~mask))
                options.append(Difference(tuple(parts)))
        return min(((write_pattern(o), o) for o in options), key=lambda pair: len(pair[0]))

    def _name(self, text: str) -> Reference:
        name = self._names.setdefault(text, f"c{len(self._names) + 1}")
        return Reference(name, _NOWHERE)
