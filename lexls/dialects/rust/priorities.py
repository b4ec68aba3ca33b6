"""Which of two logos patterns wins a text that both match."""

from __future__ import annotations

from typing import NamedTuple

from lexls.automata import regex as rx


class Priority(NamedTuple):
    """A tie does not compile, so a file that has one by today's count is meant for the old."""

    current: int
    before_0_14: int

    def as_of_old(self) -> Priority:
        return Priority(self.before_0_14, self.current)


def priority_of(pattern: rx.Regex) -> Priority:
    return Priority(_weight(pattern, class_weight=2), _weight(pattern, class_weight=1))


def _weight(pattern: rx.Regex, class_weight: int) -> int:
    """That of its shortest match."""
    weights = [_weight(child, class_weight) for child in pattern.children()]
    match pattern:
        case rx.Chars(members, spelling):
            return class_weight if spelling or len(members) > 1 else 2
        case rx.Repeat(_, least):
            return least * weights[0]
        case rx.Choice():
            return min(weights)
    return sum(weights)
