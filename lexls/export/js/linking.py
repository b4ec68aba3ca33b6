"""Joins our own ES modules into one scope. They import only names, and rename none."""

import os
import re
from functools import cache
from pathlib import Path

_IMPORT = re.compile(r'^import \{[^}]*\} from "(\.[^"]*)";\n', re.MULTILINE)
_OTHER_IMPORT = re.compile(
    r'^(/\*\* @import .*|import \* as vscode from "vscode";)\n', re.MULTILINE
)
_EXPORT = re.compile(r"^export ", re.MULTILINE)
_RULE = "// " + "-" * 97


@cache
def linked(entry: Path) -> str:
    """The text of a module, after that of all which it imports."""
    bodies: dict[Path, str] = {}

    def add(path: Path) -> None:
        if path not in bodies:
            text = path.read_text("utf-8")
            for relative in _IMPORT.findall(text):
                add(Path(os.path.normpath(path.parent / relative)))
            body = _EXPORT.sub("", _OTHER_IMPORT.sub("", _IMPORT.sub("", text)))
            bodies[path] = re.sub(r"\n{3,}", "\n\n", body)

    add(entry)
    return "\n".join(f"{_RULE}\n{body}" for body in bodies.values())
