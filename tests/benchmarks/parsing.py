"""The exported tree-sitter parser for C, beside tree-sitter-c, both through py-tree-sitter."""

import tempfile
import time
from pathlib import Path
from random import Random
from statistics import mean, median

import tree_sitter
import tree_sitter_c

from lexls.cli.files import load_spec, load_tables
from tests.benchmarks import texts
from tests.benchmarks.report import Result, best, tool
from tests.export.treesitter.parsers import build_export, point

LINES, EDITS = 10_000, 200


def _clean_headers(parser):
    """With a syntax error, tree-sitter-c would parse much of the text again after each edit."""
    texts.c()
    chosen, lines = [], 0
    for path in sorted(Path("/usr/include/linux").rglob("*.h")):
        data = path.read_bytes()
        if lines < LINES and not parser.parse(data).root_node.has_error:
            chosen.append(data)
            lines += data.count(b"\n")
    return b"".join(chosen)


def _edit_time(parser, tree, data, place):
    """A letter is typed after another, which leaves the syntax as it was."""
    edited, changed, (row, column) = (
        tree.copy(),
        data[:place] + b"x" + data[place:],
        point(data, place),
    )
    start = time.process_time()
    edited.edit(place, place, place + 1, (row, column), (row, column), (row, column + 1))
    result = parser.parse(changed, edited)
    taken = time.process_time() - start
    return None if result.root_node.has_error else taken


def tree_sitter_export():
    tool("gcc")
    with tempfile.TemporaryDirectory() as folder:
        language = build_export(Path(folder), load_spec("c"), load_tables("c"), "-O2")
    parsers = [*map(tree_sitter.Parser, [language, tree_sitter.Language(tree_sitter_c.language())])]
    data = _clean_headers(parsers[1])
    ours, theirs = best(*(lambda parser=parser: parser.parse(data) for parser in parsers))
    detail = f"{ours * 1e3:.1f} to {theirs * 1e3:.1f} ms"
    yield Result("exported c / tree-sitter-c, 10,000 lines", ours / theirs, 1, 0.33, detail, True)

    trees = [(parser, parser.parse(data)) for parser in parsers]
    places = [at + 1 for at in range(len(data)) if data[at : at + 1].isalpha()]
    pairs = [
        [_edit_time(*each, data, at) for each in trees] for at in Random(0).sample(places, EDITS)
    ]
    times = list(zip(*(pair for pair in pairs if None not in pair), strict=True))
    for name, average in (("median", median), ("mean", mean)):
        ours, theirs = map(average, times)
        detail = f"{ours * 1e6:.0f} to {theirs * 1e6:.0f} us"
        yield Result(f"the same for one edit, {name}", ours / theirs, 1, 0.33, detail, True)
