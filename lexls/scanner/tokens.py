"""Token objects, made from the stored arrays only when someone asks for them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from lexls.scanner.store import TokenStore


class Token(NamedTuple):
    start: int
    end: int
    text: str
    role: str
    name: str | None
    state: str
    rule: int | None


def tokens_between(
    store: TokenStore, read: Callable[[int, int], str], start: int, end: int
) -> Iterator[Token]:
    """The tokens that overlap a range, and the named ones of no length that stand in it."""
    kinds, length = store.machine.kinds.values, store.starts[-1]
    for base, segment, first, last in store.runs(start, end):
        left = origin = base + segment.start_of(first)
        text = read(origin, base + segment.ends[last - 1])
        for offset, number in zip(segment.ends[first:last], segment.kinds[first:last], strict=True):
            right, kind = base + offset, kinds[number]
            name = kind.name
            if left < right:
                wanted = left < end and start < right
            else:
                wanted = name is not None and (start <= left < end or left == end == length)
            if wanted:
                lexeme = text[left - origin : right - origin]
                if name and "{" in name:
                    name = _fill(name, lexeme)
                yield Token(left, right, lexeme, kind.role, name, kind.state, kind.rule)
            left = right


def _fill(template: str, lexeme: str) -> str:
    return lexeme.join(part.replace("{TEXT}", lexeme.upper()) for part in template.split("{text}"))
