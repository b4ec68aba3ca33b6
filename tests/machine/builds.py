"""Builds of the C runtime that only tests use."""

import importlib.util
import json
import struct
import subprocess
import sysconfig
from pathlib import Path

import pytest

from lexls.machine import tablefile
from lexls.machine.python.scanner import Scanner
from lexls.native import compiled
from tests.support import ROOT, require_tool

HERE = Path(__file__).with_name("c")
RUNTIMES = ["c", "c-short-lanes", "python"]
VECTOR_LEVELS = ["portable", "avx2", "avx512"]
WARNINGS = ["-Wall", "-Wextra", "-Werror"]
SANITISERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-g"]
# So that the sweep takes texts that are short enough for the judge.
SHORT_LANES = ["-DLEXLS_LANE_LENGTH=1", "-DLEXLS_SHORTEST_SWEEP=2", "-DLEXLS_FREE_CELLS=1000000"]


def build(output, *arguments, compiler="gcc"):
    command = [require_tool(compiler), *WARNINGS, *map(str, arguments), "-o", output]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return output


def scanner_class(runtime, folder):
    if runtime == "python":
        return Scanner
    if compiled is None:
        pytest.skip("the C runtime is not in use")
    if runtime == "c":
        return compiled.Scanner
    options = ["-shared", "-fPIC", "-O1", f"-I{sysconfig.get_path('include')}", *SHORT_LANES]
    library = build(folder / "extension.so", *options, ROOT / "lexls/native/extension.c")
    found = importlib.util.spec_from_file_location("extension", library)
    return importlib.util.module_from_spec(found).Scanner


def require_vector_level(name):
    if compiled is None or VECTOR_LEVELS.index(name) > compiled.BEST_VECTOR_LEVEL:
        pytest.skip(f"there is no {name} here")
    return VECTOR_LEVELS.index(name)


def build_driver(output, *options):
    """The code of `export c`, but with tables that it reads from its input."""
    return build(output, "-std=c99", "-O1", f"-I{HERE / 'loaded'}", *options, HERE / "driver.c")


def drive(driver, cases, *arguments):
    """One JSON value for each pair of tables and bytes."""
    blobs = [blob for tables, data in cases for blob in (tablefile.encode(tables), data)]
    return _run(driver, blobs, *arguments)


def run_export(folder, files, texts, *options, compiler="gcc"):
    """Builds an export whose name is `prefix`, and gives what it makes of each text."""
    for name, text in files.items():
        (folder / name).write_text(text, "ascii")
    sources = [f"-I{folder}", folder / "prefix.c", HERE / "exported.c"]
    return _run(build(folder / "exported", *options, *sources, compiler=compiler), texts)


def _run(program, blobs, *arguments):
    data = b"".join(struct.pack("i", len(blob)) + blob for blob in blobs)
    result = subprocess.run([program, *map(str, arguments)], input=data, capture_output=True)
    assert result.returncode == 0, result.stderr.decode(errors="replace")[:4000]
    return [
        json.loads(line.decode(errors="surrogateescape")) for line in result.stdout.splitlines()
    ]
