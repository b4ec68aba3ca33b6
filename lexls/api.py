"""The public Python API. Everything else in the package may change between releases."""

from __future__ import annotations

import os

from lexls.compiler.cache import tables_for, tables_for_text
from lexls.errors import SpecError
from lexls.machine.tables import Tables
from lexls.native import compiled
from lexls.scanner.diagnostics import Diagnostic, diagnose
from lexls.scanner.relexer import Change, Relexer
from lexls.scanner.scan import Scan, Scanned, checked_text
from lexls.scanner.tokens import Token, tokens_between

__all__ = [
    "Change",
    "Diagnostic",
    "Document",
    "Lexer",
    "Scan",
    "SpecError",
    "Token",
    "compile",
    "load",
]


def load(spec: str | os.PathLike[str]) -> Lexer:
    """The lexer for a path, or for the name of an installed or bundled grammar."""
    return Lexer(tables_for(os.fspath(spec)))


def compile(spec_text: str) -> Lexer:
    """The lexer for the text of a spec. Its imports are relative to the working directory."""
    return Lexer(tables_for_text(spec_text))


class Lexer:
    """A compiled spec, from `load` or `compile`. It never changes, so threads can share it."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables

    def __repr__(self) -> str:
        return f"<lexls.Lexer {self.name!r}>"

    @property
    def name(self) -> str:
        return self._tables.name

    @property
    def native(self) -> bool:
        """Whether the C runtime is in use."""
        return compiled is not None

    def scan(self, text: str) -> Scan:
        return Scan(Scanned(self._tables, checked_text(text)))

    def open(self, text: str) -> Document:
        return Document(Relexer(self._tables, checked_text(text)))


class Document:
    """A text whose tokens and diagnostics follow its edits."""

    def __init__(self, relexer: Relexer) -> None:
        self._relexer = relexer

    @property
    def text(self) -> str:
        return "".join(self._relexer.rope.chunks)

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return diagnose(self._relexer.store, self._relexer.rope.read)

    def tokens(self, start: int = 0, end: int | None = None) -> list[Token]:
        """The tokens that overlap a range; by default, all of them."""
        rope = self._relexer.rope
        start = max(0, min(start, len(rope)))
        end = len(rope) if end is None else max(start, min(end, len(rope)))
        return list(tokens_between(self._relexer.store, rope.read, start, end))

    def edit(self, start: int, end: int, text: str) -> Change:
        """Replace a range with `text`. A range outside the text raises ValueError."""
        return self._relexer.edit(start, end, checked_text(text))
