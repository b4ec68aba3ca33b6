"""One scan of a text that will not be edited."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from lexls.limits import check_size
from lexls.machine.tables import Tables
from lexls.scanner.diagnostics import Diagnostic, diagnose
from lexls.scanner.runtime import Scanner
from lexls.scanner.store import TokenStore
from lexls.scanner.tokens import Token, tokens_between


class Scanned:
    def __init__(self, tables: Tables, text: str) -> None:
        check_size(len(text))
        self.text = text
        self.read = lambda start, end: text[start:end]
        scanner = Scanner(tables)
        scanner.load(text, 0, True, 0, 0)
        segment = scanner.finish()
        self.count, self.steps = len(segment.ends) - scanner.hidden, scanner.steps
        scanner.load("", 0, True, 0, 0)  # it is kept only for its kinds and states
        self.store = TokenStore(tables, scanner, [segment])

    def tokens(self) -> Iterator[Token]:
        return tokens_between(self.store, self.read, 0, len(self.text))

    def diagnostics(self, limit: int | None = None) -> list[Diagnostic]:
        return diagnose(self.store, self.read, limit)


class Scan:
    """The tokens and diagnostics of one text."""

    def __init__(self, scanned: Scanned) -> None:
        self._scanned = scanned

    def __len__(self) -> int:
        return self._scanned.count

    def __iter__(self) -> Iterator[Token]:
        return self._scanned.tokens()

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        return self._scanned.diagnostics()


def checked_text(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"the text must be a str, not {type(text).__name__}")
    return str.__str__(text)  # a subclass could slice or count in its own way
