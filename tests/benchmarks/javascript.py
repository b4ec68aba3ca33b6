"""The JavaScript runtime, beside the highlighters that pages use."""

import json
import subprocess
import tempfile
from pathlib import Path

from lexls.compiler.cache import tables_for
from tests.benchmarks import texts
from tests.benchmarks.report import Result, Unavailable, speed, tool
from tests.machine.js_view import write_module
from tests.support import ROOT

_SIZE = 1_000_000


def _sources(pattern):
    return "".join(path.read_text("utf-8") for path in sorted(ROOT.glob(pattern)))


def _texts():
    """Each with its language. The headers are half comments, on which a regex is at its best."""
    yield "c", "C headers", texts.c()
    yield "c", "C code", _sources("lexls/**/*.c")
    yield "javascript", "JavaScript", _sources("node_modules/@codemirror/*/dist/index.js")
    yield "python", "Python", texts.python()
    yield "json", "JSON", texts.unicode_json()


def web_highlighters():
    """They make an object for each token, so we are timed both without and with that."""
    if not (ROOT / "node_modules" / "prismjs").is_dir():
        raise Unavailable("run `npm ci`")
    for name, title, whole in _texts():
        text = whole[:_SIZE]
        with tempfile.TemporaryDirectory() as folder:
            module, file = Path(folder, "lexer.mjs"), Path(folder, "text")
            write_module(module, tables_for(name))
            file.write_text(text, "utf-8")
            command = [tool("node"), Path(__file__).with_suffix(".mjs"), module, name, file]
            seconds = json.loads(subprocess.check_output(command))
        targets = (5, 20) if name == "c" else (None, None)
        for peer in ("highlight.js", "Prism"):
            for ours, what in ("scan", "scan"), ("objects", "Token objects"):
                detail = f"{speed(text, seconds[ours])} against {speed(text, seconds[peer])}"
                ratio = seconds[peer] / seconds[ours]
                yield Result(f"JavaScript {what} / {peer}, {title}", ratio, *targets, detail)
