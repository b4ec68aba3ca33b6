"""The rules of scanning, case by case."""

import pickle
import re

import pytest

import lexls
from tests.support import assert_matches_fresh_scan, messages, roles, rules, texts

pytestmark = pytest.mark.usefixtures("runtime")


@pytest.mark.parametrize(
    ("patterns", "text", "expected"),
    [
        (["aa", "ba", "aabb"], "aaba", ["aa", "ba"]),
        (["do", "double", "[a-z]"], "doubdouble", ["do", "u", "b", "double"]),
        (["if", "[a-z]+"], "ifx", ["ifx"]),
        (["a+ / a b", "."], "aaab", ["aa", "a", "b"]),
        (["z x* / x y*", "."], "zxxy", ["zx", "x", "y"]),
        (["a / b c", "ab", "."], "abc", ["a", "b", "c"]),
        (["ab $", "[^]"], "ababab\nab", [*"abab", "ab", "\n", "ab"]),
        (["^ ab", "[^]"], "abab\rab", ["ab", "a", "b", "\r", "ab"]),
        (['"/*" ~"*/"', "."], "/* * */ */", ["/* * */", *" */"]),
        (["[a-z]+ -- if", "."], "if", ["i", "f"]),
        (["[a-z]+ && .* x", "."], "axbxc", ["axbx", "c"]),
        ([r"(\p{L} -- [a-z])+", "."], "ÉЖa", ["ÉЖ", "a"]),
        (["(?i: straße é)", "."], "STRAẞEÉ", ["STRAẞEÉ"]),
        (["."], "é😀\ud800", ["é", "😀", "\ud800"]),
        ([r"\n"], "\n\r\n\r\r\n", ["\n", "\r\n", "\r", "\r\n"]),
        ([".+", r"\n"], "a\f\x85\u2028b", ["a\f\x85\u2028b"]),
        ([r'"#" (\\ \n | .)*'], "# a\\\r\nb", ["# a\\\r\nb"]),
    ],
)
def test_how_text_is_divided(patterns, text, expected):
    lexer = rules(*(f"{pattern} -> text" for pattern in patterns))
    assert texts(lexer, text) == expected
    assert messages(lexer, text) == []


def test_the_earliest_of_equal_matches_wins_and_a_token_knows_its_rule():
    lexer = rules("if -> keyword as IF", "[a-z]+ -> variable", '" " -> skip')
    assert list(lexer.scan("if x"))[::2] == [
        lexls.Token(0, 2, "if", "keyword", "IF", "INITIAL", 3),
        lexls.Token(3, 4, "x", "variable", None, "INITIAL", 4),
    ]


def test_a_byte_order_mark_is_whitespace_and_the_line_starts_after_it():
    lexer = rules("^ a -> keyword", "a -> text")
    assert [(t.start, t.role) for t in lexer.scan("\ufeffa")] == [(0, "whitespace"), (1, "keyword")]


@pytest.mark.parametrize(
    ("text", "marked", "message"),
    [
        ("a@#a", "@#", "unexpected characters '@#'"),
        ("é😀", "é😀", "U+1F600 GRINNING FACE"),
        ("a\u200ba", "\u200b", "unexpected character U+200B ZERO WIDTH SPACE"),
        ("\u0430", "\u0430", "CYRILLIC SMALL LETTER A"),
        ("\x1b[2J", "\x1b[2J", r"'\x1b[2J' (U+001B ESCAPE)"),
    ],
)
def test_unmatched_text_is_one_token_with_one_diagnostic(text, marked, message):
    lexer = rules("a -> text")
    [(found, said)] = messages(lexer, text)
    assert found == marked
    assert message in said
    assert [t.text for t in lexer.scan(text) if t.role == "error" and t.rule is None] == [marked]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a }", [("}", "unmatched '}'")]),
        ("x /* /* */", [("/*", "unterminated comment")]),
        ('"a\\q\n1', [('"', "unterminated string"), ("\\q", "unknown escape \\q")]),
        ("{ { } ", [("{", "'{' is never closed: the text ends in state INITIAL")]),
        ('"${ "a" }"', []),
    ],
)
def test_diagnostics_of_states(text, expected):
    assert messages(lexls.load("mylang"), text) == expected


def test_inclusive_states_take_unprefixed_rules_and_exclusive_ones_do_not():
    lines = ["i -> text, begin I", "<*> x -> text, begin X", "a -> keyword"]
    assert [r for _, r in roles(rules(*lines, header="%state I\n%xstate X"), "iaxa")] == [
        *["text", "keyword", "text", "error"]
    ]


