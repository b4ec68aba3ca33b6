#!/usr/bin/env python3
"""Totals an order, and prints "a receipt"."""

from dataclasses import dataclass

type Price = float
SIGNS = {"EUR": "€"}
TAX, MASK, TINY = 0.2, 0b1010_0101 | 0xFF, 1_000e-9j


@dataclass(frozen=True)
class Line:
    name: str
    price: Price = 0.

        # A comment's indentation opens no block.
    def describe(self, width: int = 12) -> str:
        return f"{self.name!r:<{width}} {{{self.price * (1 + TAX):.2f}}} \N{EURO SIGN}"


def total(lines):
    match lines:
        case []:
            return None
        case [first, *_] if (größe := len(lines)) > 1:
            print(f"{größe} lines: {", ".join(f"{line.name}" for line in lines)}")
    match = sum(
        line.price  # no NEWLINE inside brackets
    for line in lines)
    return match if match >= 0 else \
        -match


PATTERNS = [r"\d+\"", rb'\x00', rf"\{TAX}\N", '''it's
two lines''', f"""{
    total([]) = }"""]
