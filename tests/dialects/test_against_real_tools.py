"""Each fixture must scan as the scanner that its own tool builds, and as its native export."""

import re
from pathlib import Path
from random import Random

import pytest

import lexls
from tests.dialects.real_scanners import assert_export_scans_alike, events, real_events
from tests.support import edit_randomly

FIXTURES = sorted(
    path
    for path in (Path(__file__).parent / "fixtures").iterdir()
    if path.suffix in (".l", ".ll", ".flex", ".lex", ".mll")
)
each_fixture = pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.name)


def fragments_of(fixture):
    return re.findall(r"\S+|\s", fixture.with_suffix(".txt").read_text(encoding="utf-8"))


def texts_for(fixture):
    """The fixture's sample, and shuffles of its pieces. Each ends its last line."""
    fragments, random = fragments_of(fixture), Random(5)
    shuffles = ("".join(random.choices(fragments, k=random.randint(1, 40))) for _ in range(150))
    return ["".join(fragments), *(text + "\n" for text in shuffles)]


@each_fixture
def test_names_spans_and_errors_are_those_of_the_real_scanner(fixture, tmp_path):
    lexer, texts = lexls.load(fixture), texts_for(fixture)
    real = real_events(fixture, texts, tmp_path)
    assert len(real[0][0]) > 10
    for text, expected in zip(texts, real, strict=True):
        assert events(lexer, text, fixture.suffix == ".mll") == expected, repr(text)


@each_fixture
def test_the_native_export_scans_identically(fixture):
    assert_export_scans_alike(fixture, texts_for(fixture))


@each_fixture
def test_edits_give_the_tokens_of_a_fresh_scan(fixture):
    fragments = fragments_of(fixture)
    edit_randomly(lexls.load(fixture), "".join(fragments), fragments, Random(1))
