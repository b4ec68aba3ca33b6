"""Where tree-sitter's interface is narrower than the machine."""

import itertools
from random import Random

import pytest

from lexls.api import Lexer
from lexls.cli.files import load_tables
from tests.export.treesitter.parsers import edit_randomly, scanned, tables_of

STATE_BYTES = 1024
AFTER = '\nlet x = "a" // b\n'


def differences(tables, document):
    return sorted(set(document.tokens()) ^ set(scanned(Lexer(tables), document.data)))


def test_a_nest_of_300_is_exact(parser):
    tables = load_tables("mylang")
    assert differences(tables, parser.load(tables).open("/*\n" * 300 + "*/\n" * 300 + AFTER)) == []
    assert 600 < parser.counter("largest_state").value <= STATE_BYTES


@pytest.mark.parametrize("gap", ["\n", " "])
def test_a_deeper_nest_closes_early_and_the_text_after_it_is_exact(gap, parser):
    tables, opened, closed = load_tables("mylang"), f"/*{gap}" * 5000, f"*/{gap}" * 5000
    wrong = differences(tables, parser.load(tables).open(opened + closed + AFTER))
    assert len(opened) + 3 * 128 <= wrong[0][0] < wrong[-1][1] <= len(opened + closed) + 1
    assert parser.counter("largest_state").value <= STATE_BYTES


def test_states_that_are_never_closed_do_no_harm(parser):
    tables = tables_of(
        "<*> \\( -> operator, push A",
        "<*> \\[ -> operator, push B",
        "<*> \\) -> operator, pop",
        "<A> x -> keyword",
        "<B> x -> type",
        "<*> \\n -> skip",
        header="%xstate A B",
    )
    assert differences(tables, parser.load(tables).open("(x\n[x\n(x\n)x\n)x\n" * 3000)) == []


@pytest.mark.parametrize(("length", "is_exact"), [(700, True), (800, False), (100_000, False)])
def test_too_long_a_delimiter_is_forgotten_with_its_state(length, is_exact, parser):
    tables = load_tables("lua")
    string = "[{0}[\nif a\nthen\n]{0}]".format("=" * length)
    wrong = differences(tables, parser.load(tables).open(string + "\nlocal x = 'a' -- b\n"))
    assert (wrong == []) == is_exact
    assert all(end <= len(string) for _, end, _ in wrong)
    assert parser.counter("largest_state").value <= STATE_BYTES


def test_deep_indentation_and_full_queues_fit(parser):
    stairs = "".join(" " * depth + "if a:\n" for depth in range(900))
    tables = load_tables("python")
    assert differences(tables, parser.load(tables).open(stairs + "pass\n")) == []
    assert parser.counter("largest_state").value <= STATE_BYTES
    tables, queue = load_tables("shell"), "".join(f" <<{'A' * 30}{n}" for n in range(60))
    assert differences(tables, parser.load(tables).open(f"cat{queue}")) == []
    assert parser.counter("largest_state").value <= STATE_BYTES


def test_tokens_that_are_known_only_after_their_end_was_passed(parser):
    tables = tables_of(
        '(?<a> "a"+) (?<b> [\\nb]+) (?<c> "c"+) "!" -> operator, a: keyword, b: type, c: label',
        '"b"+ / [\\nc]* "?" -> string',
        '"c" [abc\\n]* "." -> number, back 3',
        "[^] -> variable",
    )
    document = parser.load(tables).open("aab\nbcc!bb\n\ncc?cab\ncaab." * 5)
    assert len({role for *_, role in document.tokens()}) == 7
    edit_randomly(Lexer(tables), document, "abc\n!?.", Random(0), 200)


def test_too_many_tokens_with_no_sync_point_end_as_plain_text(parser):
    tables = tables_of('"a\\n" " "? -> keyword, indent', '"b" -> type')
    document = parser.load(tables).open("a\n a\n" * 500 + "a\nb")
    roles = [role for role, _ in itertools.groupby(role for *_, role in document.tokens())]
    assert roles == ["keyword", "text", "type"]
    assert len(document.tokens()) > 300
    assert 950 < parser.counter("largest_state").value <= STATE_BYTES


def test_steps_that_consume_nothing_are_not_lost(parser):
    """Tree-sitter may drop an empty token that leaves the state as it was."""
    tables = tables_of(
        "a -> keep 0, as EMPTY, begin A",
        "<A> a -> keyword, begin INITIAL",
        "b -> keep 0",
        "\\n -> skip",
        header="%xstate A",
    )
    document = parser.load(tables).open("a\nb\n" * 50 + "\n" * 1000 + "a")
    assert document.tokens()[:2] == [(0, 1, "keyword"), (2, 3, "error")]
    edit_randomly(Lexer(tables), document, "ab\n", Random(0), 30)
    assert parser.counter("idle_scans").value == 0


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b" \t\n\r\n",
        b"@@ let ` x",
        b"let\0x\0",
        b"\0",
        b"\xef\xbb\xbf",
        b"\xef\xbb\xbf\xef\xbb\xbflet",
        b'let \xff\xc3 "\xe2\x82\xed\xa0\x80" \xf0\x9f\x98',
        b"// a\r\nlet\rlet" + b" " * 116 + b"\r\n" * 200,
    ],
)
def test_the_tree_covers_any_bytes(data, parser):
    tables = load_tables("mylang")
    document = parser.load(tables).open(data)
    edit_randomly(Lexer(tables), document, ["\ufeff", "\0", "\r", "\n", "é"], Random(0), 20)


def test_whitespace_is_seen_by_rules_and_is_a_node_if_it_has_a_colour(parser):
    rules = ['^ " "+ -> whitespace.indent', "^ a -> keyword", "a -> type", "[ \\n] -> skip"]
    tables = tables_of(*rules, header='%style whitespace.indent = treesitter "comment"')
    assert parser.load(tables).open("\ufeffa a\n  a").tokens() == [
        (3, 4, "keyword"),
        (5, 6, "type"),
        (7, 9, "whitespace.indent"),
        (9, 10, "type"),
    ]


def test_a_line_is_plain_text_if_memory_runs_out(parser):
    tables, text = load_tables("mylang"), f'let a = "${{1}}" /* {"b " * 500} */\nlet\nlet\n'
    parser.load(tables).open(text)
    outcomes = set()
    for failing in range(parser.counter("allocated").value):
        parser.load(tables).counter("failing").value = failing
        tokens = parser.open(text).tokens()
        assert tokens[-1] == (len(text) - 4, len(text) - 1, "keyword")
        outcomes.add(tuple(role for *_, role in tokens))
    assert ("text", "keyword", "keyword") in outcomes
