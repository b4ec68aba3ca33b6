"""Reads identifiers as English: `UnterminatedString`, `T_BAD_CHAR`, `yy_error`."""

import re
from functools import lru_cache

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")


@lru_cache(maxsize=4096)
def words_in(identifier: str) -> tuple[str, ...]:
    return tuple(word.lower() for word in _WORD.findall(identifier[:200]))


def mentions(identifier: str | None, pattern: str) -> bool:
    """Whether one of the words of `identifier` is, in full, a match of `pattern`."""
    return any(re.fullmatch(pattern, word) for word in words_in(identifier or ""))
