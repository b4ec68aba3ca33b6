"""Writes a lexer as a C header and one source file: the C runtime, the tables, and a small API."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

import lexls
from lexls.errors import Source
from lexls.export.c.names import Names
from lexls.export.c.spelling import array, comment, filled, literal, table_words, with_includes
from lexls.export.listing import wrapped
from lexls.machine.tables import Tables
from lexls.spec.model import Spec

_FOLDER = Path(__file__).parent
_TEMPLATE_NAME = re.compile(r"\b(?:prefix|PREFIX)(?=[_.])")
_HEADING = """/* A lexer for {name}, exported by lexls {version}.
 * It is C99, and also compiles as C++.
 * To change it, change its spec and run `lexls export c` again. */
"""


class UnusableNameError(Exception):
    pass


def c_files(
    spec: Spec, tables: Tables, sources: Mapping[str, Source], name: str | None = None
) -> dict[str, str]:
    """By file name. `sources` holds the spec's files, to quote each rule beside its data."""
    prefix = re.sub(r"[-+#.]", "_", tables.name) if name is None else name
    header = with_includes(_FOLDER / "prefix.h")
    source = with_includes(_FOLDER / "prefix.c", kept=["prefix.h"])
    names = Names(spec)
    _check(prefix, header + source, names)

    def finished(template: str, generated: Mapping[str, Iterator[str]]) -> str:
        text = _TEMPLATE_NAME.sub(lambda m: prefix if m[0].islower() else prefix.upper(), template)
        return _HEADING.format(name=prefix, version=lexls.__version__) + filled(text, generated)

    in_header = {"codes": _codes(prefix, names), "macro": _macro(prefix, names)}
    return {
        f"{prefix}.h": finished(header, in_header),
        f"{prefix}.c": finished(source, {"data": _data(tables, sources, names)}),
    }


def _check(prefix: str, code: str, names: Names) -> None:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", prefix):
        raise UnusableNameError(f"{prefix!r} cannot start a name in C")
    used = set(re.findall(r"\w+", code))
    wanted = [prefix + name.removeprefix("prefix") for name in used if name.startswith("prefix_")]
    wanted += [f"{prefix.upper()}_{constant}" for constant in names.constants.values()]
    meanings = Counter([*wanted, *(name for name in used if not _TEMPLATE_NAME.match(name))])
    if clashes := sorted(name for name, count in meanings.items() if count > 1):
        raise UnusableNameError(f"the name {prefix} would give {clashes[0]} two meanings")


def _codes(prefix: str, names: Names) -> Iterator[str]:
    for name, constant in names.constants.items():
        remark = f" /* {comment(name)} */" if name != constant else ""
        yield f"    {prefix.upper()}_{constant},{remark}"


def _macro(prefix: str, names: Names) -> Iterator[str]:
    calls = (f"X({name})" for name, constant in names.constants.items() if name == constant)
    yield " \\\n    ".join([f"#define {prefix}_each_name(X)", *wrapped(calls, 92)]).rstrip(" \\\n")


def _data(tables: Tables, sources: Mapping[str, Source], names: Names) -> Iterator[str]:
    yield from table_words(tables, sources)
    yield from array("char *const table_strings", map(literal, tables.strings))
    yield "/* In the order of their codes and of their bytes. The last is no name. */"
    yield from array("char *const token_names", map(literal, [*names.constants, ""]))
    capitals = (f"{{{ord(c)}, {literal(c.upper())}}}" for c in [*names.lower_case, "\0"])
    yield from array("Capital capitals", capitals)
