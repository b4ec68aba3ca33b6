import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types as lsp

from tests.server.client import PATIENCE, at, eventually, span
from tests.support import LEXLS, run_lexls

FULL = "textDocument/semanticTokens/full"
SLOW_SPEC = "%files *.slow\n%%\n[01]* 1 [01]{24} -> number\n"


def test_requests_before_initialize_and_after_shutdown_are_refused(start):
    client = start()
    assert client.error(FULL, {"textDocument": {"uri": "untitled:1"}}) == -32002
    client.initialize()
    assert client.error("initialize", {"capabilities": {}}) == -32600
    assert client.request("shutdown") is None
    assert client.error(FULL, {"textDocument": {"uri": "untitled:1"}}) == -32600
    client.notify("exit")
    assert client.process.wait(PATIENCE) == 0


def test_exit_without_shutdown_is_a_failure(start):
    client = start().initialize()
    client.notify("exit")
    assert client.process.wait(PATIENCE) == 1


def test_the_server_ends_with_its_input(start):
    client = start("--stdio").initialize()
    client.process.stdin.close()
    assert client.process.wait(PATIENCE) == 1


def test_the_server_ends_with_the_editors_process(start):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as editor:
        client = start().initialize(processId=editor.pid)
        editor.communicate(b"\n")
    assert client.process.wait(PATIENCE) == 1


def test_the_editors_process_can_be_given_on_the_command_line(start):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as editor:
        client = start("--stdio", f"--clientProcessId={editor.pid}").initialize()
        assert client.colours(client.open("file:///a.my", "let")) == [("let", "keyword")]
        editor.communicate(b"\n")
    assert client.process.wait(PATIENCE) == 1


ODD_CAPABILITIES = {
    "workspace": {"symbol": {"symbolKind": {"valueSet": [27]}, "resolveSupport": {}}},
    "textDocument": {
        "publishDiagnostics": {"tagSupport": {"valueSet": [3]}},
        "completion": {"completionItem": {"tagSupport": True, "resolveSupport": {}}},
        "hover": {"contentFormat": ["html", 7, {}]},
        "foldingRange": {"rangeLimit": -1},
        "semanticTokens": [],
    },
    "general": {"positionEncodings": [["utf-8"], "ebcdic"]},
}


@pytest.mark.parametrize(
    "params",
    [
        {"capabilities": ODD_CAPABILITIES, "trace": "compact", "clientInfo": {}},
        {"capabilities": [], "processId": "me", "rootUri": 1, "workspaceFolders": [{}, None]},
        None,
    ],
    ids=["capabilities", "types", "nothing"],
)
def test_odd_values_in_initialize_do_not_stop_the_server(start, params):
    client = start()
    assert client.request("initialize", params)["capabilities"]["positionEncoding"] == "utf-16"
    assert client.full(client.open("file:///a.my", "let"))["data"][:3] == [0, 0, 3]


def test_a_field_that_is_not_used_cannot_spoil_any_message(start, project):
    odd = {"workDoneToken": [], "partialResultToken": {}, "context": {"triggerKind": 9}}
    odd |= {"identifier": 1, "previousResultId": None}
    client = start().initialize()
    uri = client.open(project.root / "a.lexls", "d = [0-9]\n%%\n{d} -> number\n")
    methods = ["hover", "completion", "definition", "documentSymbol", "foldingRange"]
    for method in [*methods, "semanticTokens/range"]:
        used = {"position": at(2, 1), "range": span(0, 0, 3, 0)}
        assert client.about(uri, method, **used, **odd) == client.about(uri, method, **used)
    for method in ("semanticTokens/full", "semanticTokens/full/delta"):
        assert client.about(uri, method, **odd)["data"] == client.full(uri)["data"]
    client.notify("textDocument/didClose", {"textDocument": {"uri": uri, "version": "x"}, **odd})
    assert client.full(uri) == {"data": []}
    project("kelp.lexls", "%files *.kelp\n%%\na -> keyword")
    added = [{"uri": project.root.as_uri(), "name": None}]
    client.notify("workspace/didChangeWorkspaceFolders", {"event": {"added": added}})
    assert client.request("lexls/language", {"uri": "untitled:a.kelp"})["name"] == "kelp"


def test_a_spec_that_is_not_there_is_one_clear_line():
    result = run_lexls("serve", "--spec", "nowhere.lexls")
    assert (result.returncode, result.stdout) == (2, "")
    assert (
        result.stderr == "nowhere.lexls: error: cannot read the spec: no such file or directory\n"
    )


