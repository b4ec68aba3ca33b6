"""Writes a lexer as one ES module with no dependency.

The module is the JavaScript runtime and the host code around it, file after file, less their
imports, exports and JSDoc. So no two of these files may define the same name.
"""

from pathlib import Path

import lexls
from lexls.export.js.data import literal, tables_literal
from lexls.export.js.linking import linked
from lexls.machine.tables import Tables

_PACKAGE = Path(lexls.__file__).parent
LEXER_FILE = _PACKAGE / "scanner" / "js" / "lexer.js"
_HEADER = """\
// A lexer exported by lexls {version}. It needs nothing but ES2022.
//
//     name          {name}
//     scan(text)    iterable tokens, and `diagnostics`
//     open(text)    a document with `edit`, `tokens`, `diagnostics` and `text`
//
// Offsets count UTF-16 units. To change the lexer, change its spec and run `lexls export js` again.

"""
_EXPORTS = """
const LEXER = new Lexer(TABLES);

export const name = TABLES.strings[TABLES.settings.name];
export const scan = (text) => LEXER.scan(text);
export const open = (text) => LEXER.open(text);
"""


def js_module(tables: Tables) -> str:
    header = _HEADER.format(name=literal(tables.name), version=lexls.__version__)
    return f"{header}{linked(LEXER_FILE)}\nconst TABLES = {tables_literal(tables)};\n{_EXPORTS}"


def js_declarations() -> str:
    """The types of any such module, for a `.d.ts` or `.d.mts` file beside it."""
    return LEXER_FILE.with_name("api.d.ts").read_text("utf-8")
