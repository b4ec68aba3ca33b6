import json

import pytest

from tests.server.client import PULLS, at, span


def words(client, uri):
    return [text for text, _ in client.colours(uri)]


@pytest.mark.parametrize("character", "\f\v\x1c\x85\u2028\u2029")
def test_only_cr_and_lf_end_a_line(mylang, uri, character):
    mylang.open(uri, f"a{character}b\nc")
    mylang.change(uri, [{"range": span(1, 0), "text": "9"}], f"a{character}b\n9c")
    assert mylang.colours(uri)[-3:] == [("b", "variable"), ("9", "number"), ("c", "variable")]


@pytest.mark.parametrize(
    ("text", "where", "result"),
    [
        ("abc", span(0, 99), "abcX"),
        ("abc", span(0, 0, 0, 99), "X"),
        ("abc\r\ndef", span(0, 4), "abcX\r\ndef"),
        ("abc\rdef", span(1, 1), "abc\rdXef"),
        ("abc", span(0, 1, 7, 0), "aX"),
        ("", span(0, 0), "X"),
        ("abc", None, "X"),
    ],
)
def test_positions_past_an_end_are_clamped(mylang, uri, text, where, result):
    mylang.open(uri, text)
    mylang.change(uri, [{"range": where, "text": "X"}], result)
    assert words(mylang, uri) == result.split()


def test_changes_in_one_message_apply_in_order(mylang, uri):
    mylang.open(uri, "a")
    changes = [{"range": span(0, 0), "text": "1\n"}, {"range": span(1, 1), "text": "b"}]
    mylang.change(uri, changes, "1\nab")
    assert words(mylang, uri) == ["1", "ab"]


def test_half_a_surrogate_pair_can_be_replaced(mylang, uri):
    mylang.open(uri, "😀 1")
    mylang.change(uri, [{"range": span(0, 1, 0, 2), "text": "\ude01"}], "😁 1")
    assert "😁" in mylang.messages(uri)[0]
    mylang.change(uri, [{"range": span(0, 0, 0, 1), "text": ""}], "\ude01 1")
    assert words(mylang, uri) == ["\ude01", "1"]


@pytest.mark.parametrize(
    "steps",
    [
        [(1, 2, ""), (1, 1, "\ude00")],
        [(0, 1, ""), (0, 0, "\ud83d")],
        [(1, 1, "x"), (1, 2, "")],
        [(0, 2, "\ud83d"), (1, 1, "\ude00\ud83d"), (3, 3, "\ude01"), (1, 3, ""), (1, 2, "\ude00")],
    ],
    ids=["low", "high", "between", "across two"],
)
def test_the_halves_of_a_surrogate_pair_join_again(start, project, steps):
    client = start("--spec", project("a.lexls", '%%\n"😀" -> keyword\n1 -> number')).initialize()
    uri = client.open("untitled:1", "😀1")
    held = client.full(uri)
    for left, right, text in steps:
        client.change(uri, [{"range": span(0, left, 0, right), "text": text}], "😀1")
    assert client.messages(uri) == []
    assert client.delta(uri, held)["data"] == held["data"]


def test_bytes_that_are_not_utf_8_keep_their_columns(start, uri):
    client = start("--spec", "mylang").initialize(encoding="utf-8")
    item = {"uri": uri, "languageId": "", "version": 0, "text": "/*??*/ 12"}
    message = {"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": item}}
    client.send_bytes(json.dumps(message).encode().replace(b"??", b"\xe9\xff"))
    client.texts[uri] = item["text"]
    assert client.colours(uri)[-1] == ("12", "number")


