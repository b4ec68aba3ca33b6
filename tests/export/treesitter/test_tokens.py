"""The tree has the tokens of a fresh scan, at first and after edits."""

import re
from random import Random

import pytest
import tree_sitter

from lexls.api import Lexer
from lexls.cli.files import load_spec, load_tables
from lexls.export.treesitter.nodes import nodes_of
from lexls.roles import Styles
from tests import generators
from tests.export.treesitter import parsers
from tests.export.treesitter.parsers import (
    Document,
    edit_randomly,
    examples,
    fragments_of,
    scanned,
    shown,
)
from tests.machine.conformance import CASES
from tests.machine.random_specs import SEEDS, long_text, random_spec, random_text
from tests.support import ROOT

BUNDLED = sorted(path.stem for path in (ROOT / "grammars").glob("*.lexls"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_the_conformance_cases(case, parser):
    document = parser.load(case.tables).open(case.stages[0].text)
    for edit, text, tokens, _ in case.stages:
        if edit:
            start, end = (len(document.data.decode()[:at].encode()) for at in edit[:2])
            document.edit(start, end, edit[2].encode())
        assert document.tokens() == shown(text.encode(), tokens)


def test_random_specs_under_random_edits(parser):
    for seed in SEEDS:
        random, tables = Random(seed), random_spec(seed)[2]
        for text in (random_text(random), long_text(random, 300)):
            document = parser.load(tables).open(text)
            edit_randomly(Lexer(tables), document, generators.WITH_BLANKS, random, 8)


@pytest.mark.parametrize("name", BUNDLED)
def test_the_bundled_grammars_under_random_edits(name, parser):
    tables, text = load_tables(name), examples(name)
    edit_randomly(Lexer(tables), parser.load(tables).open(text), fragments_of(text), Random(0), 60)


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_an_export_compiles_with_no_warning_and_its_query_captures_each_role(compiler, tmp_path):
    tables, text = load_tables("markdown"), examples("markdown")
    language = parsers.build_export(tmp_path, load_spec("markdown"), tables, compiler=compiler)
    document = Document(language, text, {node.type: node.role for node in nodes_of(tables)})
    edit_randomly(Lexer(tables), document, fragments_of(text), Random(1), 10)

    query = tree_sitter.Query(language, (tmp_path / "queries/highlights.scm").read_text())
    captures = tree_sitter.QueryCursor(query).captures(document.tree.root_node)
    found = [(n.start_byte, n.end_byte, name) for name, nodes in captures.items() for n in nodes]
    styles, tokens = Styles(tables.facts), scanned(Lexer(tables), document.data)
    expected = [(start, end, styles.of(role).treesitter) for start, end, role in tokens]
    assert sorted(found) == [token for token in expected if token[2]]
    assert len(captures) > 10
    for path in tmp_path.glob("editors/**/*.scm"):
        assert tree_sitter.Query(language, path.read_text()).pattern_count > 10


def test_a_text_in_several_ranges_is_scanned_as_one(parser):
    """As in a fence of Markdown within a quotation."""
    tables, data = load_tables("mylang"), b'> let /* a\n> b */ x\n> "c"\nlet'
    document = parser.load(tables).open("")
    lines = [found.span(1) for found in re.finditer(rb"> (.*\n)", data)]
    document.parser.included_ranges = [
        tree_sitter.Range(parsers.point(data, start), parsers.point(data, end), start, end)
        for start, end in lines
    ]
    document.data, document.tree = data, document.parser.parse(data)
    nodes = parsers.leaves(document.tree.root_node)
    inside = [offset for start, end in lines for offset in range(start, end)]
    expected = scanned(Lexer(tables), bytes(data[offset] for offset in inside))
    assert [(node.start_byte, node.end_byte, document.roles[node.type]) for node in nodes] == [
        (inside[start], inside[end - 1] + 1, role) for start, end, role in expected
    ]
    document.parser.included_ranges = []
    document.tree = document.parser.parse(data, document.tree)
    assert document.tokens() == scanned(Lexer(tables), data)
