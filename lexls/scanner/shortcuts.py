"""Where the kernel is not compiled, `str.translate` and `re` stand in for its tightest loops."""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable
from typing import cast

from lexls.scanner.tables import CRLF_TAIL, EDGE, NEWLINE, Tables

Matcher = Callable[[str, int, int], re.Match[str]]
_BLOCK = 2048  # `translate` is fast only on ASCII, so one odd character must not slow down much
_CR, _NEWLINE, _CRLF_TAIL = chr(EDGE), chr(NEWLINE), chr(CRLF_TAIL)


class Symbols(dict[int, int]):
    """The class of each code point that has been met."""

    def __init__(self, tables: Tables) -> None:
        super().__init__({ord("\r"): ord(_CR)})
        self._tables = tables

    def __missing__(self, code: int) -> int:
        symbol = self[code] = self._tables.classes[self._tables.pages[code >> 8] + (code & 255)]
        return symbol

    def spell(self, text: str) -> str:
        """`text` with each character's class as its code point."""
        blocks = (text[start : start + _BLOCK] for start in range(0, len(text), _BLOCK))
        symbols = "".join([block.translate(self) for block in blocks])
        return symbols.replace(_CR + _NEWLINE, _NEWLINE + _CRLF_TAIL).replace(_CR, _NEWLINE)


def as_window(symbols: str) -> array[int]:
    return array("H", (symbols + 2 * chr(EDGE)).encode("utf-16"))[1:]  # less the byte-order mark


class Skips(dict[int, Matcher]):
    """For a row that loops: the `match` of a regex for as many classes as keep it there."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables

    def __missing__(self, row: int) -> Matcher:
        cells = enumerate(self._tables.moves[row : row + self._tables.width])
        loop = "".join(f"\\u{symbol:04x}" for symbol, target in cells if target == -row)
        skip = self[row] = cast(Matcher, re.compile(f"[{loop}]*" if loop else "").match)
        return skip
