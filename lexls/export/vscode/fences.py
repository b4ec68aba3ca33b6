"""A TextMate grammar that VS Code injects into Markdown's, for the fences of one language."""

import re
from typing import Any

from lexls.export.vscode.names import extension_name, fence_names, language_id, scope_name
from lexls.machine.tables import Tables

MARKDOWN = "text.html.markdown"
_LINE_START = r"(?:^|\G)"  # in a list or a quote, after its marks
_FENCE = r"(([`~])\2{2,})"
_CLOSER = r"\s*(\1\2*)\s*$"  # at least as long as the opener
_PUNCTUATION = {"name": "punctuation.definition.markdown"}


def fence_scope(tables: Tables) -> str:
    return f"markdown.{extension_name(tables.name)}.fence"


def embedded_scope(tables: Tables) -> str:
    return f"meta.embedded.block.{language_id(tables.name)}"


def fence_grammar(tables: Tables) -> dict[str, Any]:
    names = "|".join(re.sub(r"(?a)[^\w\x80-\U0010ffff]", _code, n) for n in fence_names(tables))
    opener = rf"{_FENCE}\s*(?i:({names}))((?:[\s:,{{?][^`\n]*)?)$"
    # Unlike an `end`, a `while` stops at the fence even if a string or comment is still open.
    content = {
        "begin": rf"\G{opener}\n?",
        "beginCaptures": {
            "1": _PUNCTUATION,
            "3": {"name": "fenced_code.block.language.markdown"},
            "4": {"name": "fenced_code.block.language.attributes.markdown"},
        },
        "while": f"{_LINE_START}(?!{_CLOSER})",
        "contentName": embedded_scope(tables),
        "patterns": [{"include": scope_name(tables.name)}],
    }
    block = {
        "name": "markup.fenced_code.block.markdown",
        "begin": rf"{_LINE_START}\s*(?={opener})",
        "end": _LINE_START + _CLOSER,
        "endCaptures": {"1": _PUNCTUATION},
        "patterns": [content],
    }
    return {
        "scopeName": fence_scope(tables),
        "injectionSelector": f"L:{MARKDOWN} -markup.fenced_code -markup.raw -comment",
        "patterns": [block],
    }


def _code(found: re.Match[str]) -> str:
    return f"\\x{ord(found[0]):02x}"
