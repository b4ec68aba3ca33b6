"""A piece of text as the machine sees it: one symbol for each character.

A CRLF is one character, so *positions* in the piece count characters. Only the host speaks of
*offsets*, which index the whole text as it was given.
"""

from __future__ import annotations

import re
from array import array
from bisect import bisect_left, bisect_right

from lexls.lines import BYTE_ORDER_MARK, fold_line_breaks
from lexls.machine.tables import END_SYMBOL, NEWLINE_SYMBOL, Tables

_BLOCK = 2048  # `translate` is quick only on ASCII, so one other character must not slow much


class SymbolMap(dict[int, int]):
    """The symbol of each code point that has been met."""

    def __init__(self, tables: Tables) -> None:
        self._firsts = tables.column("ranges", "first")
        self._symbols = tables.column("ranges", "symbol")

    def __missing__(self, code: int) -> int:
        symbol = self[code] = self._symbols[bisect_right(self._firsts, code) - 1]
        return symbol

    def spell(self, characters: str) -> str:
        """Each character's symbol, as a code point."""
        blocks = (characters[at : at + _BLOCK] for at in range(0, len(characters), _BLOCK))
        return "".join([block.translate(self) for block in blocks])


class Text:
    def __init__(self, tables: Tables) -> None:
        self._symbol_map = SymbolMap(tables)
        self.load("", 0, True)

    def load(self, piece: str, origin: int, is_last: bool) -> None:
        self.characters = fold_line_breaks(piece)
        self.spelling = self._symbol_map.spell(self.characters)
        self.symbols = array("H", self.spelling.encode("utf-16"))[1:]  # less the byte-order mark
        self.is_last = is_last
        self.has_mark = origin == 0 and piece.startswith(BYTE_ORDER_MARK)
        self._origin = origin
        self._crlf_offsets = [found.start() for found in re.finditer("\r\n", piece)]
        self._crlf_positions = [at - before for before, at in enumerate(self._crlf_offsets)]
        # Nothing is read from `limit` on. If `is_final`, the text seems to end there.
        self.limit, self.is_final = len(self.characters), is_last

    def symbol(self, position: int) -> int:
        return self.symbols[position] if position < self.limit else END_SYMBOL

    def starts_line(self, position: int) -> bool:
        return position <= self.has_mark or self.symbols[position - 1] == NEWLINE_SYMBOL

    def position(self, offset: int) -> int:
        offset -= self._origin
        return offset - bisect_left(self._crlf_offsets, offset - 1)

    def offset(self, position: int) -> int:
        return self._origin + position + bisect_left(self._crlf_positions, position)

    def distances(self, start: int, positions: list[int]) -> array[int]:
        """How many units each of `positions` is past `start`."""
        if self._crlf_positions:
            start, positions = self.offset(start), list(map(self.offset, positions))
        return array("i", [position - start for position in positions])
