"""The tokens of fixtures and of random grammars are those of the real ANTLR."""

import os
from functools import cache
from pathlib import Path
from random import Random

import pytest

import lexls
from lexls.api import Lexer
from lexls.compiler.loader import read_spec
from lexls.compiler.pipeline import compile_spec
from lexls.compiler.sources import Sources
from lexls.spec.native.writer import write_spec
from tests.dialects.antlr import random_grammars
from tests.dialects.antlr.judge import HANGS, ask, named_tokens
from tests.dialects.antlr.test_bad_grammars import REFUSED_BY_BOTH

SEEDS = range(int(os.environ.get("LEXLS_SEEDS", "80")))
FIXTURES = Path(__file__).with_name("fixtures")
NAMES = sorted(path.stem for path in FIXTURES.glob("*.txt"))


def texts_for(name):
    """The sample, and pieces of it in any order. Recursion is exact only where it closes."""
    sample, random = (FIXTURES / f"{name}.txt").read_text(encoding="utf-8"), Random(name)
    if name == "Nesting":
        return [sample]
    pieces = [sample[at : at + random.randint(1, 8)] for at in range(len(sample))]
    return [sample, *("".join(random.choices(pieces, k=4)) for _ in range(150))]


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    folder, jobs = tmp_path_factory.mktemp("grammars"), {}
    for name in NAMES:
        jobs[name] = FIXTURES / f"{name}.g4", texts_for(name)
    for seed in SEEDS:
        random, path = Random(seed), folder / f"G{seed}.g4"
        path.write_text(random_grammars.grammar(random, path.stem))
        jobs[seed] = path, [random_grammars.text(random) for _ in range(40)]
    for index, (text, _) in enumerate(REFUSED_BY_BOTH):
        path = folder / str(index) / "G.g4"
        path.parent.mkdir()
        path.write_text(text)
        jobs[text] = path, []
    verdicts = ask(list(jobs.values()))
    return {key: (*jobs[key], verdict) for key, verdict in zip(jobs, verdicts, strict=True)}


@cache
def spec_of(path):
    sources = Sources()
    return read_spec(sources.main(str(path)), sources)


def is_approximate(path):
    return any(remark.name == "ambiguous-rule" for remark in spec_of(path).remarks)


def assert_agrees(path, texts, verdict):
    """So does the native spec that it is exported as."""
    assert verdict.refusal is None
    spec = spec_of(path)
    for lexer in (Lexer(compile_spec(spec)), lexls.compile(write_spec(spec))):
        for text, expected in zip(texts, verdict.tokens, strict=True):
            if expected is None:
                assert lexer.scan(text).diagnostics, text
            elif expected != HANGS:
                assert (named_tokens(lexer, text), lexer.scan(text).diagnostics) == (
                    expected,
                    [],
                ), text


@pytest.mark.parametrize("name", NAMES)
def test_a_fixture(cases, name):
    assert_agrees(*cases[name])
    assert isinstance(cases[name][2].tokens[0], list), "ANTLR must take the sample"


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_grammar(cases, seed):
    if not is_approximate(cases[seed][0]):
        assert_agrees(*cases[seed])


def test_the_random_cases_are_mostly_valid_and_exact(cases):
    answers = [tokens for seed in SEEDS for tokens in cases[seed][2].tokens]
    assert sum(isinstance(tokens, list) for tokens in answers) > len(answers) / 2
    assert sum(is_approximate(cases[seed][0]) for seed in SEEDS) <= len(SEEDS) / 25


def test_antlr_refuses_what_we_say_that_it_does(cases):
    assert [text for text, _ in REFUSED_BY_BOTH if cases[text][2].refusal is None] == []
