"""What the adapters need to know of a language. `js/language.d.ts` has its shape."""

import re
from typing import Any

from lexls import firstlines
from lexls.machine.tables import Tables
from lexls.roles import Style, Styles, known_role
from lexls.spec.model import Spec
from lexls.workbench.conventions import conventions_of, language_configuration

# LSP's names, where Monaco's own themes know another. Its themes match a name by its first parts.
_MONACO_TOKENS = {
    "variable": "identifier",
    "variable.readonly": "constant",
    "variable.defaultLibrary": "variable.predefined",
    "parameter": "variable.parameter",
    "function": "variable.function",
    "function.defaultLibrary": "variable.predefined",
    "method": "variable.function.method",
    "keyword.control": "keyword.flow",
    "property": "key",
    "attribute": "attribute.name",
    "macro": "metatag.macro",
    "decorator": "annotation",
    "label": "tag.label",
    "namespace": "type.namespace",
    "punctuation": "delimiter",
    "punctuation.interpolation": "keyword.interpolation",
    "markup.heading": "keyword.heading",
    "markup.bold": "strong",
    "markup.italic": "emphasis",
    "markup.link": "string.link",
    "markup.raw": "string.raw",
    "markup.list": "keyword.list",
    "markup.quote": "comment.quote",
    "markup.inserted": "number.inserted",
    "markup.deleted": "string.deleted",
    "error": "invalid",
}


def language_id(tables: Tables) -> str:
    """A name that came from a file's stem may hold anything, so it is cut down to a `%name`."""
    return "-".join(re.findall(r"\w[\w+#.-]*", tables.name.lower())) or "language"


def styles_in_use(tables: Tables) -> dict[str, Style]:
    """For every role that a token can have, since the tables spell each of those."""
    styles = Styles(tables.facts)
    return {role: styles.of(role) for role in sorted(filter(known_role, tables.strings))}


def language_facts(spec: Spec, tables: Tables) -> dict[str, Any]:
    own_id = language_id(tables)
    suffixes = (re.fullmatch(r"\*\.([^*?\[/]+)", glob) for glob in tables.files)
    facts = {
        "id": own_id,
        "aliases": sorted({alias.lower() for alias in tables.aliases} - {own_id}),
        "extensions": [found[1] for found in suffixes if found],
        "globs": tables.files,
        "configuration": language_configuration(conventions_of(spec, tables)),
        "styles": {role: _names(style) for role, style in styles_in_use(tables).items()},
    }
    if tables.first_lines:
        facts["firstLine"] = firstlines.as_regex(tables.first_lines)
    return facts


def _names(style: Style) -> dict[str, str]:
    return {
        "codemirror": style.codemirror,
        "monaco": _monaco_token(style.lsp),
        "highlightjs": style.highlightjs,
        "prism": style.prism,
    }


def _monaco_token(lsp: str) -> str:
    name = lsp
    while name and name not in _MONACO_TOKENS:
        name = name.rpartition(".")[0]
    return _MONACO_TOKENS.get(name, lsp)