@pytest.mark.parametrize(
    "changes",
    [
        [{"range": span(0, -1), "text": "x"}],
        [{"range": span(0, 3, 0, 1), "text": "x"}],
        [{"range": {"start": at(0, 0)}, "text": "x"}],
        [{"range": span(0, "1"), "text": "x"}],
        [{"range": span(0, 0), "text": None}],
        None,
    ],
)
def test_a_change_that_cannot_be_applied_ends_the_colours_until_the_text_is_sent_whole(
    mylang, uri, changes
):
    other = mylang.open(uri + ".other", "if")
    mylang.open(uri, "let x")
    held = mylang.full(uri)
    mylang.change(uri, changes, "")
    mylang.change(uri, [{"range": span(0, 0), "text": "1 "}], "")
    assert mylang.delta(uri, held) == mylang.full(uri) == {"data": []}
    assert "cannot follow this document" in mylang.messages(uri)[0]
    said = [m for m in mylang.heard("window/showMessage") if uri[7:] in m["message"]]
    assert len(said) == 1
    assert words(mylang, other) == ["if"]
    mylang.rewrite(uri, "else")
    assert mylang.colours(uri) == [("else", "keyword")]
    assert mylang.messages(uri) == []


def test_a_document_that_is_not_open_has_nothing(mylang, uri):
    mylang.change(uri, [{"text": "let"}])
    mylang.close(uri)
    assert mylang.full(uri) == {"data": []}
    assert mylang.about(uri, "hover", position=at(0, 0)) is None


@pytest.mark.parametrize(
    "where",
    ["untitled:Untitled-1", "file:///c%3A/My%20Files/%C3%A9.my", "git:/a.my?x", "file://[/"],
)
def test_any_uri_is_served_and_echoed_as_it_came(mylang, where):
    mylang.open(where, "let @")
    assert words(mylang, where) == ["let", "@"]
    assert mylang.messages(where) == ["unexpected character '@'"]


def test_diagnostics_are_pushed_with_their_version_and_cleared_on_close(mylang, uri):
    mylang.open(uri, '"😀" @')
    [found] = mylang.diagnostics(uri)
    assert (found["range"], found["severity"]) == (span(0, 5, 0, 6), 1)
    mylang.edit(uri, 4, 5, "")
    assert mylang.diagnostics(uri) == []
    assert mylang.heard("textDocument/publishDiagnostics")[-1]["version"] > 0
    mylang.edit(uri, 0, 0, "@")
    assert mylang.diagnostics(uri)
    mylang.close(uri)
    assert mylang.diagnostics(uri) == []


def test_diagnostics_are_capped_and_say_so(mylang, uri):
    mylang.open(uri, "@ " * 10_000)
    messages = mylang.messages(uri)
    assert len(messages) == 200
    assert "more problems" in messages[-1]


@pytest.mark.parametrize("relates", [True, False])
def test_a_diagnostic_at_an_opener_points_to_where_the_scanner_gave_up(start, uri, relates):
    capabilities = {"textDocument": {"publishDiagnostics": {"relatedInformation": relates}}}
    client = start("--spec", "mylang").initialize(capabilities=capabilities)
    client.open(uri, 'x "abc\n')
    [found] = client.diagnostics(uri)
    assert found["range"] == span(0, 2, 0, 3)
    places = [related["location"] for related in found.get("relatedInformation", ())]
    assert places == [{"uri": uri, "range": span(0, 6)}] * relates


def test_a_client_that_pulls_is_never_pushed_to(start, uri):
    client = start("--spec", "mylang").initialize(capabilities=PULLS)
    client.open(uri, "@")
    assert "diagnosticProvider" in client.capabilities
    report = client.about(uri, "diagnostic")
    assert (report["kind"], len(report["items"])) == ("full", 1)
    client.close(uri)
    assert client.heard("textDocument/publishDiagnostics") == []


def test_a_client_that_cannot_be_told_to_pull_again_is_only_pushed_to(start, uri):
    client = start("--spec", "mylang").initialize(capabilities={"textDocument": {"diagnostic": {}}})
    client.open(uri, "@")
    assert "diagnosticProvider" not in client.capabilities
    assert len(client.diagnostics(uri)) == 1
    assert client.error("textDocument/diagnostic", {"textDocument": {"uri": uri}}) == -32601
