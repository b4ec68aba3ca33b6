"""Writes a spec as a tree-sitter grammar, whose tokens all come from the C runtime."""

import json
from collections.abc import Mapping

from lexls.errors import Source
from lexls.export.c.spelling import table_words
from lexls.export.exported import Exported
from lexls.export.treesitter import captures, editors, grammar, wildcards
from lexls.export.treesitter.editors import TEMPLATES
from lexls.export.treesitter.language import (
    Language,
    from_template,
    language_of,
    note_at,
    unclaimed_notes,
)
from lexls.export.treesitter.parser import C_FOLDER, parser_files, scanner_file
from lexls.machine.tables import Tables
from lexls.spec.model import Spec

DEFAULT_VERSION = "0.1.0"


def tree_sitter_grammar(
    spec: Spec,
    tables: Tables,
    sources: Mapping[str, Source],
    name: str | None = None,
    version: str = DEFAULT_VERSION,
) -> Exported:
    """`sources` holds the spec's files, to quote each rule beside its data."""
    language = language_of(spec, tables, name)
    name, nodes, words = language.name, language.nodes, table_words(tables, sources)
    files = {
        "README.md": from_template(TEMPLATES / "README.md", language),
        "grammar.js": _grammar_js(language),
        "tree-sitter.json": _json(_manifest(language, version)),
        "queries/highlights.scm": captures.highlights(nodes, captures.NEOVIM),
        "src/grammar.json": json.dumps(grammar.grammar_json(name, nodes)) + "\n",
        "src/node-types.json": _json(grammar.node_types_json(nodes)),
        "src/scanner.c": scanner_file(C_FOLDER / "scanner.c", name, tables, nodes, words=words),
        **parser_files(name, nodes),
    }
    by_editor = {
        "helix": editors.helix_files(language),
        "zed": editors.zed_files(language, version),
        "emacs": editors.emacs_files(language, version),
    }
    for editor, own in by_editor.items():
        files |= {f"editors/{editor}/{path}": text for path, text in own.items()}
    notes = unclaimed_notes(spec, language)
    if others := [glob for glob in language.files if not wildcards.plain_ending(glob)]:
        notes.append(note_at(spec, f"Zed takes only suffixes and names, not {' '.join(others)}"))
    return Exported({path: text.encode() for path, text in files.items()}, tuple(notes))


def _grammar_js(language: Language) -> str:
    return from_template(
        TEMPLATES / "grammar.js.in",
        language,
        roles="".join(f'  "{node.type}",\n' for node in language.nodes),
        most_items=grammar.MOST_ITEMS,
    )


def _manifest(language: Language, version: str) -> object:
    entry = {
        "name": language.name,
        "scope": f"source.{language.name}",
        "path": ".",
        "file-types": editors.endings(language),
        "first-line-regex": editors.first_line_regex(language),
        "injection-regex": editors.names_regex(language),
        "highlights": "queries/highlights.scm",
    }
    return {
        "grammars": [{key: value for key, value in entry.items() if value is not None}],
        "metadata": {"version": version, "description": f"The tokens of {language.name}"},
        "bindings": dict.fromkeys(["c", "go", "node", "python", "rust", "swift"], False),
    }


def _json(value: object) -> str:
    return json.dumps(value, indent=2) + "\n"
