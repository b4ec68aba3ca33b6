"""A runtime's kinds of token, with their indices looked up in the tables."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from lexls.machine.tables import Tables
from lexls.scanner.runtime import Scanner


class Kind(NamedTuple):
    """All that is known of a token but its place. The C extension reads the first five."""

    role: str
    name: str | None
    state: str
    rule: int | None
    namer: Callable[[str], str] | None  # for a name that holds the lexeme
    path: str | None  # of the file that holds the rule
    reports: tuple[int, ...]
    pieces: int  # how many tokens, from this one on, came from one match
    glued: bool  # scanning cannot restart between this token and the next


def new_kinds(tables: Tables, scanner: Scanner, known: int) -> list[Kind]:
    """Those that the scanner has met since it had `known` of them."""
    kinds, strings = [], tables.strings
    for role, name, mode, rule, *rest in scanner.kinds(known):
        source, line = tables.rules[rule]
        state, path = strings[tables.modes[mode].name], tables.source(source) if rule else None
        label = strings[name] or None
        kinds.append(Kind(strings[role], label, state, line or None, _namer(label), path, *rest))  # type: ignore[arg-type]
    return kinds


def _namer(name: str | None) -> Callable[[str], str] | None:
    if name is None or not ("{text}" in name or "{TEXT}" in name):
        return None
    whole: dict[str, Callable[[str], str]] = {"{text}": str, "{TEXT}": str.upper}
    return whole.get(name) or partial(fill_name, name)


def fill_name(template: str, lexeme: str) -> str:
    return lexeme.join(part.replace("{TEXT}", lexeme.upper()) for part in template.split("{text}"))
