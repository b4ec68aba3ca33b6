"""On random specs: a difference from the lexer implies a note, and no regex backtracks far."""

import re
from random import Random

import pytest

from lexls.errors import SpecError
from tests import generators
from tests.export.textmate import engines, pcre
from tests.export.textmate.exports import Export, bundled
from tests.grammars.samples import NAMES, example_text
from tests.machine.random_specs import SEEDS, random_text, read_files

LINE = 10_000
# What the tours show and a note rules out: a second here-document on a line, and JSON in a script.
NOTED = {"shell": " <<-'SECOND'", "html": ' type="application/ld+json"'}
STEPS_PER_CHARACTER = 50


def on_one_line(text):
    """A token that runs over lines nearly always has a note, which would excuse the others."""
    return text.replace("[^a]", r"[^a\n]").replace("[^c]", r"[^c\n]").replace(", more", "")


KINDS = {
    "states": lambda random: {"x.lexls": generators.spec(random, rich=False)},
    "variables": lambda random: {"x.lexls": on_one_line(generators.spec(random))},
    "everything": lambda random: {
        n: on_one_line(t) for n, t in generators.spec_files(random).items()
    },
}


def random_exports(kind, seeds):
    for seed in seeds:
        random = Random(seed)
        files = KINDS[kind](random)
        try:
            yield files, Export.of(read_files(files)), random
        except SpecError as error:
            assert "too large for a TextMate grammar" in str(error)  # noqa: PT017


@pytest.mark.parametrize("kind", KINDS)
def test_a_difference_implies_a_note(kind):
    seeds, exact = SEEDS[: len(SEEDS) // 3] if kind == "everything" else SEEDS, 0
    for files, export, random in random_exports(kind, seeds):
        texts = [random_text(random, 20).replace("\ufeff", "") for _ in range(40)]
        differences = export.differences(texts)
        assert export.grammar.notes or not differences, files
        exact += not export.grammar.notes
    assert exact >= len(seeds) // (20 if kind == "everything" else 3)


def assert_portable_and_linear(export, sample, random):
    """A hostile line starts like some token, goes round a short loop, and ends badly."""
    regexes = [re.sub(r"\(\?:\\[0-9]+\)", "EOF", each) for each in export.regexes()]
    for engine in ("oniguruma", "shiki"):
        engines.tokenized(export.grammar.content, [], regexes=regexes, engine=engine)
    starts = [token.text.partition("\n")[0][:6] for token in export.lexer.scan(sample)]
    starts, letters = sorted(set(starts)), sorted(set(sample) - {"\n"})
    lines = []
    for _ in range(30):
        start = random.choice(starts)[: random.randint(1, 6)]
        loop = "".join(random.choices([*start * 5, *"a0 \\", *letters], k=random.randint(1, 3)))
        lines.append(((start + loop * LINE)[:LINE] + "\x01\n").encode())
    for regex in regexes:
        code = pcre.compiled(regex)
        slow = [x[:20] for x in lines if pcre.takes_more_steps(code, x, STEPS_PER_CHARACTER * LINE)]
        assert not slow, regex


def test_the_count_of_steps_finds_a_slow_regex():
    line = b"a" * LINE + b"\n"
    assert pcre.takes_more_steps(pcre.compiled("a*a*b"), line, STEPS_PER_CHARACTER * LINE)


def test_random_regexes_are_portable_and_linear():
    for _, export, random in random_exports("states", SEEDS[: len(SEEDS) // 3]):
        assert_portable_and_linear(export, "abc ab é😀 cab", random)


@pytest.mark.parametrize("name", NAMES)
def test_bundled_regexes_are_portable_and_linear(name):
    assert_portable_and_linear(bundled(name), example_text(name, "tour"), Random(name))


@pytest.mark.parametrize("name", NAMES)
def test_a_bundled_grammar_has_the_lexer_s_classes(name):
    grammar, lexer, _ = bundled(name)
    text = engines.as_lines(example_text(name, "tour").replace(NOTED.get(name, ""), ""))
    (found,) = engines.characters(lexer, grammar.content, [text])
    assert sum(map(engines.has_its_class, found)) >= 0.99 * len(found)


def test_javascript_is_small_enough_to_review():
    assert len(bundled("javascript").grammar.as_bytes()) < 100_000


def test_a_division_is_no_regex():
    text = "a.size / 2 / n\nif (a) /b/.test(c) / 2 / d\nx = f(y) /* c */\n / 2 / `${/z/}` / 3 / 4\n"
    assert bundled("javascript").differences([text]) == []


def test_ordinary_code_leaves_nothing_on_the_stack():
    text = "function f(a) { if (a.b) return a / 2 }\n"
    once, often = engines.tokenized(bundled("javascript").grammar.content, [text, text * 50])
    assert often["depth"] == once["depth"]
