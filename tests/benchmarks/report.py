"""Timing, and the table of results."""

import gc
import shutil
import time
from typing import NamedTuple


class Unavailable(Exception):
    """A peer or a text is not on this machine."""


class Result(NamedTuple):
    measure: str
    ratio: float
    must: float | None = None
    aim: float | None = None
    detail: str = ""
    lower_is_better: bool = False

    def reaches(self, target):
        return self.ratio <= target if self.lower_is_better else self.ratio >= target

    def __str__(self):
        sign = "<=" if self.lower_is_better else ">="
        targets = [
            f"{name} {sign} {target:g} {'met' if self.reaches(target) else 'MISSED'}"
            for name, target in (("must", self.must), ("aim", self.aim))
            if target is not None
        ]
        return f"{self.measure:<58} {self.ratio:8.2f}x  {', '.join(targets):<40} {self.detail}"


def tool(name):
    if not (path := shutil.which(name)):
        raise Unavailable(f"{name} is not installed")
    return path


def best(*functions, rounds=9):
    """The least time that each function takes. They take turns, so that noise hits all alike."""
    times = [[] for _ in functions]
    for _ in range(rounds):
        for function, taken in zip(functions, times, strict=True):
            gc.collect()
            start = time.perf_counter()
            result = function()
            taken.append(time.perf_counter() - start)
            del result
    return [min(taken) for taken in times]


def speed(text, seconds):
    return f"{len(text) / seconds / 1e6:.3g} M chars/s"
