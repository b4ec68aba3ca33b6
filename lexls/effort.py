"""Bounds the work of reading a spec and of expanding its patterns, whatever its dialect.

A small file can ask for a great deal, in too many ways to give each a limit of its own. So the
costly steps say what they spend, in units of about 0.1 microseconds, and one meter adds it up.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from lexls import limits
from lexls.errors import Location, SpecError, spec_error

_T = TypeVar("_T")


@dataclass
class _Meter:
    blamed: Location
    left: int
    has_refunded: bool = False


class _Spent(BaseException):
    """No reader may take this for one more mistake to report, and read on."""


_meter: ContextVar[_Meter | None] = ContextVar("meter", default=None)


@contextmanager
def metered(start: Location) -> Iterator[None]:
    """Raises SpecError, at the place last blamed, if too much is spent inside."""
    meter = _Meter(start, limits.READING_WORK)
    token = _meter.set(meter)
    try:
        yield
    except _Spent:
        hint = "shorten its word lists, or give large classes a name and use that"
        message = "by this point the spec has taken too much work to read"
        raise spec_error(meter.blamed, message, hint) from None
    finally:
        _meter.reset(token)


def attempt(first: Callable[[], _T], second: Callable[[], _T], may_retry: Callable[[], bool]) -> _T:
    """If `first` fails, `second` may be tried. Once in a spec, the work in vain is not counted."""
    meter = _meter.get()
    left = meter.left if meter else 0
    try:
        return first()
    except (SpecError, _Spent):
        if not may_retry():
            raise
    if meter and not meter.has_refunded:
        meter.left, meter.has_refunded = left, True
    return second()


def blame(location: Location) -> None:
    if meter := _meter.get():
        meter.blamed = location


def spent() -> int:
    return limits.READING_WORK - meter.left if (meter := _meter.get()) else 0


def spend(work: int) -> None:
    if meter := _meter.get():
        meter.left -= work
        if meter.left < 0:
            raise _Spent
