import random
import re

import pytest

import lexls
from lexls.roles import Styles
from tests.server.client import span
from tests.support import EXAMPLES

TOUR = (EXAMPLES / "mylang" / "tour.my").read_text(encoding="utf-8")
FRAGMENTS = ["/*", "*/", '"', "${", "}", "\n", "\r\n", "\r", " ", "é", "😀", "let", "9", "@", "("]


def expected(text):
    return [
        (piece, Styles().of(token.role).lsp_type)
        for token in lexls.load("mylang").scan(text)
        for piece in re.findall(r"[^\r\n]+", token.text)
        if Styles().of(token.role).lsp_type
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_tokens_deltas_and_diagnostics_follow_random_edits(start, uri, encoding):
    client, dice = start("--spec", "mylang").initialize(encoding=encoding), random.Random(encoding)
    client.open(uri, 'naïve "😀" 42')
    assert client.colours(uri) == [
        ("naïve", "variable"),
        *[(text, "string") for text in '"😀"'],
        ("42", "number"),
    ]
    client.rewrite(uri, TOUR * 30)
    held = client.full(uri)
    for _ in range(60):
        for _ in range(dice.choice([1, 1, 2, 5])):
            text = client.texts[uri]
            left = dice.randint(0, len(text))
            right = min(len(text), left + dice.choice([0, 0, 1, 3, 300]))
            left, right = (end - text.startswith("\r\n", end - 1) for end in (left, right))
            client.edit(uri, left, right, "".join(dice.choices(FRAGMENTS, k=dice.randint(0, 3))))
        held, text = client.delta(uri, held), client.texts[uri]
        assert "edits" in held
        assert client.colours(uri, held["data"]) == expected(text)
        assert [(d["range"], d["message"]) for d in client.diagnostics(uri)] == [
            ({"start": client.position(text, d.start), "end": client.position(text, d.end)}, d[3])
            for d in lexls.load("mylang").scan(text).diagnostics
        ]


def test_a_comment_is_split_per_line_without_its_line_breaks(mylang, uri):
    mylang.open(uri, "/* a\r\nb\r\n*/ x")
    pieces = [text for text, kind in mylang.colours(uri) if kind == "comment"]
    assert pieces == ["/*", " a", "b", "*/"]


def test_modifiers_are_sent(mylang, uri):
    mylang.open(uri, r'"\n"')
    legend = mylang.capabilities["semanticTokensProvider"]["legend"]["tokenModifiers"]
    assert mylang.full(uri)["data"][4::5] == [0, 1 << legend.index("escape"), 0]


def test_only_the_types_and_modifiers_that_a_client_lists_are_sent(start, project):
    roles = ["label", "punctuation", "string.regex", "string.escape", "comment.doc"]
    rules = [f"{number} -> {role}" for number, role in enumerate(roles)]
    known = {"tokenTypes": ["comment", "string", "event"], "tokenModifiers": ["documentation"]}
    client = start("--spec", project("a.lexls", "\n".join(["%%", *rules])))
    client.initialize(capabilities={"textDocument": {"semanticTokens": known}})
    legend = client.capabilities["semanticTokensProvider"]["legend"]
    assert legend == {"tokenTypes": ["comment", "string"], "tokenModifiers": ["documentation"]}
    uri = client.open("untitled:1", "01234")
    assert client.colours(uri) == [("2", "string"), ("3", "string"), ("4", "comment")]
    assert client.full(uri)["data"][4::5] == [0, 0, 1]


def test_empty_lists_ask_for_every_type_as_exported_extensions_do(start, project):
    client = start("--spec", project("a.lexls", "%%\na -> punctuation\nb -> string.escape"))
    nothing = {"tokenTypes": [], "tokenModifiers": []}
    client.initialize(capabilities={"textDocument": {"semanticTokens": nothing}})
    uri = client.open("untitled:1", "ab")
    assert client.colours(uri) == [("a", "punctuation"), ("b", "string")]
    legend = client.capabilities["semanticTokensProvider"]["legend"]["tokenModifiers"]
    assert client.full(uri)["data"][4::5] == [0, 1 << legend.index("escape")]


def test_a_delta_from_an_answer_before_the_last_is_right(mylang, uri):
    mylang.open(uri, TOUR)
    first = mylang.full(uri)
    mylang.edit(uri, 0, 0, "let a\n")
    mylang.delta(uri, first)
    mylang.edit(uri, 0, 0, "1 2 3 ")
    again = mylang.delta(uri, first)
    assert "edits" in again
    assert again["data"] == mylang.full(uri)["data"]


def test_an_id_from_elsewhere_gets_a_full_answer(mylang, uri):
    other = mylang.open(uri + ".other", "1")
    mylang.open(uri, "let x")
    mine, theirs = mylang.full(uri), mylang.full(other)
    mylang.edit(uri, 0, 0, "2 ")
    assert mylang.colours(uri, mylang.delta(uri, mine)["data"]) == expected("2 let x")
    assert "edits" not in mylang.delta(uri, theirs)
    mine = mylang.full(uri)
    mylang.close(uri)
    mylang.open(uri, "if")
    assert mylang.colours(uri, mylang.delta(uri, mine)["data"]) == [("if", "keyword")]


@pytest.mark.parametrize("separator", ["\n", " "], ids=["100,000 lines", "one line"])
def test_a_keystroke_in_a_large_document_gets_a_small_delta(mylang, uri, separator):
    mylang.open(uri, f"let x = 1;{separator}" * 100_000)
    held = mylang.full(uri)
    mylang.edit(uri, 550_004, 550_004, "9 ")
    held = mylang.delta(uri, held)
    assert 0 < sum(len(edit["data"]) for edit in held["edits"]) <= 40
    assert held["data"] == mylang.full(uri)["data"]


def test_a_range_that_starts_inside_a_comment_is_coloured_as_one(mylang, uri):
    mylang.open(uri, "/*\n" + "let it be\n" * 1000 + "*/ let")
    data = mylang.about(uri, "semanticTokens/range", range=span(500, 4, 501, 2))["data"]
    assert data[0] == 500
    assert mylang.colours(uri, data) == [("let it be", "comment")] * 2


@pytest.mark.parametrize(
    ("where", "pieces"),
    [
        (span(0, 1, 0, 5), ["let", "abc"]),
        (span(0, 4, 1, 0), ["abc"]),
        (span(1, 0, 99, 0), ["12"]),
        (span(1, 0, 0, 0), []),
        (span(50, 0, 60, 0), []),
    ],
)
def test_a_range_holds_whole_tokens(mylang, uri, where, pieces):
    mylang.open(uri, "let abc\n12")
    data = mylang.about(uri, "semanticTokens/range", range=where)["data"]
    assert [text for text, _ in mylang.colours(uri, data)] == pieces


def test_closing_a_comment_far_below_recolours_the_first_line(start, project):
    spec = project("c.lexls", '%%\n"/*" ~"*/" -> comment\n[/*] -> operator\n[a-z\\n] -> variable')
    client = start("--spec", spec).initialize()
    uri = client.open("untitled:1", "/*" + "a\n" * 500)
    held = client.full(uri)
    assert client.colours(uri, held["data"])[0] == ("/", "operator")
    client.edit(uri, 1002, 1002, "*/")
    assert client.colours(uri, client.delta(uri, held)["data"])[0] == ("/*a", "comment")
