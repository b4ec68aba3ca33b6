"""An open document: our own copy of its text, and its tokens if it has a grammar."""

from __future__ import annotations

import os
from itertools import count
from typing import TYPE_CHECKING
from urllib.parse import unquote

from pygls.uris import to_fs_path

from lexls.limits import check_size
from lexls.machine.tables import Tables
from lexls.registry import SUFFIX
from lexls.scanner.relexer import Relexer
from lexls.scanner.rope import Rope
from lexls.server.baseline import Baseline
from lexls.server.colours import Palette, PieceReader
from lexls.server.folds import FoldFinder
from lexls.server.positions import UTF_16, Encoding, Lines

if TYPE_CHECKING:
    from lexls.server.grammar import Grammar

_revisions = count()


def path_of(uri: str) -> str | None:
    """The file that a URI stands for, if any."""
    try:
        path = to_fs_path(uri)
    except ValueError:
        return None
    return os.path.normpath(path) if path and "\0" not in path else None


def name_of(uri: str) -> str:
    """What `%files` is matched against."""
    return path_of(uri) or unquote(uri.partition(":")[2].partition("?")[0].partition("#")[0])


class Document:
    def __init__(self, uri: str, language: str, encoding: Encoding) -> None:
        self.uri, self.language, self._encoding = uri, language, encoding
        self.path = path_of(uri)
        self.real_path = self.path and os.path.realpath(self.path)
        self.is_spec = name_of(uri).lower().endswith(SUFFIX)
        self.version: int | None = None
        self.grammar: Grammar | None = None
        self.baselines: dict[str, Baseline] = {}  # by result id
        self.was_coloured = False  # whether the client has asked for colours
        self.fold_finder = FoldFinder()
        self._palette = Palette()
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
        if splits_left or splits_right:
            left, right, text = self._widen(left, splits_left, right, splits_right, text)
        self.revision = next(_revisions)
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
        usable = self.fault is None and self._tables
        self.relexer = Relexer(usable, self.rope) if usable else None

    def _widen(
        self, left: int, splits_left: bool, right: int, splits_right: bool, text: str
    ) -> tuple[int, int, str]:
        """An edit to half of a surrogate pair, as an edit to whole characters."""
        if self._encoding is not UTF_16:
            raise ValueError("a position is inside a character")
        units = text.encode("utf-16-le", "surrogatepass")
        if splits_left:
            units = self.rope.read(left, left + 1).encode("utf-16-le")[:2] + units
        if splits_right:
            units += self.rope.read(right, right + 1).encode("utf-16-le")[2:]
        return left, right + splits_right, units.decode("utf-16-le", "surrogatepass")
