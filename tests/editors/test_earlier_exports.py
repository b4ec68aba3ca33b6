"""Extensions that earlier releases exported start `lexls serve`. This is all that they send it."""

from tests.server.client import Client, apply_edits, eventually, span

CAPABILITIES = {
    "workspace": {"semanticTokens": {"refreshSupport": True}},
    "textDocument": {
        "foldingRange": {"lineFoldingOnly": True},
        "publishDiagnostics": {"relatedInformation": True},
        "semanticTokens": {
            "requests": {"range": True, "full": {"delta": True}},
            "tokenTypes": [],
            "tokenModifiers": [],
            "formats": ["relative"],
        },
    },
}
# As they hold a spec and its import.
FILES = {
    "spec/0/kelp.lexls": '%name kelp\n%files *.kelp\n%import "../1/base.lexls"\n',
    "spec/1/base.lexls": r"""%xstate S
%%
[ \n]+      -> skip
"let"       -> keyword
[{}]        -> punctuation
\"          -> string, push S
<S> [^"]+   -> string
<S> \"      -> string, pop
""",
}


def test_the_server_still_serves_them(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(text)
    client = Client("--spec", tmp_path / "spec/0/kelp.lexls")
    try:
        params = {"processId": None, "rootUri": None, "capabilities": CAPABILITIES}
        client.capabilities = client.request("initialize", params)["capabilities"]
        client.encoding = "utf-16"
        client.notify("initialized", {})
        uri = client.open("file:///anywhere/a.txt", '{\n"😀" let\n}', "kelp")
        full = client.full(uri)
        assert client.colours(uri, full["data"])[-3:] == [
            *[('"', "string"), ("let", "keyword"), ("}", "punctuation")]
        ]
        folds = client.about(uri, "foldingRange")
        assert [(fold["startLine"], fold["endLine"]) for fold in folds] == [(0, 1)]

        client.edit(uri, 6, 9, '@"')
        delta = client.about(uri, "semanticTokens/full/delta", previousResultId=full["resultId"])
        ranged = client.about(uri, "semanticTokens/range", range=span(0, 0, 2, 1))
        assert apply_edits(full["data"], delta["edits"]) == ranged["data"]
        assert ("@", "error") in client.colours(uri, ranged["data"])
        eventually(lambda: len(client.diagnostics(uri) or ()), 2)
        unmatched, unclosed = client.diagnostics(uri)
        assert (unmatched["range"], unmatched["severity"]) == (span(1, 5, 1, 6), 1)
        assert unclosed["relatedInformation"][0]["location"]["uri"] == uri

        client.close(uri)
        client.request("shutdown")
        client.notify("exit")
    finally:
        client.stop()
    assert client.process.returncode == 0
