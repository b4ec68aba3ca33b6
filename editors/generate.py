"""Writes what the two clients know of lexls' tables. Run it after a change to the roles."""

import json
import re
from pathlib import Path

from lexls.dialects.readers import BY_SUFFIX
from lexls.roles import LSP_MODIFIERS, LSP_TYPES, ROLES

EDITORS = Path(__file__).parent
_NOTICE = "Written by editors/generate.py. Do not edit."
_COLOURED = {role: style for role, style in ROLES.items() if style.lsp}
_LEXER_SUFFIXES = [suffix.removeprefix(".") for suffix in BY_SUFFIX]
_GROUPS = {
    role: "@" + style.treesitter if style.treesitter else "NONE"
    for role, style in _COLOURED.items()
} | {"error": "DiagnosticError"}  # colour schemes have no `@error`


def for_vscode() -> str:
    tables = {
        "notice": _NOTICE,
        "lexerSuffixes": _LEXER_SUFFIXES,
        "tokenTypes": LSP_TYPES,
        "tokenModifiers": LSP_MODIFIERS,
        "scopes": {style.lsp: [style.textmate] for style in _COLOURED.values() if style.textmate},
    }
    text = json.dumps(tables, indent=2)
    return re.sub(r"\[[^]]*\]", lambda found: json.dumps(json.loads(found[0])), text) + "\n"


def for_neovim() -> str:
    def listed(names: list[str] | tuple[str, ...]) -> str:
        return "{ " + ", ".join(map(json.dumps, names)) + " }"

    lines = [
        f"--- {_NOTICE}",
        "return {",
        f"  lexer_suffixes = {listed(_LEXER_SUFFIXES)},",
        "  -- A role, its semantic token's type and modifiers, and its standard group.",
        "  roles = {",
        *(f"    {listed([role, style.lsp, _GROUPS[role]])}," for role, style in _COLOURED.items()),
        "  },",
        "}",
    ]
    return "\n".join(lines) + "\n"


def help_page(text: str) -> str:
    rows = "".join(f"    {'@lexls.' + role:<35}{group}\n" for role, group in _GROUPS.items())
    return re.sub(r"(?m)(^    @lexls\..*\n)+", rows, text)


def files() -> dict[Path, str]:
    page = EDITORS / "nvim/doc/lexls.txt"
    return {
        EDITORS / "vscode/src/tables.json": for_vscode(),
        EDITORS / "nvim/lua/lexls/tables.lua": for_neovim(),
        page: help_page(page.read_text(encoding="utf-8")),
    }


if __name__ == "__main__":
    for path, content in files().items():
        path.write_text(content, encoding="utf-8", newline="\n")
