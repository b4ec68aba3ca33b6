"""Finds the keyword tables in a program, however they are filled."""

from collections.abc import Iterator

from lexls.dialects.host import code

WordTable = dict[str, code.Node | None]  # None: the word is listed with no value

_FILLERS = {"put", "add", "replace", "insert", "emplace", "putIfAbsent", "addAll"}


def word_tables(program: code.Program) -> dict[str, WordTable]:
    tables: dict[str, WordTable] = {}
    for name, declaration in program.variables.items():
        value = declaration.value or code.Node()
        if not isinstance(value, code.Literal):
            tables[name] = dict(_entries(value)) or _listed_elsewhere(value, tables)
    bodies = {name: overloads[0].body for name, overloads in program.functions.items()}
    fills = {name: _filled_tables(body, program) for name, body in bodies.items()}
    for body in [*program.statements, *bodies.values()]:
        for statement in _statements(body):
            filled = _filled_tables(statement, program)
            filled.update(*(fills.get(name, ()) for name in _names(statement)))
            for name in filled:
                entries = dict(_entries(statement)) or _listed_elsewhere(statement, tables)
                tables.setdefault(name, {}).update(entries)
    return {name: table for name, table in tables.items() if len(table) > 1}


def _statements(node: code.Node) -> Iterator[code.Node]:
    if isinstance(node, code.Block):
        for item in node.items:
            yield from _statements(item)
    else:
        yield node


def _names(node: code.Node) -> list[str]:
    return [part.name for part in node.walk() if isinstance(part, code.Name)]


def _listed_elsewhere(node: code.Node, tables: dict[str, WordTable]) -> WordTable:
    return next((dict(tables[name]) for name in _names(node) if tables.get(name)), {})


def _filled_tables(node: code.Node, program: code.Program) -> set[str]:
    filled = set()
    for part in node.walk():
        match part:
            case code.Call(code.Member(table, method)) | code.Call(code.Name(method), [table, *_]):
                if method in _FILLERS:
                    filled.add(code.name_of(table))
            case code.Assign(code.Index(table, code.Literal(str()))):
                filled.add(code.name_of(table))
    return {name for name in filled if name and name in program.variables}


def _entries(node: code.Node) -> Iterator[tuple[str, code.Node | None]]:
    for part in node.walk():
        match part:
            case code.Assign(code.Index(_, code.Literal(str(word))), value):
                yield word, value
            case code.Call(code.Member(_, "put"), [code.Literal(str(word)), value]):
                yield word, value
            case code.Items(row) | code.Call(_, row):
                yield from _row_entries(row)


def _row_entries(row: tuple[code.Node, ...]) -> Iterator[tuple[str, code.Node | None]]:
    """Each word in a row, with the value that follows it, or else the one before it."""
    words = {
        index: item.value
        for index, item in enumerate(row)
        if isinstance(item, code.Literal) and isinstance(item.value, str)
    }
    for index, word in words.items():
        beside = (row[i] for i in (index + 1, index - 1) if 0 <= i < len(row) and i not in words)
        is_in_plain_list = index - 1 in words or index + 1 in words
        yield word, None if is_in_plain_list else next(beside, None)
