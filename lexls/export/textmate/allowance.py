"""Bounds the work of a whole export, which ends in an error, and that of one pattern."""

from lexls import limits
from lexls.automata.budget import Budget, TooComplexError


class TooLargeError(Exception):
    """Nothing that handles one pattern's TooComplexError may go on after this."""


class Total(Budget):
    def __init__(self) -> None:
        self._left = limits.TEXTMATE_WORK

    def spend(self, work: int) -> None:
        self._left -= work
        if self._left < 0:
            raise TooLargeError


class Allowance(Budget):
    """For one pattern."""

    def __init__(self, total: Budget) -> None:
        self._total, self._left = total, limits.TEXTMATE_WORK // 400

    def spend(self, work: int) -> None:
        self._total.spend(work)
        self._left -= work
        if self._left < 0:
            raise TooComplexError("too much work for one pattern")
