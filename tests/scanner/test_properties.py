"""Random specs against the brute-force scanner, and random edits against a fresh scan."""

import os
from random import Random

import pytest

import lexls
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from tests import generators
from tests.reference import Reference
from tests.support import edit_randomly

SEEDS = range(int(os.environ.get("LEXLS_SEEDS", "60")))
pytestmark = pytest.mark.usefixtures("kernel")


@pytest.mark.parametrize("rich", [False, True], ids=["states", "variables-and-guards"])
@pytest.mark.parametrize("tiny", [False, True], ids=["one-window", "tiny-windows"])
def test_scans_agree_with_brute_force(rich, tiny, request):
    if tiny:
        request.getfixturevalue("tiny_blocks")
    for seed in SEEDS:
        random = Random(2 * seed + tiny)
        source = generators.spec(random, rich)
        lexer = lexls.compile(source)
        spec = read_spec(Sources().from_text(source), Sources())
        for _ in range(4):
            text = generators.text(random)
            scan, expected = lexer.scan(text), Reference(spec, text)
            tokens = [(t.start, t.end, t.role, t.name, t.state, t.rule) for t in scan]
            assert tokens == expected.tokens, f"{source}\n{text!r}"
            assert [d.start for d in scan.diagnostics] == expected.diagnostics, (
                f"{source}\n{text!r}"
            )
            assert len(scan) == len(tokens)
            assert "".join(token.text for token in scan) == text


@pytest.mark.usefixtures("tiny_blocks")
@pytest.mark.parametrize("rich", [False, True], ids=["states", "every-action"])
def test_edits_agree_with_a_fresh_scan(rich):
    for seed in SEEDS:
        random = Random(seed)
        lexer = lexls.compile(generators.spec(random, rich, ["more", "indent"] if rich else ()))
        edit_randomly(lexer, generators.text(random), [*generators.FRAGMENTS, " "], random, 15)


@pytest.mark.usefixtures("tiny_blocks")
def test_edits_in_nested_embedded_regions_agree_with_a_fresh_scan(tmp_path):
    def embedding(random, path):
        header, body = generators.spec(random, extra=["push E", "begin E"]).split("%%")
        closers = [
            f"<E> {generators.pattern(random, 2)} -> macro, {way}" for way in ("pop", "type")
        ]
        return "\n".join([f'%embed E "{path}"', header, "%%", "c -> label, push E", *closers, body])

    for seed in SEEDS[::2]:
        random = Random(seed)
        (tmp_path / "inner.lexls").write_text(generators.spec(random), "utf-8")
        (tmp_path / "middle.lexls").write_text(embedding(random, "inner.lexls"), "utf-8")
        (tmp_path / "outer.lexls").write_text(embedding(random, "middle.lexls"), "utf-8")
        lexer = lexls.load(tmp_path / "outer.lexls")
        edit_randomly(lexer, generators.text(random), generators.FRAGMENTS, random, 15)


@pytest.mark.usefixtures("tiny_blocks")
def test_a_range_of_tokens_is_those_that_overlap_it():
    lexer = lexls.load("mylang")
    text = 'let x = "a${ b }c" /* long /* comment */ here */ + 12.5\r\n' * 2
    document, tokens = lexer.open(text), list(lexer.scan(text))
    for start in range(len(text) + 1):
        for end in range(start, min(start + 20, len(text) + 1)):
            assert document.tokens(start, end) == [
                t for t in tokens if start < t.end and t.start < end
            ]
