"""What a spec tells its hosts and no runtime reads: its names, files, marks and styles."""

from collections.abc import Iterable
from typing import NamedTuple

ALIAS, GLOB, FIRST_LINE = "aliases", "files", "firstline"
COMMENT, BRACKETS, QUOTES = "comment", "brackets", "quotes"
STYLE = "style"
MARKS = (COMMENT, BRACKETS, QUOTES)


class Fact(NamedTuple):
    """Its topic is the directive that states it.

    A mark has an opener and a closer. A line comment has no closer, and `none` has neither.
    A style has a role, a column of `lexls.roles.Style` or `like`, and a value.
    """

    topic: str
    first: str = ""
    second: str = ""
    third: str = ""


def stated_marks(facts: Iterable[Fact], topic: str) -> list[tuple[str, str]] | None:
    """Openers with their closers; None if the spec leaves them to be worked out."""
    stated = [fact for fact in facts if fact.topic == topic]
    return [(fact.first, fact.second) for fact in stated if fact.first] if stated else None


def stated_first_lines(facts: Iterable[Fact]) -> tuple[str, ...]:
    return tuple(fact.first for fact in facts if fact.topic == FIRST_LINE)


def inherited(own: Iterable[Fact], imported: Iterable[Fact]) -> tuple[Fact, ...]:
    """`own`, then the styles and marks of an import that it does not state again."""

    def subject(fact: Fact) -> tuple[str, str]:
        return fact.topic, fact.first if fact.topic == STYLE else ""

    own = tuple(own)
    stated = set(map(subject, own))
    return (*own, *(f for f in imported if f.topic in (*MARKS, STYLE) and subject(f) not in stated))
