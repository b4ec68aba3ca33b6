"""Rewrites a gperf file as the C that looks its words up in a plain table."""

import re
from collections.abc import Container

from lexls.dialects import words
from lexls.dialects.project.outline import without_comments
from lexls.dialects.words import mentions

_SECTIONS = re.compile(r"^%%[ \t]*$", re.MULTILINE)
_ROW = re.compile(r'^(?:"((?:\\.|[^"\\\n])++)"|([^#%,\s"][^,\s]*+))[ \t]*+,?(.*)', re.MULTILINE)
_STRUCT = re.compile(r"\bstruct\s++(\w++)\s*+(?:\{([^{}]*+)\})?\s*+;\s*+\Z")
_NAMED = re.compile(r"(?:lookup-function-name[ \t=]++|\bgperf\b.{0,200}?[ \t]-N[ \t]*+)(\w++)")
_CONSTANT = re.compile(r"[\w:]*[A-Z][\w:]*|\d+")
_DEFAULT_NAME = "in_word_set"


def as_c(text: str, lexer: str, tokens: Container[str]) -> str:
    """`lexer` is the text of the lexer file, and `tokens` are those that its parser declares."""
    sections = _SECTIONS.split(text, maxsplit=2)
    declarations, listed, code = ["", text, ""] if len(sections) == 1 else [*sections, ""][:3]
    struct = _STRUCT.search(without_comments(re.sub(r"(?m)^%.*", "", declarations)))
    fields = re.findall(r"\b(\w++)\s*+;", struct[2] or "")[1:] if struct else []
    rows = {
        (found[1] or found[2].replace("\\", "\\\\")): without_comments(found[3]).split(",")
        for found in _ROW.finditer(listed)
    }
    column = _token_column(list(rows.values()), fields, tokens)
    is_caseless = re.search(r"(?:%|--)ignore-case\b", declarations)
    entries = "".join(
        f'{{"{word.lower() if is_caseless else word}", {_cell(cells, column) or 1}}},\n'
        for word, cells in rows.items()
    )
    # The function's name is often given on the command line, and then only its callers show it.
    callers = (
        rf"\b{struct[1]}\s*+\*\s*+\w++\s*+=\s*+(?:\w++(?:::|\.))?(\w++)\s*+\(" if struct else ""
    )
    names = _NAMED.findall(declarations) or (struct and re.findall(callers, code + lexer)[:1])
    name = (names or [_DEFAULT_NAME])[0]
    key = "tolower(word)" if is_caseless else "word"
    included = "".join(re.findall(r"(?ms)^%\{(.*?)(?:^%\}|\Z)", declarations))
    return f"""{included}
        const Table {name}_words = {{\n{entries}}};
        const Row *{name}(const char *word, int length) {{ return {name}_words.find({key}); }}
        {code}"""


def _token_column(rows: list[list[str]], fields: list[str], tokens: Container[str]) -> int:
    def evidence(column: int) -> tuple[int, bool, int]:
        cells = [_cell(row, column) for row in rows]
        declared = sum(cell.rpartition(":")[2] in tokens for cell in cells)
        is_named_so = column < len(fields) and mentions(fields[column], words.TOKEN_FIELD)
        return declared, is_named_so, len(set(cells))

    return max(range(len(rows[0]) if rows else 1), key=evidence)


def _cell(row: list[str], column: int) -> str:
    cell = row[column].strip() if column < len(row) else ""
    return cell if len(cell) < 200 and _CONSTANT.fullmatch(cell) else ""
