"""The python grammar against `tokenize`: each token's kind, text and line, in order."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from tests.grammars.judges.verdict import Verdict, errors
from tests.grammars.samples import grammar

_LAYOUT = ("NEWLINE", "INDENT", "DEDENT")
_KINDS = ("NUMBER", "STRING", "FSTRING_START", "FSTRING_MIDDLE", "FSTRING_END", *_LAYOUT)
_ASK = "import os, sys; print(sys.version.split()[0]); print(os.path.dirname(os.__file__))"


class Interpreter(NamedTuple):
    path: str
    version: str
    library: Path

    @property
    def splits_fstrings(self):
        return not self.version.startswith("3.11.")

    def library_files(self):
        files = self.library.rglob("*.py")
        return sorted(file for file in files if "site-packages" not in file.parts)


@cache
def interpreter(minor):
    """Python 3.`minor`: this one, one on PATH, one of pyenv's, or None."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    candidates = [sys.executable] if sys.version_info.minor == minor else []
    candidates += [
        shutil.which(f"python3.{minor}"),
        *pyenv.glob(f"versions/3.{minor}.*/bin/python"),
    ]
    for path in filter(None, candidates):
        answer = subprocess.run([path, "-I", "-c", _ASK], capture_output=True, text=True)
        if answer.returncode == 0:  # a version manager's shim may stand for nothing
            version, library = answer.stdout.splitlines()
            return Interpreter(str(path), version, Path(library))
    return None


def judge(python, files, lexer=None):
    lexer, verdict = lexer or grammar("python"), Verdict("tokens")
    for path, text, tokens in _dumps(python, files):
        if tokens is None:
            verdict.differ("files left out because Python rejects them", path)
            continue
        if any(kind == "ERRORTOKEN" for kind, *_ in tokens):
            verdict.differ("valid files left out because tokenize gives an error token", path)
            continue
        theirs = _joined(_theirs(tokens))
        ours = _joined(_ours(lexer.scan(text), text, python.splits_fstrings))
        verdict.inputs += 1
        verdict.compared += len(theirs)
        verdict.unexplained += errors(lexer, path, text)
        if ours != theirs:
            own, other = next(pair for pair in zip_longest(ours, theirs) if pair[0] != pair[1])
            verdict.differ(None, f"{path}: {own} where tokenize has {other}")
    return verdict


def _dumps(python, files):
    script = Path(__file__).with_name("tokenize_dump.py")
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        names = "\n".join(map(str, files))
        command = [python.path, "-I", "-X", "utf8", script]
        subprocess.run(command, input=names, stdout=output, encoding="utf-8", check=True)
        output.seek(0)
        yield from map(json.loads, output)


def _theirs(tokens):
    for kind, text, line in tokens:
        if kind in _LAYOUT:
            yield kind, "", None
        elif text and kind != "NL":
            yield kind, text, line


def _ours(scan, text, splits_fstrings):
    line, depth = 1, 0
    for token in scan:
        kind = _kind(token)
        if not splits_fstrings and (depth or kind == "FSTRING_START"):
            if not depth:
                start, first_line = token.start, line
            depth += (kind == "FSTRING_START") - (kind == "FSTRING_END")
            if not depth:
                yield "STRING", text[start : token.end], first_line
        elif kind in _LAYOUT:
            yield kind, "", None
        elif kind:  # tokenize gives a doubled brace as one
            yield kind, token.text[0] if token.role == "string.escape" else token.text, line
        line += token.text.count("\n")


def _kind(token):
    if token.name is None:
        return "COMMENT" if token.role == "comment" else None
    if token.name in _KINDS:
        return token.name
    return "OP" if token.name == token.text and not token.text.isidentifier() else "NAME"


def _joined(tokens):
    """Both sides may cut an f-string's text anywhere, so neighbouring pieces count as one."""
    joined = []
    for kind, text, line in tokens:
        if kind == "FSTRING_MIDDLE" and joined[-1][0] == kind:
            _, before, line = joined.pop()
            text = before + text
        joined.append((kind, text, line))
    return joined
