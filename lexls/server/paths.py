"""Where files lie from each other, by their paths or else through links."""

import os
from collections.abc import Callable
from functools import cache
from itertools import takewhile
from operator import eq


class Paths:
    """Looks at each folder's links once."""

    def __init__(self) -> None:
        self._real: Callable[[str], str] = cache(os.path.realpath)

    def innermost(self, folders: list[str], path: str) -> str | None:
        """The one of some folders that holds a file most closely."""
        folder = os.path.dirname(path)
        homes = [home for home in folders if _is_within(folder, home)] or [
            home for home in folders if _is_within(self._real(folder), self._real(home))
        ]
        return max(homes, key=len, default=None)

    def distance(self, start: str, end: str) -> tuple[int, int]:
        """How many folders up, and then how many down, lead from one file to another."""
        here, there = os.path.dirname(start), os.path.dirname(end)
        return min(_steps(here, there), _steps(self._real(here), self._real(there)))


def _is_within(folder: str, outer: str) -> bool:
    return os.path.normcase(os.path.join(folder, "")).startswith(
        os.path.normcase(os.path.join(outer, ""))
    )


def _steps(start: str, end: str) -> tuple[int, int]:
    here, there = start.rstrip(os.sep).split(os.sep), end.rstrip(os.sep).split(os.sep)
    shared = sum(1 for _ in takewhile(bool, map(eq, here, there)))
    return len(here) - shared, len(there) - shared
