"""What holds for every bundled grammar."""

import json
from random import Random

import pytest

from tests.grammars.samples import FRAGMENTS, NAMES, example, example_text, grammar
from tests.support import edit_randomly, messages, run_lexls

pytestmark = pytest.mark.parametrize("name", NAMES)


def test_the_tour_has_no_error_and_the_mistakes_have(name):
    assert messages(grammar(name), example_text(name, "tour")) == []
    assert messages(grammar(name), example_text(name, "mistake")) != []


def test_its_globs_find_its_examples(name):
    result = run_lexls("check", name, example(name, "tour").parent)
    assert result.returncode == (0 if name == "markdown" else 1)  # any text is valid Markdown
    assert example(name, "mistake").name in result.stdout


@pytest.mark.parametrize("stem", ["tour", "mistake"])
def test_line_ends_and_a_byte_order_mark_change_nothing(name, stem):
    def seen(text):
        scan = grammar(name).scan(text)
        tokens = [(t.role, t.name, t.text.split()) for t in scan if t.text != "\ufeff"]
        return tokens, [diagnostic.message for diagnostic in scan.diagnostics]

    text = example_text(name, stem)
    for saved in (text.replace("\n", "\r\n"), text.replace("\n", "\r"), "\ufeff" + text):
        assert seen(saved) == seen(text)


@pytest.mark.parametrize("stem", ["tour", "mistake"])
@pytest.mark.usefixtures("tiny_blocks")
def test_it_stays_right_under_edits(name, stem):
    fragments = [*FRAGMENTS, "\r\n"]
    edit_randomly(grammar(name), example_text(name, stem), fragments, Random(name + stem))


def test_text_cut_off_anywhere_gets_the_grammars_own_messages(name):
    text = example_text(name, "tour")
    for end in range(len(text)):
        for _, message in messages(grammar(name), text[:end]):
            assert "goes in circles" not in message, text[:end]
            assert "the text ends in state" not in message or name in ("lexls", "mylang"), end


def test_lint_finds_no_fault(name):
    findings = json.loads(run_lexls("lint", "--json", name).stdout)["findings"]
    assert [finding for finding in findings if finding["severity"] != "note"] == []
