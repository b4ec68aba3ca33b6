"""Where one file of a spec declares and uses names, as the spec's own parser reads them."""

from __future__ import annotations

import re
from collections.abc import Generator
from contextlib import suppress
from typing import NamedTuple

from lexls.errors import Location, Problem, Source, SpecError
from lexls.spec.native.cursor import DEFINITION, STATE, Mention

_NAME = re.compile(r"[^\W\d][\w'-]*")
# Reading another dialect takes a compile. These find its names well enough to leave them alone.
_IN_FLEX = {
    DEFINITION: re.compile(rf"\{{({_NAME.pattern})\}}"),
    STATE: re.compile(r"^[ \t]*+%[sx][a-z]*+[ \t]([\w \t,]*)", re.MULTILINE | re.IGNORECASE),
}
_IN_OCAMLLEX = {
    DEFINITION: re.compile(rf"^let[ \t]+({_NAME.pattern})[ \t]*=", re.MULTILINE),
    STATE: re.compile(rf"^(?:rule|and)[ \t]+({_NAME.pattern})", re.MULTILINE),
}
_IN_ANTLR = {
    DEFINITION: re.compile(r"^(?:fragment\s++)?([A-Z]\w*+)\s*+:", re.MULTILINE),
    STATE: re.compile(r"^[ \t]*+mode[ \t]++(\w+)", re.MULTILINE),
}
_IN_DIALECT = {"ocamllex": _IN_OCAMLLEX, "antlr": _IN_ANTLR}


class Item(NamedTuple):
    """A directive, a definition or a rule, with its mentions in order."""

    mentions: tuple[Mention, ...]
    is_rule: bool = False

    @property
    def defines(self) -> str | None:
        name, kinds, declares = self.mentions[0]
        return name.text if declares and kinds == (DEFINITION,) else None


class FileMentions(NamedTuple):
    source: Source
    items: list[Item]
    is_native: bool = True
    problem: Problem | None = None  # the first; what follows one on its line has not been read


def find_mentions(source: Source, is_spec: bool) -> Generator[None, None, FileMentions]:
    """Pauses after each item. `is_spec` says that it is native, whatever its name and text."""
    from lexls.compiler.loader import dialect_of  # most sessions never need the compiler
    from lexls.spec.native.parser import Parser

    if not is_spec and (dialect := dialect_of(source)):
        return _in_other_dialect(source, _IN_DIALECT.get(dialect, _IN_FLEX))
    parser, items, known = Parser(source), list[Item](), 0
    with suppress(SpecError):
        for _ in parser.items():
            if fresh := parser.cursor.mentions[known:]:
                items.append(Item(tuple(fresh), fresh[0].location.start > parser.rules_start))
                known += len(fresh)
            yield
    # One at the very end, such as a lack of rules, hides no name.
    problems = (each for each in parser.problems if each.location.start < len(source.text))
    return FileMentions(source, items, problem=next(problems, None))


def _in_other_dialect(source: Source, patterns: dict[str, re.Pattern[str]]) -> FileMentions:
    items = [
        Item((Mention(Location(source, *name.span()), (kind,), declares=kind == STATE),))
        for kind, pattern in patterns.items()
        for found in pattern.finditer(source.text)
        for name in _NAME.finditer(source.text, *found.span(1))
    ]
    return FileMentions(source, items, is_native=False)
