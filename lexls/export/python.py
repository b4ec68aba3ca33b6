"""Writes a lexer as one Python module that needs only the standard library.

The module is the Python runtime and the host code around it, file after file as they stand. Only
their imports are gathered at the top, so no two of these files may define the same name.
"""

import ast
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import groupby
from pathlib import Path

import lexls
from lexls.errors import Source
from lexls.export.listing import listing, wrapped
from lexls.machine.tables import Tables
from lexls.printing import printable

# Each uses only those before it, but the first, which is what a reader should see first.
FILES = (
    "export/standalone.py",
    *("limits.py", "lines.py", "printing.py", "profile.py"),
    *(f"machine/{name}.py" for name in ("instructions", "tables", "records")),
    *(f"machine/python/{name}.py" for name in ("text", "state", "saving", "submatch")),
    *(f"machine/python/{name}.py" for name in ("interpreter", "match", "regions", "emitter")),
    *(f"machine/python/{name}.py" for name in ("steps", "sweep", "scanner")),
    *(f"scanner/{name}.py" for name in ("kinds", "store", "tokens", "openers", "diagnostics")),
    "scanner/scan.py",
)
_RULE = "# " + "-" * 98
_HEADER = '''"""A lexer for {name}, exported by lexls {version}. It needs only Python 3.11 or later.

    tokenize(text)    the tokens for a parser; raises LexError
    scan(text)        every token, and the diagnostics

These come first, then the scanner, then the tables. To change the lexer, change its spec and run
`lexls export python` again.
"""

'''


def python_module(tables: Tables, sources: Mapping[str, Source]) -> str:
    """`sources` holds the spec's files, by absolute path, to quote each rule beside its data."""
    name = printable(tables.name).replace("\\", "\\\\").replace('"', '\\"')
    header = _HEADER.format(name=name, version=lexls.__version__)
    return header + _code() + "\n".join(["", "", _RULE, *_data(tables, sources), ""])


@cache
def _code() -> str:
    imports: dict[str, set[str]] = defaultdict(set)
    bodies = [_body(file, imports) for file in FILES]
    del imports["__future__"]
    lines = [f"import {module}" for module in sorted(imports.pop(""))]
    lines += [f"from {m} import {', '.join(sorted(names))}" for m, names in sorted(imports.items())]
    return "\n\n".join(
        ["from __future__ import annotations", "\n".join(lines), "\n\n".join(bodies)]
    )


def _body(file: str, imports: dict[str, set[str]]) -> str:
    """The file after its imports, under its docstring as a comment."""
    text = (Path(lexls.__file__).parent / file).read_text("utf-8")
    tree = ast.parse(text)
    last = tree.body[0]
    for statement in tree.body:
        match statement:
            case ast.Import(names):
                imports[""].update(alias.name for alias in names)
            case ast.ImportFrom(str(module), names) if not module.startswith("lexls"):
                imports[module].update(alias.name for alias in names)
        last = statement if isinstance(statement, ast.Import | ast.ImportFrom) else last
    about = [f"# {line}".rstrip() for line in (ast.get_docstring(tree) or "").split("\n")]
    lines = [line for line in text.split("\n")[last.end_lineno :] if line != "@fastest"]
    return "\n".join([_RULE, *about, "", "\n".join(lines).lstrip("\n")])


def _data(tables: Tables, sources: Mapping[str, Source]) -> Iterator[str]:
    yield "_WORDS = ("
    for words, comment in listing(tables, sources):
        runs = ((value, len(list(run))) for value, run in groupby(words))
        items = [f"{value}*{count}" if count > 1 else str(value) for value, count in runs]
        if not words:
            yield f"    # {comment}"
        for line in wrapped(items, 92) if words else ():
            yield f'    "{line}",' + f"  # {comment}" * bool(comment)
    yield ")\n_STRINGS = ("
    yield from (f"    {line}" for line in wrapped((f"{s!r}," for s in tables.strings), 96))
    yield ")\nTABLES = Tables(_numbers(_WORDS), _STRINGS)"
