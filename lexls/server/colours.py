"""A document's tokens in the protocol's encoding."""

from __future__ import annotations

from array import array
from typing import NamedTuple

from lexls.roles import LSP_MODIFIERS, LSP_TYPES, Styles
from lexls.scanner.relexer import Relexer
from lexls.scanner.store import TokenStore
from lexls.server.encoder import COLUMN, LINE, encode_pieces, new_pen
from lexls.server.positions import Lines

PIECE = 5  # integers


class Legend(NamedTuple):
    types: tuple[str, ...]
    modifiers: tuple[str, ...]

    def encode(self, role: str, styles: Styles) -> tuple[int, int]:
        """A role whose type is not here looks like its parent, or else has no colour."""
        while (style := styles.of(role)).lsp_type and style.lsp_type not in self.types:
            role = role.rpartition(".")[0]
        bits = (1 << n for n, name in enumerate(self.modifiers) if name in style.lsp_modifiers)
        return self.types.index(style.lsp_type) if style.lsp_type else -1, sum(bits)


# The legend cannot change while a client is connected, so it holds every role.
FULL_LEGEND = Legend(LSP_TYPES, LSP_MODIFIERS)


class Palette:
    """The type and modifiers of each kind of token that a store has."""

    def __init__(self, legend: Legend = FULL_LEGEND) -> None:
        self._legend = legend
        self._store: TokenStore | None = None
        self._styles = array("i")

    def styles(self, store: TokenStore) -> array[int]:
        if store is not self._store:
            self._store, self._styles = store, array("i")
        for kind in store.kinds[len(self._styles) // 2 :]:
            self._styles.extend(self._legend.encode(kind.role, Styles(store.tables.facts)))
        return self._styles


class PieceReader:
    """Encodes ranges of a document in ascending order, each relative to the last piece it gave."""

    def __init__(self, relexer: Relexer, lines: Lines, palette: Palette) -> None:
        self.store, self._rope, self._lines = relexer.store, relexer.rope, lines
        self._styles = palette.styles(self.store)
        self.rewind()

    def rewind(self) -> None:
        widths = [self._lines.encoding.length(c) for c in "\x7f\u07ff\uffff\U00010000"]
        self._pen, self._offset = new_pen(widths), 0

    def read(self, start: int, end: int) -> array[int]:
        pen, data = self._pen, array("i")
        if start != self._offset:
            pen[LINE], pen[COLUMN] = self._lines.place(start)
        for base, segment, _, _ in self.store.runs(start, end):
            left, right = max(start, base), min(end, base + segment.length)
            if left < right:
                text = self._rope.read(left, right)
                data += encode_pieces(
                    pen, text, left - base, segment.ends, segment.kinds, self._styles
                )
        self._offset = end
        return data
