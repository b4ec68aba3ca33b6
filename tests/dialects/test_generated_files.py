"""Random files in each dialect's whole pattern syntax must scan as their own tool's scanners do."""

import os
from random import Random

import pytest

import lexls
from tests.dialects.generated.flex import Flex
from tests.dialects.generated.grammar import TOKENS
from tests.dialects.generated.jflex import JFlex, JLex
from tests.dialects.generated.ocamllex import Ocamllex
from tests.dialects.real_scanners import assert_export_scans_alike, events, real_events

LEXERS_PER_FILE = 25
FILES = max(1, int(os.environ.get("LEXLS_SEEDS", 0)) // LEXERS_PER_FILE)
DIALECTS = [
    (Flex, ""),
    (Flex, "caseless"),
    (Flex, "posix-compat"),
    (Flex, "lex-compat nocaseful"),
    (JFlex, ""),
    (JFlex, "%line %caseless"),
    (JLex, ""),
    (Ocamllex, "parse"),
    (Ocamllex, "shortest"),
]


@pytest.mark.parametrize("seed", range(FILES))
@pytest.mark.parametrize(("dialect", "options"), DIALECTS)
def test_tokens_are_those_of_the_real_scanner(dialect, options, seed, tmp_path):
    grammar = dialect(Random(f"{options} {seed}"), options)
    source, cases = grammar.lexers(LEXERS_PER_FILE)
    path = tmp_path / f"generated{grammar.suffix}"
    path.write_text(source, encoding="utf-8")
    texts = [text for _, texts in cases for text in texts]
    real = dict(zip(texts, real_events(path, texts, tmp_path), strict=True))
    lexer, winners = lexls.load(path), set()
    for number, (rules, own_texts) in enumerate(cases):
        for text in own_texts:
            assert events(lexer, text, dialect is Ocamllex) == real[text], (rules, text)
            winners |= {(number, name) for name, _, _ in real[text][0] if name in TOKENS}
    assert len(winners) > len(cases) * len(TOKENS) / 2
    assert_export_scans_alike(path, texts)
