"""What tests in several folders share."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import lexls

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "grammars" / "examples"
LEXLS = [sys.executable, "-m", "lexls"]


def require_tool(name):
    """The path of a program. Without it a test is skipped, except in CI, where it fails."""
    own = [Path(sys.executable).parent, Path(sys.prefix, "programs", "bin")]  # see the Makefile
    path = shutil.which(name, path=os.pathsep.join([*map(str, own), os.environ["PATH"]]))
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def run_lexls(*arguments, stdin=b"", cwd=None, env=None):
    """Runs the real command, and gives its output as text."""
    result = subprocess.run(
        [*LEXLS, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        cwd=cwd,
        env={**os.environ, "PYTHONUTF8": "1", **(env or {})},
        timeout=120,
    )
    result.stdout = result.stdout.decode(errors="replace")
    result.stderr = result.stderr.decode(errors="replace")
    assert "Traceback" not in result.stderr
    return result


def rules(*lines, header=""):
    return lexls.compile("\n".join([header, "%%", *lines]))


def texts(lexer, text):
    return [token.text for token in lexer.scan(text)]


def roles(lexer, text):
    """Each token but whitespace, as (text, role)."""
    return [(token.text, token.role) for token in lexer.scan(text) if token.role != "whitespace"]


def messages(lexer, text):
    """Each diagnostic, as (the text it marks, its message)."""
    return [(text[d.start : d.end], d.message) for d in lexer.scan(text).diagnostics]


def assert_matches_fresh_scan(lexer, document, text):
    scan = lexer.scan(text)
    assert document.text == text
    assert document.tokens() == list(scan)
    assert document.diagnostics == scan.diagnostics


def edit_randomly(lexer, text, fragments, random, edits=40):
    """Makes random edits, and compares the document with a fresh scan after each."""
    document = lexer.open(text)
    for _ in range(edits):
        start = random.randint(0, len(text))
        end = min(len(text), start + random.choice([0, 0, 0, 1, 1, 2, 5, 30]))
        new = "".join(random.choices(fragments, k=random.choice([0, 1, 1, 1, 2, 6])))
        document.edit(start, end, new)
        text = text[:start] + new + text[end:]
        assert_matches_fresh_scan(lexer, document, text)
