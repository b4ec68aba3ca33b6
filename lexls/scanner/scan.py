"""One scan of a text that will not be edited."""

from __future__ import annotations

from collections.abc import Iterator

from lexls.scanner.diagnostics import Diagnostic, diagnose
from lexls.scanner.scanner import Scanner, check_size
from lexls.scanner.store import TokenStore
from lexls.scanner.tables import Tables
from lexls.scanner.tokens import Token, tokens_between

_SEGMENT_LENGTH = 49152  # small enough for a window and its tokens to stay in the CPU's cache


class Scanned:
    def __init__(self, tables: Tables, text: str) -> None:
        check_size(len(text))
        self.text = text
        self.read = lambda start, end: text[start:end]
        scanner = Scanner(tables)
        scanner.seek(self.read, len(text), 0, 0)
        self.store = TokenStore(scanner.machine, scanner.finish(_SEGMENT_LENGTH))
        self.count = sum(len(segment.ends) for segment in self.store.segments) - scanner.hidden
        self.steps = scanner.steps

    def tokens(self) -> Iterator[Token]:
        return tokens_between(self.store, self.read, 0, len(self.text))

    def diagnostics(self, limit: int | None = None) -> list[Diagnostic]:
        return diagnose(self.store, self.read, limit)
