"""Many documents, and large ones."""

import sys

import pytest

from tests.server.client import PULLS, span

FOLDING = "textDocument/foldingRange"
LARGE = "f(\n" + "let x = g(1, [2]);\n" * 110_000 + ")"

# The real command, with a request that tells how many calls its own thread has made.
COUNTING = """if True:
    import cProfile
    from lexls.cli import main
    from lexls.server import features, session

    profile = cProfile.Profile()
    def count(session, params):
        profile.enable()
        return sum(entry.callcount for entry in profile.getstats())
    features._HANDLERS["test/calls"] = count
    session.Session.poll = lambda self: None  # how often it runs depends on the clock
    main()"""


@pytest.mark.parametrize("workspace", [True, False], ids=["in a workspace", "in none"])
def test_opening_and_closing_a_document_costs_the_same_however_many_are_open(
    start, project, workspace
):
    project("kelp.lexls", "%files *.kelp\n%%\n[a-z]+ -> keyword")
    client = start(command=[sys.executable, "-c", COUNTING])
    client.initialize(project.root if workspace else None)
    assert client.full(client.open(project.root / "first.kelp", "abc"))["data"]

    def calls(documents):
        before, uris = client.request("test/calls"), []
        for number in range(documents):
            uris.append(client.open(project.root / str(number) / "a.kelp", "abc 1"))
            assert client.full(uris[-1])["data"]
        for uri in uris:
            client.close(uri)
        return client.request("test/calls") - before

    few, many = calls(50), calls(500)
    assert 9 * few < many < 11 * few


def test_opening_a_document_does_not_make_a_client_pull_for_the_others(start):
    client = start("--spec", "mylang").initialize(capabilities=PULLS)
    assert client.about(client.open("untitled:0", "@"), "diagnostic")["items"]
    refreshes = len(client.heard("workspace/diagnostic/refresh"))
    assert client.about(client.open("untitled:1", "@"), "diagnostic")["items"]
    assert len(client.heard("workspace/diagnostic/refresh")) == refreshes


def test_the_first_folds_of_a_large_document_hold_up_no_other_request(mylang, uri):
    other = mylang.open(uri + ".other", "{\n1\n}")
    assert mylang.colours(other)
    mylang.open(uri, LARGE)
    slow = mylang.ask(FOLDING, {"textDocument": {"uri": uri}})
    assert mylang.about(other, "foldingRange") == [{"startLine": 0, "endLine": 1}]
    assert mylang.about(uri, "semanticTokens/range", range=span(0, 0, 1, 0))["data"]
    assert slow not in [message.get("id") for message in mylang.received if "result" in message]
    assert mylang.answer(slow)["result"] == [{"startLine": 0, "endLine": 110_000}]
    mylang.close(uri)


def test_a_search_for_folds_ends_when_it_is_cancelled_or_its_document_changes(mylang, uri):
    mylang.open(uri, LARGE)
    cancelled, outdated = (mylang.ask(FOLDING, {"textDocument": {"uri": uri}}) for _ in range(2))
    mylang.notify("$/cancelRequest", {"id": cancelled})
    mylang.change(uri, [{"range": span(0, 0), "text": "\n"}])
    assert [mylang.answer(each)["error"]["code"] for each in (cancelled, outdated)] == [
        -32800,
        -32801,
    ]
    assert mylang.about(uri, "foldingRange") == [{"startLine": 1, "endLine": 110_001}]
    mylang.close(uri)
