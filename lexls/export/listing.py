"""The tables' words as lines for generated code, with each rule quoted beside its program."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from lexls.errors import Source
from lexls.machine.instructions import Op, operation_names
from lexls.machine.tables import SECTIONS, Tables
from lexls.printing import printable

_LONGEST_QUOTE = 88


class Line(NamedTuple):
    words: tuple[int, ...]
    comment: str = ""


def listing(tables: Tables, sources: Mapping[str, Source]) -> Iterator[Line]:
    """`sources` holds the spec's files, by absolute path."""
    for name, fields in SECTIONS.items():
        section, width = tables.sections[name], tables.settings.width
        yield Line((), f"{name}: {', '.join(fields)}" if len(fields) > 1 else name)
        yield Line((len(section),), "words in this section")
        if name == "code":
            yield from _programs(tables, sources)
        elif name == "moves":
            yield from (
                Line(tuple(section[at : at + width])) for at in range(0, len(section), width)
            )
        elif name in ("modes", "reports"):
            yield from (
                Line(record, _shown(tables, name, record)) for record in tables.records(name)
            )
        elif section:
            yield Line(tuple(section))


def wrapped(items: Iterable[str], width: int) -> Iterator[str]:
    line = ""
    for item in items:
        if line and len(line) + len(item) >= width:
            yield line
            line = ""
        line += " " * bool(line) + item
    yield line


def _shown(tables: Tables, section: str, record: tuple[int, ...]) -> str:
    return _cut(tables.strings[record[0 if section == "modes" else 1]], _LONGEST_QUOTE // 2)


def _programs(tables: Tables, sources: Mapping[str, Source]) -> Iterator[Line]:
    operations = operation_names()
    rules = {clause.program: clause.rule for clause in tables.clauses}
    for index, instruction in enumerate(tables.code):
        if rule := rules.get(index):
            source, line = tables.rules[rule]
            yield Line((), _quoted_rule(tables.source(source), line, sources))
        names = (
            [tables.strings[string] for string in instruction[2:4]]
            if instruction.op == Op.STYLE
            else []
        )
        yield Line(
            instruction, _cut(" ".join([operations[instruction.op], *filter(None, names)]), 60)
        )


def _quoted_rule(path: str, line: int, sources: Mapping[str, Source]) -> str:
    comment = f"{os.path.basename(path)}:{line}"
    if source := sources.get(path):
        start, end = source.line_span(line)
        comment += ": " + " ".join(source.text[start : min(end, start + 400)].split())
    return _cut(comment, _LONGEST_QUOTE)


def _cut(text: str, length: int) -> str:
    text = printable(text)
    return text.rstrip() if len(text) <= length else text[: length - 3] + "..."
