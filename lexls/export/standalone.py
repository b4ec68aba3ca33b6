"""What this module offers. Every other name in it may change with the next export."""

# ruff: noqa: F821 (only an export gives TABLES a value)

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lexls.lines import LineTable
from lexls.machine.tables import Tables
from lexls.scanner.diagnostics import Diagnostic
from lexls.scanner.scan import Scan, Scanned, checked_text
from lexls.scanner.tokens import Token

__all__ = ["Diagnostic", "LexError", "ParserToken", "Scan", "Token", "scan", "tokenize"]

TABLES: Tables  # at the end of the module


class ParserToken(NamedTuple):
    name: str | None  # what the rule gives with `as`
    text: str
    role: str
    start: int
    end: int
    line: int  # from 1
    column: int  # from 1


class LexError(ValueError):
    """The first lexical error in a text."""

    def __init__(self, message: str, line: int, column: int) -> None:
        super().__init__(message, line, column)
        self.message, self.line, self.column = message, line, column

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.message}"


def scan(text: str) -> Scan:
    """All the tokens, which tile the text, and its `diagnostics`. Bad text raises nothing."""
    return Scan(Scanned(TABLES, checked_text(text)))


def tokenize(text: str) -> Iterator[ParserToken]:
    """The tokens for a parser: all but whitespace and comments that have no name.

    Raises LexError, before it gives any, if the text has an error.
    """
    scanned, source = scan(text), LineTable(text)
    for diagnostic in scanned.diagnostics:
        if diagnostic.severity == "error":
            raise LexError(diagnostic.message, *source.position(diagnostic.start))
    return (
        ParserToken(t.name, t.text, t.role, t.start, t.end, *source.position(t.start))
        for t in scanned
        if t.name is not None or t.role.partition(".")[0] not in ("whitespace", "comment")
    )


def _numbers(lines: Iterable[str]) -> array[int]:
    """An array from its text, in which `7*3` is `7 7 7`."""
    numbers = array("i")
    for item in " ".join(lines).split():
        value, _, count = item.partition("*")
        numbers.extend([int(value)] * int(count or 1))
    return numbers
