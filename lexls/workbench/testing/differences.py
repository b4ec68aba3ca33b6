"""Says where an example's tokens leave its golden file."""

from difflib import unified_diff
from itertools import islice

from lexls.errors import Problem
from lexls.workbench.testing.assertions import Example
from lexls.workbench.testing.golden import GoldenEntry, Placed
from lexls.workbench.wording import one_line

_COMPARED = 300  # entries from the first difference on, since comparing is quadratic
_SHOWN = 30
_CONTEXT = 2


def difference(
    example: Example, expected: list[GoldenEntry], placed: list[Placed], golden: str
) -> tuple[Problem, list[str]] | None:
    """The first place that differs, and the start of a diff."""
    actual = [each.entry for each in placed]
    if actual == expected:
        return None
    pairs = enumerate(zip(expected, actual, strict=False))
    first = next((i for i, (old, new) in pairs if old != new), min(len(expected), len(actual)))
    end = len(example.text)
    place = example.at(*placed[first][1:]) if first < len(placed) else example.at(end, end)
    window = slice(max(0, first - _CONTEXT), first + _COMPARED)
    old, new = ([str(entry) for entry in side[window]] for side in (expected, actual))
    changes = islice(unified_diff(old, new, lineterm="", n=_CONTEXT), 3, 4 + _SHOWN)
    lines = ["..." if c.startswith("@@") else f"{c[0]} {one_line(c[1:], 120)}" for c in changes]
    lines[_SHOWN:] = ["..."] * (len(lines) > _SHOWN)
    hint = "if the new tokens (+) are right, run again with --update"
    return Problem(place, f"the tokens differ from {golden}", hint), lines