def test_a_pattern_never_matches_the_empty_string():
    assert roles(rules("a* -> keyword"), "b") == [("b", "error")]
    lexer = rules('[0-9]* / ";" -> number, begin S', '<*> ";" -> operator', header="%state S")
    assert [(t.text, t.state) for t in lexer.scan(";1;")] == [
        *[(";", "INITIAL"), ("1", "INITIAL"), (";", "S")]
    ]


@pytest.mark.parametrize(
    "lines",
    [
        ["a -> keep 0"],
        ["a -> keep 0, begin S", "<S> a -> keep 0, begin INITIAL"],
        ["a -> keep 0, push INITIAL"],
        ["a -> back 9, set n = n + 1"],
    ],
)
def test_rules_that_make_no_progress_end_in_a_diagnostic(lines):
    lexer = rules(*lines, "<<EOF>> -> text", header="%xstate S\n%var n = 0")
    assert texts(lexer, "aaa") == ["a"] * 3
    assert ["circles" in message for _, message in messages(lexer, "aaa")] == [True] * 3


def test_the_stack_has_a_limit(monkeypatch, tmp_path):
    monkeypatch.setattr("lexls.limits.STACK_DEPTH", 3)
    monkeypatch.setenv("LEXLS_CACHE_DIR", str(tmp_path))  # the tables hold the limit
    found = messages(lexls.load("mylang"), "{{{{}}}")
    assert [(text, message[:16]) for text, message in found] == [("{", "nested more than")]


@pytest.mark.parametrize(
    ("text", "edit"),
    [
        ("/* " + "a\n" * 50 + "*/ let", (3, 3, "/*")),
        ('a "b" c\n' * 1000, (0, 0, '"')),
        ("1.x", (2, 3, "5")),
        ("f" + " " * 5000 + "x", (5001, 5002, "(")),
        ("a\r", (2, 2, "\nb")),
        ("a\r\nb", (2, 2, "x")),
        ("let", (0, 0, "\ufeff")),
        ("let", (0, 3, "")),
    ],
)
def test_an_edit_and_its_undo(text, edit):
    lexer, (start, end, new) = lexls.load("mylang"), edit
    document = lexer.open(text)
    document.edit(start, end, new)
    assert_matches_fresh_scan(lexer, document, text[:start] + new + text[end:])
    document.edit(start, start + len(new), text[start:end])
    assert_matches_fresh_scan(lexer, document, text)


def test_a_failed_long_match_is_tried_again_when_its_end_arrives():
    lexer = rules('"/*" ~"*/" -> comment', "[^] -> text")
    document = lexer.open("/*" + "a\n" * 5000)
    document.edit(10_002, 10_002, "*/")
    assert [token.role for token in document.tokens()] == ["comment"]


def test_bad_arguments_change_nothing(monkeypatch):
    lexer = lexls.load("mylang")
    document = lexer.open("let")
    monkeypatch.setattr("lexls.limits.TEXT_CHARACTERS", 5)
    for start, end, new in [(2, 1, ""), (-1, 1, ""), (0, 4, ""), (0, 0, "abc")]:
        with pytest.raises(ValueError, match=re.compile("not a range|at most 5")):
            document.edit(start, end, new)
    with pytest.raises(TypeError, match="not bytes"):
        document.edit(0, 0, b"a")
    with pytest.raises(ValueError, match="at most 5 characters"):
        lexer.scan("abcdef")
    assert_matches_fresh_scan(lexer, document, "let")


@pytest.mark.usefixtures("tiny_blocks")
def test_a_range_of_tokens_is_those_that_overlap_it():
    lexer = lexls.load("python")
    text = 'if x:\r\n  f("a") # long comment\n  if y:\n    z\nw'
    document, tokens = lexer.open(text), list(lexer.scan(text))
    for start in range(len(text) + 1):
        for end in range(start, len(text) + 1):
            stands_in = range(start, end + (end == len(text)))
            assert document.tokens(start, end) == [
                t
                for t in tokens
                if (start < t.end and t.start < end if t.text else t.start in stands_in)
            ]


def test_tokens_that_are_kept_never_change():
    scan = lexls.load("mylang").scan("let x = 1 + 22 * f(333)\n" * 20)
    copies = [tuple(list(token)) for token in scan]  # noqa: C414 (a copy of the fields)
    assert list(scan) == copies
    assert [token for index, token in enumerate(scan) if index % 3 == 0] == copies[::3]
    token = next(iter(scan))
    assert type(token) is lexls.Token
    assert pickle.loads(pickle.dumps(token)) == token._replace(text="let") == copies[0]
    assert hash(token) == hash(copies[0])
