"""The exported tree-sitter parser for C, beside tree-sitter-c, both through py-tree-sitter."""

import tempfile
import time
from functools import partial
from pathlib import Path
from random import Random
from statistics import median

import tree_sitter
import tree_sitter_c

from lexls.cli.files import load_spec, load_tables
from tests.benchmarks import texts
from tests.benchmarks.report import Result, best, tool
from tests.export.treesitter.parsers import build_export, point

LINES = 10_000


def _clean_headers(parser):
    """Those in which tree-sitter-c finds no syntax error. Each error costs it dearly."""
    chosen, lines = [], 0
    for path in sorted(texts.HEADERS.rglob("*.h")):
        data = path.read_bytes()
        if lines < LINES and not parser.parse(data).root_node.has_error:
            chosen.append(data)
            lines += data.count(b"\n")
    return b"".join(chosen)


def _edit_time(parser, tree, data, place):
    edited, changed = tree.copy(), data[:place] + b"x" + data[place:]
    row, column = point(data, place)
    start = time.perf_counter()
    edited.edit(place, place, place + 1, (row, column), (row, column), (row, column + 1))
    result = parser.parse(changed, edited)
    taken = time.perf_counter() - start
    del result
    return taken


def _compare(parsers, data, text_name, edits):
    ours, theirs = best(*(partial(parser.parse, data) for parser in parsers), rounds=21)
    detail = f"{ours * 1e3:.1f} to {theirs * 1e3:.1f} ms"
    yield Result(f"exported c / tree-sitter-c, {text_name}", ours / theirs, 1, 0.33, detail, True)

    trees = [(parser, parser.parse(data)) for parser in parsers]
    in_words = [at + 1 for at in range(len(data)) if data[at : at + 1].isalpha()]
    places = Random(0).sample(in_words, edits)
    times = [[_edit_time(*each, data, place) for each in trees] for place in places]
    ours, theirs = map(median, zip(*times, strict=True))
    detail = f"{ours * 1e6:.0f} to {theirs * 1e6:.0f} us"
    yield Result("the same for one typed letter", ours / theirs, 1, 0.33, detail, True)


def tree_sitter_export():
    tool("gcc")
    with tempfile.TemporaryDirectory() as folder:
        language = build_export(Path(folder), load_spec("c"), load_tables("c"), "-O2")
    parsers = [*map(tree_sitter.Parser, [language, tree_sitter.Language(tree_sitter_c.language())])]
    yield from _compare(parsers, texts.c_lines(LINES).encode(), "10,000 lines", 25)
    yield from _compare(parsers, _clean_headers(parsers[1]), "10,000 with no syntax error", 200)
