"""All that the files for editors say about a language."""

import re
from pathlib import Path
from string import Template
from typing import NamedTuple

import lexls
from lexls.export.treesitter.nodes import Node, identifier, nodes_of
from lexls.machine.tables import Tables
from lexls.spec.model import INITIAL, Spec
from lexls.workbench.conventions import Conventions, conventions_of

_FENCE_NAME = re.compile(r"[\w+#.-]+")


class Language(NamedTuple):
    name: str  # an identifier
    names: tuple[str, ...]  # by which a fence of Markdown may call it
    files: tuple[str, ...]
    first_lines: tuple[str, ...]
    conventions: Conventions
    nodes: list[Node]


class _Template(Template):
    delimiter = "@@"  # a `$` means something in most of these languages


def language_of(spec: Spec, tables: Tables, name: str | None) -> Language:
    own = identifier(name or tables.name)
    given = filter(_FENCE_NAME.fullmatch, [name or tables.name, *tables.aliases])
    names = dict.fromkeys([own, *map(str.lower, given)])
    conventions = conventions_of(spec, tables)
    return Language(own, (*names,), tables.files, tables.first_lines, conventions, nodes_of(tables))


def from_template(path: Path, language: Language, **fields: object) -> str:
    text = _Template(path.read_text("utf-8"))
    return text.substitute(fields, name=language.name, lexls_version=lexls.__version__)


def note_at(spec: Spec, message: str) -> str:
    location = spec.rules[0].location if spec.rules else spec.states[INITIAL].location
    return f"{location}: note: {message}"


def unclaimed_notes(spec: Spec, language: Language) -> list[str]:
    if language.files or language.first_lines:
        return []
    return [
        note_at(spec, "no editor will know this language's files: add a line like `%files *.ext`")
    ]
