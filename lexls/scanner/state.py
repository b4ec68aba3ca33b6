"""The scanner's state between tokens, interned so that it is one integer at any depth."""

from collections.abc import Hashable, Iterable
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T", bound=Hashable)


class Interner(Generic[T]):
    """Gives equal values equal numbers."""

    def __init__(self, first: Iterable[T]) -> None:
        self.values = list(first)
        self._numbers = {value: number for number, value in enumerate(self.values)}

    def number(self, value: T) -> int:
        number = self._numbers.setdefault(value, len(self.values))
        if number == len(self.values):
            self.values.append(value)
        return number


class State(NamedTuple):
    """Positions are no part of it, or re-lexing would never meet an equal state."""

    mode: int
    variables: tuple[int, ...] = ()
    indents: int = 0  # an `Indentation`
    below: int | None = None  # the state that `pop` returns to, less its variables and indents
    depth: int = 0  # pushes and embedded regions
    delimiter: str = ""
    outer: int | None = None  # inside an embedded region: the state that waits for its closer


class Indentation(NamedTuple):
    width: int = 0
    below: int = 0
