"""The C files of a parser."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import lexls
from lexls.export.c.spelling import array, filled, with_includes
from lexls.export.treesitter.grammar import BLANK, externals
from lexls.export.treesitter.nodes import Node
from lexls.export.treesitter.table import ParseTable
from lexls.machine.tables import Tables

C_FOLDER = Path(__file__).with_name("c")
_HEADER = "tree_sitter/parser.h"
_SWEEP = ("vector.c", "lanes.c", "blocks.c", "sweep.c")
_HEADING = "/* Exported by lexls {version}. To change it, change its spec and export it again. */\n"


def parser_files(name: str, nodes: Sequence[Node]) -> dict[str, str]:
    """All but the scanner. The entry is `tree_sitter_NAME`."""
    return {
        "src/parser.c": _written(C_FOLDER / "parser.c", name, {"table": ParseTable(nodes).as_c()}),
        f"src/{_HEADER}": (C_FOLDER / _HEADER).read_text("utf-8"),
    }


def scanner_file(
    template: Path, name: str, tables: Tables, nodes: Sequence[Node], **generated: Iterable[str]
) -> str:
    """`template` brings the runtime and `table_words`, then includes external.c."""
    roles = array("uint16_t role_tokens", role_tokens(tables, nodes))
    return _written(template, name, {"roles": roles, **generated})


def role_tokens(tables: Tables, nodes: Sequence[Node]) -> Iterator[int]:
    """For each of the tables' strings: the scanner's token, if that string is a role."""
    numbers = {name: number for number, name in enumerate(externals(nodes))}
    types = {node.role: node.type for node in nodes}
    return (numbers[types.get(string, BLANK)] for string in tables.strings)


def _written(template: Path, name: str, generated: Mapping[str, Iterable[str]]) -> str:
    code = with_includes(template, kept=[_HEADER], left_out=_SWEEP)
    code = code.replace("tree_sitter_prefix", f"tree_sitter_{name}")
    return _HEADING.format(version=lexls.__version__) + filled(code, generated)
