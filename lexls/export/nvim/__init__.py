"""Writes a Neovim plugin: the tree-sitter parser and the lexer of `export c`, as one library."""

import re
from collections.abc import Mapping
from pathlib import Path

from lexls import limits
from lexls.errors import Source
from lexls.export.c import c_files
from lexls.export.exported import Exported
from lexls.export.treesitter import captures, wildcards
from lexls.export.treesitter.language import Language, from_template, language_of, unclaimed_notes
from lexls.export.treesitter.nodes import Node
from lexls.export.treesitter.parser import parser_files, scanner_file
from lexls.firstlines import LONGEST_LINE
from lexls.machine.tables import Tables
from lexls.spec.model import Spec
from lexls.workbench.conventions import Conventions

TEMPLATES = Path(__file__).with_name("templates")
# For the "very magic" regexes of Vim.
_VIM = wildcards.Syntax(
    literal=lambda c: c if c.isalnum() or c == "_" or not c.isascii() else f"\\{c}",
    bracket=lambda ranges, is_negated: "[{}{}]".format(
        "^" * is_negated, "".join(f"\\U{ord(a):08x}-\\U{ord(b):08x}" for a, b in ranges)
    ),
)
_BEFORE_PROGRAM = r"#![ \t]*%([^ \t]*/)?%(env%([ \t]+%(-[^ \t]*|\w+\=[^ \t]*))*[ \t]+%([^ \t]*/)?)?"


def nvim_plugin(
    spec: Spec, tables: Tables, sources: Mapping[str, Source], name: str | None = None
) -> Exported:
    """`sources` holds the spec's files, to quote each rule beside its data."""
    language = language_of(spec, tables, name)
    # Neovim or another plugin may have a parser, queries or a module of the language's own name.
    own, nodes = f"lexls_{language.name}", language.nodes
    lexer = c_files(spec, tables, sources, own)
    include = [f'#include "{own}.c"']
    files = {
        "README.md": from_template(TEMPLATES / "README.md", language),
        f"plugin/{own}.lua": f'require("{own}").start()\n',
        f"queries/{own}/highlights.scm": _highlights(nodes),
        "src/scanner.c": scanner_file(TEMPLATES / "scanner.c", own, tables, nodes, lexer=include),
        **{f"src/{file}": text for file, text in lexer.items()},
        **parser_files(own, nodes),
    }
    if signed := [each for each in language.names if not re.fullmatch(r"\w+", each, re.ASCII)]:
        quoted = " ".join(f'"{each}"' for each in signed)
        query = from_template(TEMPLATES / "injections.scm", language, names=quoted)
        files["queries/markdown/injections.scm"] = query
    settings = "".join(f"  {key} = {_lua(value)},\n" for key, value in _settings(language).items())
    for path in sorted(TEMPLATES.glob("lua/*.lua")):
        files[f"lua/{own}/{path.name}"] = from_template(path, language, settings=settings)
    notes = tuple(unclaimed_notes(spec, language))
    return Exported({path: text.encode() for path, text in files.items()}, notes)


def _highlights(nodes: list[Node]) -> str:
    """With 'spell' on, Neovim checks only what a query marks."""
    prose = (node for node in nodes if node.capture.partition(".")[0] == "comment")
    checked = "".join(f"({node.type}) @spell\n" for node in prose)
    return checked + captures.highlights(nodes, captures.NEOVIM)


def _settings(language: Language) -> dict[str, str | int | list[str]]:
    paths = (wildcards.file_pattern(glob, _VIM, "[^/]", ".") for glob in language.files)
    programs = wildcards.programs(language.first_lines)
    lines = [
        f"{_BEFORE_PROGRAM}{wildcards.line_pattern(p, _VIM, '[^ /]')}%([ \\t]|$)" for p in programs
    ]
    lines += (
        f"{wildcards.line_pattern(g, _VIM, '.')}$"
        for g in wildcards.whole_lines(language.first_lines)
    )
    return {
        "name": language.name,
        "names": [*language.names],
        "path_regexes": [f"\\v/{pattern}$" for pattern in paths],
        "first_line_regexes": [f"\\v^{pattern}" for pattern in lines],
        "longest_first_line": LONGEST_LINE,
        "most_diagnostics": limits.DIAGNOSTICS_PER_FILE,
        **_comment_options(language.conventions),
    }


def _comment_options(conventions: Conventions) -> dict[str, str]:
    line, block, *_ = conventions
    if not line:
        return {"commentstring": " %s ".join(block or ()), "comments": ""}
    needs_blank = "b" if re.search(r"\w$", line) else ""
    return {"commentstring": f"{line} %s", "comments": f"{needs_blank}:" + line.replace(",", "\\,")}


def _lua(value: str | int | list[str]) -> str:
    if isinstance(value, list):
        return f"{{ {', '.join(map(_lua, value))} }}"
    if isinstance(value, int):
        return str(value)
    escaped = re.sub(r'["\\]', r"\\\g<0>", value).encode("utf-8", "surrogatepass")
    return '"' + "".join(chr(b) if 32 <= b < 127 else f"\\{b:03d}" for b in escaped) + '"'
