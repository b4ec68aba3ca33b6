"""Joins our own ES modules into one scope. They import only names, and rename none."""

import os
import re
from functools import cache
from pathlib import Path

_IMPORT = re.compile(r'^import (?:\{[^}]*\} from "(\.[^"]*)"|\* as vscode from "vscode");\n', re.M)
_EXPORT = re.compile(r"^export ", re.MULTILINE)
_ANNOTATION = re.compile(r"(?<=\n) */\*\*(?:[^*]|\*(?!/))*\*/\n")  # so not a file's header
_RULE = "// " + "-" * 97


@cache
def linked(entry: Path) -> str:
    """The text of a module, after that of all which it imports. JSDoc is left out, for size."""
    bodies: dict[Path, str] = {}

    def add(path: Path) -> None:
        if path not in bodies:
            text = path.read_text("utf-8")
            for relative in filter(None, _IMPORT.findall(text)):
                add(Path(os.path.normpath(path.parent / relative)))
            body = _EXPORT.sub("", _IMPORT.sub("", _ANNOTATION.sub("", text)))
            bodies[path] = re.sub(r"\n{3,}", "\n\n", body)

    add(entry)
    return "\n".join(f"{_RULE}\n{body}" for body in bodies.values())
