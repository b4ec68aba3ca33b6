"""The package.json of an exported extension."""

import re
from typing import Any

from lexls.export.textmate import VERBATIM
from lexls.export.vscode.fences import MARKDOWN, embedded_scope, fence_scope
from lexls.export.vscode.language import Colouring
from lexls.export.vscode.names import extension_name, language_id, scope_name
from lexls.export.vscode.release import Release
from lexls.firstlines import as_regex
from lexls.machine.tables import Tables

SCRIPT_FILE = "extension.js"
GRAMMAR_FILE = "syntaxes/language.tmLanguage.json"
FENCE_FILE = "syntaxes/fence.tmLanguage.json"
CONFIGURATION_FILE = "language-configuration.json"
_WILDCARD = re.compile(r"[*?\[]")


def package_json(tables: Tables, release: Release, colouring: Colouring) -> dict[str, Any]:
    name, language = extension_name(tables.name), language_id(tables.name)
    title = f"{tables.name} (lexls)" if name == language else tables.name
    return {
        "name": name,
        "displayName": title,
        "description": f"Colours and live lexical errors for {tables.name}",
        **release.fields(),
        "engines": {"vscode": "^1.91.0"},
        "categories": ["Programming Languages"],
        "main": f"./{SCRIPT_FILE}",
        "browser": f"./{SCRIPT_FILE}",
        "activationEvents": [f"onLanguage:{language}"],
        "capabilities": {"untrustedWorkspaces": {"supported": True}, "virtualWorkspaces": True},
        "contributes": {
            "languages": [
                {
                    "id": language,
                    "aliases": [title],
                    **_associations(tables.files),
                    **({"firstLine": as_regex(tables.first_lines)} if tables.first_lines else {}),
                    "configuration": f"./{CONFIGURATION_FILE}",
                }
            ],
            "grammars": [
                {
                    "language": language,
                    "scopeName": scope_name(tables.name),
                    "path": f"./{GRAMMAR_FILE}",
                    "unbalancedBracketScopes": [VERBATIM],
                },
                {
                    "scopeName": fence_scope(tables),
                    "path": f"./{FENCE_FILE}",
                    "injectTo": [MARKDOWN],
                    "embeddedLanguages": {embedded_scope(tables): language},
                },
            ],
            **colouring.contributions(),
            "configurationDefaults": {
                f"[{language}]": {"editor.semanticHighlighting.enabled": True}
            },
            "markdown.markdownItPlugins": True,
        },
    }


def _associations(globs: tuple[str, ...]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for glob in globs:
        if "/" in glob:  # there, unlike in VS Code, a star also matches a slash
            kind, value = "filenamePatterns", "**/" + re.sub(r"/(\*\*/)?\*+", "/**/*", glob)
        elif glob.startswith("*.") and not _WILDCARD.search(glob, 1):
            kind, value = "extensions", glob[1:]
        else:
            kind, value = "filenamePatterns" if _WILDCARD.search(glob) else "filenames", glob
        found.setdefault(kind, []).append(value)
    return found
