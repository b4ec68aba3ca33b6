"""An open document: our own copy of its text, and its tokens if it has a grammar."""

from __future__ import annotations

import os
from itertools import count

from lsprotocol import types as lsp

from lexls.limits import check_size
from lexls.machine.tables import Tables
from lexls.registry import SUFFIX
from lexls.scanner.relexer import Relexer
from lexls.scanner.rope import Rope
from lexls.server.baseline import Baseline
from lexls.server.colours import FULL_LEGEND, Legend, Palette, PieceReader
from lexls.server.folds import Fold, FoldFinder
from lexls.server.positions import UTF_16, Encoding, Lines
from lexls.server.uris import name_of, path_of

_SPEC_LANGUAGE = "lexls"
_revisions = count()


def is_spec(uri: str, language: str) -> bool:
    return language == _SPEC_LANGUAGE or name_of(uri).lower().endswith(SUFFIX)


class Document:
    def __init__(
        self, uri: str, language: str, encoding: Encoding, legend: Legend = FULL_LEGEND
    ) -> None:
        self.uri, self.language, self._encoding = uri, language, encoding
        self.path = path_of(uri)
        self.real_path = self.path and os.path.realpath(self.path)
        self.is_spec = is_spec(uri, language)
        self.version: int | None = None
        self.spec: str | None = None  # the path of the one that claims it
        self.first_line = ""  # as it was when that spec was chosen
        self.is_lexer_file = False  # of flex, ANTLR or the like
        self.part_of: str | None = None  # the path of the spec whose compile gives its findings
        self.baselines: dict[str, Baseline] = {}  # by result id
        self.was_coloured = False  # whether the client has asked for colours
        self.fold_finder = FoldFinder()
        self.folds: list[Fold] | None = None  # once they have been found
        self.outline: list[lsp.DocumentSymbol] | None = None  # likewise
        self._palette = Palette(legend)
        self._tables: Tables | None = None
        self.replace("")

    @property
    def text(self) -> str:
        return "".join(self.rope.chunks)

    def replace(self, text: str) -> None:
        check_size(len(text))
        self.rope = Rope(text)
        self.lines = Lines(self.rope, self._encoding)
        self.fault: str | None = None  # why our text is not the editor's
        self.revision = next(_revisions)
        self._rescan()

    def lose(self, fault: str) -> None:
        """Stop serving a text that is no longer the editor's, until it is sent whole."""
        self.replace("")
        self.fault = fault
        self._rescan()

    def use(self, tables: Tables | None) -> bool:
        """Returns whether that changes anything."""
        if tables is self._tables:
            return False
        self._tables = tables
        self._rescan()
        return True

    def edit(self, start: tuple[int, int], end: tuple[int, int], text: str) -> None:
        """Replace the text between two (line, column) places. Raises ValueError if it cannot."""
        if end < start:
            raise ValueError("a range ends before it starts")
        (left, splits_left), (right, splits_right) = (self.lines.locate(*p) for p in (start, end))
        if self._encoding is UTF_16:
            left, right, text = self._widen(left, splits_left, right, splits_right, text)
        elif splits_left or splits_right:
            raise ValueError("a position is inside a character")
        self.revision, self.folds, self.outline = next(_revisions), None, None
        if self.relexer is None:
            check_size(len(self.rope) + len(text) - (right - left))
            self.rope.replace(left, right, text)
            return
        change = self.relexer.edit(left, right, text)
        for baseline in self.baselines.values():
            baseline.note(change)

    def pieces(self) -> PieceReader | None:
        self.was_coloured = True
        return PieceReader(self.relexer, self.lines, self._palette) if self.relexer else None

    def _rescan(self) -> None:
        self.baselines.clear()
        self.folds = self.outline = None
        usable = self.fault is None and self._tables
        self.relexer = Relexer(usable, self.rope) if usable else None

    def _widen(
        self, left: int, splits_left: bool, right: int, splits_right: bool, text: str
    ) -> tuple[int, int, str]:
        """An edit that parts or joins the halves of a surrogate pair, on whole characters."""
        rope, units = self.rope, _units(text)
        if splits_left:
            units = _units(rope.read(left, left + 1))[:2] + units
        elif left and "\ud800" <= (high := rope.read(left - 1, left)) <= "\udbff":
            left, units = left - 1, _units(high) + units
        following = rope.read(right, right + 1)
        if splits_right or "\udc00" <= following <= "\udfff":
            right, units = right + 1, units + _units(following)[-2:]
        return left, right, units.decode("utf-16-le", "surrogatepass")


def _units(text: str) -> bytes:
    return text.encode("utf-16-le", "surrogatepass")
