"""A document's tokens in the protocol's encoding."""

from __future__ import annotations

from array import array
from typing import NamedTuple

from lexls.roles import LSP_MODIFIERS, LSP_SUBSTITUTES, LSP_TYPES, Styles
from lexls.scanner.relexer import Relexer
from lexls.scanner.store import TokenStore
from lexls.server.encoder import COLUMN, LINE, encode_pieces, new_pen
from lexls.server.positions import Lines

PIECE = 5  # integers


class Legend(NamedTuple):
    types: tuple[str, ...]
    modifiers: tuple[str, ...]

    def encode(self, role: str, styles: Styles) -> tuple[int, int]:
        """A type that is not here gives way to its substitute, then to the parent role's."""
        marked = ["definition"] if role.endswith(".definition") else []
        while (style := styles.of(role)).lsp_type:
            substitute = LSP_SUBSTITUTES.get(style.lsp) or LSP_SUBSTITUTES.get(style.lsp_type)
            kind = style.lsp_type if style.lsp_type in self.types else substitute
            if kind in self.types:
                modifiers = style.lsp_modifiers + marked
                bits = (1 << n for n, name in enumerate(self.modifiers) if name in modifiers)
                return self.types.index(kind), sum(bits)
            role = role.rpartition(".")[0]
        return -1, 0


# The legend cannot change while a client is connected, so it holds every role.
FULL_LEGEND = Legend(LSP_TYPES, LSP_MODIFIERS)
# Older VS Code extensions of ours list no types, and have no colour for these.
_ONLY_IF_LISTED = ("tag", "attribute", "markup")


def legend_for(types: list[object] | None, modifiers: list[object] | None) -> Legend:
    """Our names, as far as a client's lists have them."""
    types = types or [name for name in LSP_TYPES if name not in _ONLY_IF_LISTED]
    return Legend(
        tuple(name for name in LSP_TYPES if name in types),
        tuple(name for name in LSP_MODIFIERS if not modifiers or name in modifiers),
    )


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
