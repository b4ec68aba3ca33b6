"""Writes a lexer as one Python module that needs only the standard library."""

import os
from array import array
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import groupby
from typing import Any

import lexls
from lexls.errors import Source, printable
from lexls.export.amalgamation import Amalgamation, amalgamate
from lexls.export.modules import Name
from lexls.scanner.tables import Clause, Tables

_FRONT = "lexls.export.standalone"
_WIDTH = 100
_HEADER = '''"""A lexer for {name}, exported by lexls {version}. It needs only Python 3.11 or later.

    tokenize(text)    the tokens for a parser; raises LexError
    scan(text)        every token, and the diagnostics

These come first, then the scanner, then the tables. To change the lexer, change its spec and run
`lexls export python` again.
"""

'''


def python_module(tables: Tables, sources: Mapping[str, Source]) -> str:
    """`sources` holds the spec's files, by absolute path, to quote each rule beside its data."""
    code = _code(frozenset(_name_of(type(record)) for record in _records(tables)))
    name = printable(tables.name).replace("\\", "\\\\").replace('"', '\\"')
    data = _TableWriter(tables, code.names, sources).lines()
    header = _HEADER.format(name=name, version=lexls.__version__)
    return header + code.text + "\n\n" + "\n".join(data) + "\n"


@cache
def _code(record_types: frozenset[Name]) -> Amalgamation:
    return amalgamate(_FRONT, [Name(_FRONT, "_numbers"), *sorted(record_types)])


class _TableWriter:
    """Goes by the types of the values, so that the tables can gain fields without it."""

    def __init__(
        self, tables: Tables, names: Mapping[Name, str], sources: Mapping[str, Source]
    ) -> None:
        self._tables, self._names, self._sources = tables, names, sources

    def lines(self) -> Iterator[str]:
        yield f"TABLES = {self._names[_name_of(Tables)]}("
        for field, value in self._tables._asdict().items():
            if isinstance(value, array):
                yield f'    {field}=_numbers("{value.typecode}", """'
                yield from (f"        {line}" for line in self._array(value))
                yield '    """),'
            elif isinstance(value, tuple) and value:
                yield f"    {field}=("
                yield from (f"        {line}" for line in self._items(value))
                yield "    ),"
            else:
                yield f"    {field}={self._value(value)},"
        yield ")"

    def _items(self, items: tuple[Any, ...]) -> Iterator[str]:
        if not any(map(_is_record, items)):
            yield from _filled(f"{self._value(item)}," for item in items)
            return
        for item in items:
            if isinstance(item, Clause):
                yield self._quoted_rule(item)
            first, *rest = _filled([*self._fields(item, ",")], len(type(item).__name__) + 4)
            lines = [f"{self._names[_name_of(type(item))]}({first}", *(f"    {r}" for r in rest)]
            yield from (*lines[:-1], lines[-1][:-1] + "),")

    def _quoted_rule(self, clause: Clause) -> str:
        comment = f"{os.path.basename(clause.path)}:{clause.line}"
        if source := self._sources.get(os.path.abspath(clause.path)):
            start, end = source.line_span(clause.line)
            comment += ": " + " ".join(source.text[start : min(end, start + 400)].split())
        comment = printable(comment)
        return "# " + (comment if len(comment) <= _WIDTH - 10 else comment[: _WIDTH - 13] + "...")

    def _value(self, value: Any) -> str:
        if _is_record(value):
            return f"{self._names[_name_of(type(value))]}({', '.join(self._fields(value))})"
        if isinstance(value, tuple):
            return f"({', '.join(map(self._value, value))}{',' * (len(value) == 1)})"
        if isinstance(value, list):
            return f"[{', '.join(map(self._value, value))}]"
        return repr(value)

    def _fields(self, record: Any, end: str = "") -> Iterator[str]:
        for field, value in record._asdict().items():
            if field == "path" and value:  # the module says nothing of the machine that wrote it
                value = os.path.basename(value)
            if field not in record._field_defaults or value != record._field_defaults[field]:
                yield f"{field}={self._value(value)}{end}"

    def _array(self, values: "array[int]") -> Iterator[str]:
        """An automaton's rows each start a line."""
        is_automaton = len(values) == len(self._tables.moves)
        step = self._tables.width if is_automaton else len(values) or 1
        for start in range(0, len(values), step):
            runs = ((value, len(list(run))) for value, run in groupby(values[start : start + step]))
            first, *rest = _filled(f"{v}*{count}" if count > 1 else str(v) for v, count in runs)
            yield from (first, *("  " * is_automaton + line for line in rest))


def _filled(words: Iterable[str], indent: int = 2) -> list[str]:
    lines: list[str] = []
    for word in words:
        if lines and 8 + indent + len(lines[-1]) + len(word) < _WIDTH:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _records(value: Any) -> Iterator[Any]:
    if _is_record(value):
        yield value
    if isinstance(value, tuple):
        for item in value:
            yield from _records(item)


def _is_record(value: object) -> bool:
    return isinstance(value, tuple) and hasattr(value, "_fields")


def _name_of(record_type: type) -> Name:
    return Name(record_type.__module__, record_type.__name__)
