"""Writes an npm package: the lexer, adapters for the web's editors and highlighters, and a demo.

The adapters are the files of `js/` as they stand. All that they know of one language is in three
generated modules, for each of which a `.d.ts` file there stands in.
"""

import json
from pathlib import Path
from string import Template

from lexls.export.exported import Exported
from lexls.export.js import js_declarations, js_module
from lexls.export.js.data import literal
from lexls.export.npm.demo import demo_page
from lexls.export.npm.language import language_facts, language_id
from lexls.export.npm.manifest import default_name, package_json
from lexls.export.textmate import grammar_or_blank
from lexls.export.vscode.names import scope_name
from lexls.machine.tables import Tables
from lexls.spec.model import Spec

DEFAULT_VERSION = "0.1.0"
DEMO_FILE = "demo/index.html"

_FOLDER = Path(__file__).parent
_ADAPTERS = _FOLDER / "js"
_FOR_ADAPTERS = "\n// For the adapters only.\nexport { Scanner, TABLES };\n"


def npm_package(
    spec: Spec,
    tables: Tables,
    name: str | None = None,
    version: str = DEFAULT_VERSION,
    example: str = "",
) -> Exported:
    """`example` is the demo's first text. The same input gives the same bytes."""
    name, language = name or default_name(tables), language_id(tables)
    grammar = grammar_or_blank(spec, scope_name(tables.name), "Shiki gets no colours")
    readme = Template((_FOLDER / "readme.md").read_text("utf-8"))
    copied = sorted([*_ADAPTERS.rglob("*.js"), *_ADAPTERS.glob("types/*.d.ts")])
    files = {
        "package.json": json.dumps(package_json(name, version, language), indent=2) + "\n",
        "README.md": readme.substitute(package=name, language=language),
        "lexer.js": js_module(tables) + _FOR_ADAPTERS,
        "language.js": f"export const LANGUAGE = {literal(language_facts(spec, tables))};\n",
        "grammar.js": f"export const GRAMMAR = {literal(grammar.content)};\n",
        "types/index.d.ts": js_declarations(),
        DEMO_FILE: demo_page(tables, example),
        **{path.relative_to(_ADAPTERS).as_posix(): path.read_text("utf-8") for path in copied},
    }
    return Exported({path: text.encode() for path, text in files.items()}, grammar.notes)
