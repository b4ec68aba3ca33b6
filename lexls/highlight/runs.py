"""A text as Pygments' token types and lexemes, a stretch at a time."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import TypeVar

from pygments.token import _TokenType, string_to_tokentype

from lexls.limits import check_size
from lexls.machine.tables import Tables
from lexls.native import fastest
from lexls.roles import Styles
from lexls.scanner.runtime import Scanner

Label = TypeVar("Label")
_RUN_LENGTH = 16384


def runs(
    tables: Tables, text: str, stack: Sequence[str] = ()
) -> Iterator[tuple[list[_TokenType], list[str]]]:
    check_size(len(text))
    text = str.__str__(text)  # docutils passes a subclass
    scanner = Scanner(tables)
    state = 0
    if stack:
        from lexls.highlight.stacks import saved_state

        state = scanner.restore_state(saved_state(tables, stack))
    scanner.load(text, 0, True, 0, state)
    styles = Styles(tables.facts)
    type_of = cache(lambda role: string_to_tokentype(styles.of(tables.strings[role]).pygments))
    types: list[_TokenType] = []
    while not scanner.finished:
        start = scanner.offset
        segment = scanner.advance(start + _RUN_LENGTH)
        types += [type_of(role) for role, *_ in scanner.kinds(len(types))]
        yield lexemes(text, start, segment.ends, segment.kinds, types)


@fastest
def lexemes(
    text: str, base: int, ends: Sequence[int], kinds: Sequence[int], labels: list[Label]
) -> tuple[list[Label], list[str]]:
    """The label and the text of each token, in a segment at `base`, that has any text."""
    chosen, texts, left = [], [], base
    for end, kind in zip(ends, kinds, strict=True):
        if (right := base + end) > left:
            chosen.append(labels[kind])
            texts.append(text[left:right])
            left = right
    return chosen, texts
