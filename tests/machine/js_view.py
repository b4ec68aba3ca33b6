"""Runs exported modules in Node, many jobs to a process, and compares them with Python's API."""

import json
import re
import subprocess
from itertools import accumulate
from pathlib import Path

from lexls.export.js import js_module
from tests.support import require_tool

DRIVER = Path(__file__).with_name("js") / "driver.mjs"
TINY_BLOCKS = {"LOOKAHEAD": 1, "SEGMENT_LENGTH": 8, "CHUNK_LENGTH": 6, "SPREAD_ARGUMENTS": 2}
EARLY_FLOWS = {"CELLS_PER_TOKEN": 10**6}


def write_module(path, tables, constants=None):
    """With the scanner laid open, and other values for some constants."""
    text = js_module(tables) + "export { Lexer, Scanner, TABLES };\n"
    for name, value in (constants or {}).items():
        text, count = re.subn(rf"(?m)^const {name} = \d+", f"const {name} = {value}", text)
        assert count == 1
    path.write_text(text, "utf-8")
    return str(path)


def run_jobs(jobs):
    """See the driver. Code may not be made from strings, as under a content security policy."""
    command = [require_tool("node"), "--disallow-code-generation-from-strings", DRIVER]
    output = subprocess.run(
        command, input=json.dumps(jobs).encode(), stdout=subprocess.PIPE, check=True, timeout=600
    )
    return json.loads(output.stdout)


def checked(result):
    assert not isinstance(result, dict), result["failure"]
    return result


def unit_offsets(text):
    """The offset in UTF-16 units of each character, and of the end."""
    return list(accumulate((1 + (c > "\uffff") for c in text), initial=0))


def in_code_points(text, result):
    """The tokens and diagnostics of a job, as tuples with Python's offsets."""
    index = {unit: at for at, unit in enumerate(unit_offsets(text))} | {None: None}
    tokens, diagnostics = checked(result)
    return (
        [(index[start], index[end], *rest) for start, end, *rest in tokens],
        [(index[start], index[end], *rest, index[at]) for start, end, *rest, at in diagnostics],
    )


def expected_in_js(scan):
    """JavaScript knows no names of characters."""

    def worded(message):
        is_unmatched = message.startswith("unexpected character")
        return re.sub(r"(U\+[0-9A-F]+) [-A-Z0-9 ]+", r"\1", message) if is_unmatched else message

    return list(scan), [each._replace(message=worded(each.message)) for each in scan.diagnostics]
