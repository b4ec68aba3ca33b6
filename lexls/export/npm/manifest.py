"""The package.json of an exported package."""

import re
from typing import Any

from lexls.export.vscode.names import extension_name
from lexls.machine.tables import Tables

_PART = r"[a-z0-9][a-z0-9._-]*"
_NUMBER = r"(0|[1-9][0-9]{0,14})"
_LABEL = rf"({_NUMBER}|[0-9]*[A-Za-z-][0-9A-Za-z-]*)"
NAME = re.compile(rf"(?=.{{1,214}}$)(?!node_modules$|favicon\.ico$)(@{_PART}/)?{_PART}")
VERSION = re.compile(rf"{_NUMBER}(\.{_NUMBER}){{2}}(-{_LABEL}(\.{_LABEL})*)?")

_ADAPTERS = {
    "codemirror": "codemirror/index.js",
    "monaco": "monaco/index.js",
    "highlightjs": "highlightjs.js",
    "prism": "prism.js",
    "shiki": "shiki.js",
}
# As wide as can be: npm refuses to install beside a version that is outside an optional range.
_PEERS = {
    "@codemirror/language": "^6.0.0",
    "@codemirror/lint": "^6.0.0",
    "@codemirror/state": "^6.0.0",
    "@lezer/common": "^1.0.0",
    "@lezer/highlight": "^1.0.0",
    "highlight.js": ">=11.8.0",
    "monaco-editor": ">=0.44.0",
    "prismjs": "^1.29.0",
    "shiki": ">=1.0.0",
}


def default_name(tables: Tables) -> str:
    return extension_name(tables.name)[:214]


def package_json(name: str, version: str, language: str) -> dict[str, Any]:
    adapters = {
        f"./{adapter}": {"types": f"./types/{adapter}.d.ts", "default": f"./{path}"}
        for adapter, path in _ADAPTERS.items()
    }
    return {
        "name": name,
        "version": version,
        "description": f"A lexer for {language}, with colours and errors for the web's editors",
        "keywords": [language, "lexer", "syntax-highlighting", *_ADAPTERS],
        "type": "module",
        "sideEffects": False,
        "types": "./types/index.d.ts",
        "exports": {
            ".": {"types": "./types/index.d.ts", "default": "./index.js"},
            **adapters,
            "./package.json": "./package.json",
        },
        "files": ["*.js", "codemirror", "monaco", "types", "demo"],
        "peerDependencies": _PEERS,
        "peerDependenciesMeta": {peer: {"optional": True} for peer in _PEERS},
    }