@pytest.mark.parametrize(
    ("body", "request_id", "code"),
    [
        (b"{", None, -32700),
        (b"", None, -32700),
        (b"[" * 100_000, None, -32700),
        (b"[]", None, -32600),
        (b'{"jsonrpc": "2.0"}', None, -32600),
        (b'{"jsonrpc": "2.0", "id": [], "method": "shutdown"}', None, -32600),
        (b'{"id": "a", "method": "shutdown"}', "a", -32600),
        (b'{"jsonrpc": "2.0", "id": "b", "method": 7}', "b", -32600),
        (b'{"jsonrpc": "2.0", "id": 0, "method": "textDocument/moniker"}', 0, -32601),
        (b'{"jsonrpc": "2.0", "id": "c", "method": "textDocument/hover"}', "c", -32602),
        (b'{"jsonrpc": "2.0", "id": "d", "method": "lexls/language", "params": 1}', "d", -32602),
        (b'{"jsonrpc": "2.0", "id": "e", "method": "textDocument/didSave"}', "e", -32600),
    ],
    ids=range(12),
)
def test_a_bad_message_gets_the_protocols_error(mylang, body, request_id, code):
    mylang.send_bytes(body)
    assert mylang.answer(request_id)["error"]["code"] == code
    assert mylang.heard("window/showMessage") == []


def test_the_header_may_be_in_any_letter_case(mylang):
    message = {"jsonrpc": "2.0", "id": "lower", "method": "lexls/languages"}
    mylang.send_bytes(json.dumps(message).encode(), b"Content-Type: x\r\ncontent-length")
    assert mylang.answer("lower")["result"][0]["origin"] == "command line"


def test_a_slow_compile_holds_up_only_what_needs_it_and_that_can_be_cancelled(start, project):
    spec = project("slow.lexls", SLOW_SPEC)
    client = start().initialize(project.root)
    quick = client.open(project.root / "a.my", "let")
    assert client.colours(quick) == [("let", "keyword")]
    slow = client.open(project.root / "a.slow", "01")
    cancelled, outdated = (client.ask(FULL, {"textDocument": {"uri": slow}}) for _ in range(2))
    assert client.colours(quick) == [("let", "keyword")]
    client.notify("$/cancelRequest", {"id": cancelled})
    assert client.answer(cancelled)["error"]["code"] == -32800
    client.edit(slow, 0, 0, "1")
    assert client.answer(outdated)["error"]["code"] == -32801
    assert client.full(slow) == {"data": []}
    [refusal] = client.diagnostics(spec.as_uri())
    assert refusal["range"]["start"] == {"line": 2, "character": 0}


def test_a_request_can_be_cancelled_while_it_is_queued(mylang, uri):
    mylang.open(uri, "let x = 1;\n" * 200_000)
    requests = [mylang.ask(FULL, {"textDocument": {"uri": uri}}) for _ in range(3)]
    mylang.notify("$/cancelRequest", {"id": requests[-1]})
    answers = [mylang.answer(request) for request in requests]
    assert ["result" in answer for answer in answers] == [True, True, False]
    assert answers[-1]["error"]["code"] == -32800
    mylang.close(uri)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("victim", ["worker", "server"])
def test_the_server_outlives_its_first_worker_but_not_the_reverse(start, victim):
    client = start().initialize()
    server = client.process.pid
    [worker] = Path(f"/proc/{server}/task/{server}/children").read_text().split()

    def is_running():
        try:
            return Path(f"/proc/{worker}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
        except OSError:
            return False

    os.kill(int(worker) if victim == "worker" else server, signal.SIGKILL)
    eventually(is_running, False)
    if victim == "worker":
        assert client.colours(client.open("file:///a.my", "let")) == [("let", "keyword")]


def test_a_projects_python_files_are_never_imported(start, project):
    for module in ("json.py", "lexls/__init__.py", "sitecustomize.py"):
        project(module, "open('ran', 'w')")
    client = start(cwd=project.root, command=[sys.executable, "-P", "-m", "lexls"])
    uri = client.initialize(project.root).open(project.root / "a.my", "let")
    assert client.colours(uri) == [("let", "keyword")]
    assert not (project.root / "ran").exists()


@pytest_lsp.fixture(
    params=["visual-studio-code", "neovim", "emacs"],
    config=pytest_lsp.ClientServerConfig(server_command=[*LEXLS, "serve", "--spec", "mylang"]),
)
async def editor(request, lsp_client: pytest_lsp.LanguageClient):
    capabilities = pytest_lsp.client_capabilities(request.param)
    await lsp_client.initialize_session(lsp.InitializeParams(capabilities=capabilities))
    yield
    await lsp_client.shutdown_session()


async def test_the_capabilities_of_real_editors_are_served(editor):
    item = lsp.TextDocumentItem("file:///a.my", "mylang", 1, "let @")
    editor.text_document_did_open(lsp.DidOpenTextDocumentParams(item))
    params = lsp.SemanticTokensParams(lsp.TextDocumentIdentifier(item.uri))
    tokens = await editor.text_document_semantic_tokens_full_async(params)
    # An editor that lists its token types has no `error` among them.
    lists_types = editor.capabilities.text_document.semantic_tokens is not None
    assert list(tokens.data[2::5]) == ([3] if lists_types else [3, 1])
    assert [found.message for found in editor.diagnostics[item.uri]] == ["unexpected character '@'"]
