"""Writes a VS Code extension for one language, without Node.

Its one script is the JavaScript runtime with the files in `client/`. It gives colours, errors,
folds and the outline. A TextMate grammar colours the first frame and fences in Markdown, and is
how VS Code knows which brackets count.
"""

import json
from pathlib import Path

from lexls.export.exported import Exported
from lexls.export.js.data import literal, tables_literal
from lexls.export.js.linking import linked
from lexls.export.textmate import grammar_or_blank
from lexls.export.vscode import manifest
from lexls.export.vscode.fences import fence_grammar
from lexls.export.vscode.language import Colouring, language_record
from lexls.export.vscode.names import language_id, scope_name
from lexls.export.vscode.package import vsix
from lexls.export.vscode.release import Release
from lexls.machine.tables import Tables
from lexls.spec.model import Spec
from lexls.workbench.conventions import conventions_of, language_configuration

_CLIENT = Path(__file__).with_name("client") / "extension.js"
_SCRIPT = """\
// Exported by lexls. To change it, change the spec and run `lexls export vscode` again.
"use strict";

const vscode = require("vscode");

{code}
const TABLES = {tables};

const LANGUAGE = {language};

exports.activate = (context) => activateLanguage(context, TABLES, LANGUAGE);
"""


def vscode_extension(spec: Spec, tables: Tables, release: Release) -> Exported:
    """One file, `NAME-VERSION.vsix`."""
    loss = "the first frame and fences in the editor get no colours"
    grammar = grammar_or_blank(spec, scope_name(tables.name), loss)
    colouring = Colouring(tables, covers_grammar=bool(grammar.notes))
    package = manifest.package_json(tables, release, colouring)
    language = literal(language_record(tables, colouring))
    script = _SCRIPT.format(code=linked(_CLIENT), tables=tables_literal(tables), language=language)
    files = {
        "package.json": _json(package),
        manifest.SCRIPT_FILE: script.encode(),
        manifest.GRAMMAR_FILE: grammar.as_bytes(),
        manifest.FENCE_FILE: _json(fence_grammar(tables)),
        manifest.CONFIGURATION_FILE: _json(language_configuration(conventions_of(spec, tables))),
        **release.files(tables),
    }
    name = f"{language_id(tables.name)}-{release.version}.vsix"
    return Exported({name: vsix(package, files)}, grammar.notes)


def _json(value: object) -> bytes:
    return json.dumps(value, indent=2).encode() + b"\n"
