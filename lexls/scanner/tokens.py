"""Token objects, made from the stored arrays only when someone asks for them."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from lexls.native import fastest
from lexls.scanner.kinds import Kind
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
    kinds, runs = store.kinds, []
    for base, segment, first, last in store.runs(start, end):
        if base + segment.start_of(first) < start == base + segment.ends[first]:
            first += 1
        if end < store.starts[-1]:  # only at the end of the text can a token stand at `end`
            last = min(last, bisect_left(segment.ends, end - base) + (base < end))
        if first < last:
            origin = base + segment.start_of(first)
            text = read(origin, base + segment.ends[last - 1])
            ends, numbers = segment.ends[first:last], segment.kinds[first:last]
            runs.append(make_tokens(Token, text, origin, base, ends, numbers, kinds))
    return runs[0] if len(runs) == 1 else chain.from_iterable(runs)


@fastest
def make_tokens(
    token: type[Token],
    text: str,
    origin: int,
    base: int,
    ends: Sequence[int],
    numbers: Sequence[int],
    kinds: list[Kind],
) -> Iterator[Token]:
    """The first token starts `text`, at `origin`. `ends` count from `base`."""
    left = origin
    for end, number in zip(ends, numbers, strict=True):
        right, (role, name, state, rule, namer) = base + end, kinds[number][:5]
        if left < right or name is not None:
            lexeme = text[left - origin : right - origin]
            yield token(left, right, lexeme, role, namer(lexeme) if namer else name, state, rule)
        left = right
