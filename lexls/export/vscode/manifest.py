"""The package.json of an exported extension."""

import re
from typing import Any, NamedTuple

from lexls.export.textmate import VERBATIM
from lexls.machine.tables import Tables
from lexls.roles import ROLES

GRAMMAR_FILE = "strings-and-comments.tmLanguage.json"
CONFIGURATION_FILE = "language-configuration.json"

# To declare one of these is to replace VS Code's own grammar for it, whatever the files are.
BUILT_IN_LANGUAGES = frozenset(
    """bat bibtex c chatagent clojure coffeescript cpp cpp_embedded_latex csharp css cuda-cpp dart
    diff dockercompose dockerfile dotenv fsharp git-commit git-rebase go groovy handlebars hlsl html
    ignore ini instructions jade java javascript javascriptreact json jsonc jsonl jsx-tags julia
    juliamarkdown latex less log lua makefile markdown markdown-math markdown_latex_combined
    objective-c objective-cpp perl php plaintext powershell prompt properties python r raku razor
    restructuredtext ruby rust scss search-result shaderlab shellscript skill snippets sql swift tex
    typescript typescriptreact vb wat xml xsl yaml""".split()  # noqa: SIM905
)
_WILDCARD = re.compile(r"[*?\[]")


class Release(NamedTuple):
    publisher: str
    version: str


def extension_name(language: str) -> str:
    """An extension's name may hold only ASCII letters, digits and hyphens."""
    spelt = re.sub(r"[^a-z0-9_ .-]", lambda found: f"-{ord(found[0]):x}-", language.lower())
    return "-".join(["lexls", *(re.findall(r"[a-z0-9]+", spelt) or ["language"])])


def language_id(language: str) -> str:
    name = extension_name(language)
    short = name.removeprefix("lexls-")
    return name if short in BUILT_IN_LANGUAGES else short


def semantic_token_scopes() -> dict[str, list[str]]:
    """The TextMate scope whose colour a theme gives each semantic token."""
    return {
        style.lsp: [style.textmate] for style in ROLES.values() if style.lsp_type and style.textmate
    }


def package_json(tables: Tables, release: Release, spec_path: str) -> dict[str, Any]:
    name, language = extension_name(tables.name), language_id(tables.name)
    title = f"{tables.name} (lexls)" if name == language else tables.name
    return {
        "name": name,
        "displayName": title,
        "description": f"Colours and live lexical errors for {tables.name}",
        "publisher": release.publisher,
        "version": release.version,
        "engines": {"vscode": "^1.91.0"},
        "categories": ["Programming Languages"],
        "main": "./client/extension.js",
        "extensionKind": ["workspace"],
        "activationEvents": [f"onLanguage:{language}"],
        "capabilities": {
            "untrustedWorkspaces": {
                "supported": "limited",
                "description": "In Restricted Mode, lexls is never run from the workspace.",
                "restrictedConfigurations": [f"{name}.path"],
            },
        },
        "contributes": {
            "languages": [
                {
                    "id": language,
                    "aliases": [title],
                    **_associations(tables.files),
                    "configuration": f"./{CONFIGURATION_FILE}",
                }
            ],
            "grammars": [
                {
                    "language": language,
                    "scopeName": f"source.{name}",
                    "path": f"./{GRAMMAR_FILE}",
                    "unbalancedBracketScopes": [VERBATIM],
                }
            ],
            "semanticTokenTypes": [
                {"id": "punctuation", "description": "A bracket or separator."},
                {"id": "error", "description": "Text that the lexer rejects."},
            ],
            "semanticTokenModifiers": [{"id": "escape", "description": "An escape in a string."}],
            "semanticTokenScopes": [{"language": language, "scopes": semantic_token_scopes()}],
            "configurationDefaults": {
                f"[{language}]": {"editor.semanticHighlighting.enabled": True}
            },
            "commands": [
                {"command": f"{name}.restart", "title": "Restart Server", "category": title},
                {"command": f"{name}.showLog", "title": "Show Log", "category": title},
            ],
            "configuration": {"title": title, "properties": {f"{name}.path": _PATH_SETTING}},
        },
        "lexls": {"spec": spec_path},
    }


_PATH_SETTING = {
    "type": "string",
    "default": "",
    "scope": "machine-overridable",
    "markdownDescription": "The `lexls` program. If empty, it is looked for in the workspace's "
    "`.venv` and `venv`, then on `PATH`.",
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
