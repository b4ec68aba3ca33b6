"""A small editor that talks to a real server process, with nothing between it and the wire."""

import json
import os
import re
import subprocess
import tempfile
import time
from itertools import count
from pathlib import Path
from queue import Queue
from threading import Thread

from pygls.uris import to_fs_path

from tests.support import LEXLS

PATIENCE = 90  # seconds; only a failing test waits this long
CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
REFRESHES = {"semanticTokens": {"refreshSupport": True}}
PULLS = {
    "textDocument": {"diagnostic": {}},
    "workspace": {**REFRESHES, "diagnostics": {"refreshSupport": True}},
}


def at(line, character):
    return {"line": line, "character": character}


def span(line, character, end_line=None, end_character=None):
    end = at(line, character) if end_line is None else at(end_line, end_character)
    return {"start": at(line, character), "end": end}


def apply_edits(data, edits):
    starts = [edit["start"] for edit in edits]
    assert starts == sorted(set(starts))
    data = list(data)
    for edit in reversed(edits):
        assert 0 <= edit["start"] <= edit["start"] + edit["deleteCount"] <= len(data)
        data[edit["start"] : edit["start"] + edit["deleteCount"]] = edit["data"]
    return data


def applied(client, workspace_edit):
    """The text of each file that an edit changes, as it would then be."""
    codec, size = CODECS[client.encoding]
    results = {}
    for uri, edits in workspace_edit["changes"].items():
        text = client.texts.get(uri) or Path(to_fs_path(uri)).read_bytes().decode()
        breaks = re.finditer(r"\r\n?|\n", text)
        starts = [0, *(len(text[: found.end()].encode(codec)) for found in breaks)]
        changes = [
            (*(starts[p["line"]] + p["character"] * size for p in edit["range"].values()), edit)
            for edit in edits
        ]
        data, result, done = text.encode(codec), b"", 0
        for start, end, edit in sorted(changes, key=lambda change: change[:2]):
            assert done <= start <= end <= len(data)
            result, done = result + data[done:start] + edit["newText"].encode(codec), end
        results[uri] = (result + data[done:]).decode(codec)
    return results


def eventually(read, expected):
    deadline = time.monotonic() + PATIENCE
    while (found := read()) != expected and time.monotonic() < deadline:
        time.sleep(0.03)
    assert found == expected


class Client:
    def __init__(self, *arguments, cwd=None, env=None, command=LEXLS):
        self.log = tempfile.TemporaryFile()  # noqa: SIM115 (closed in `stop`)
        self.process = subprocess.Popen(
            [*command, "serve", *map(str, arguments)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.log,
            cwd=cwd,
            env={**os.environ, **(env or {})},
        )
        self.received, self.texts, self.published = [], {}, {}
        self._inbox, self._ids, self._versions = Queue(), count(1), count(1)
        Thread(target=self._read, daemon=True).start()

    def _read(self):
        output = self.process.stdout
        while header := output.readline():
            length = re.fullmatch(rb"Content-Length: (\d+)\r\n", header)
            if not length or output.readline() != b"\r\n":
                self._inbox.put(AssertionError(f"not the protocol on stdout: {header!r}"))
                return
            self._inbox.put(output.read(int(length[1])))
        self._inbox.put(AssertionError("the server has ended"))

    def stop(self):
        self.process.stdin.close()
        self.process.wait(PATIENCE)
        with self.log:
            self.log.seek(0)
            log = self.log.read().decode(errors="replace")
        assert "Traceback" not in log, log

    def send_bytes(self, body, header=b"Content-Length"):
        self.process.stdin.write(b"%b: %d\r\n\r\n%b" % (header, len(body), body))
        self.process.stdin.flush()

    def notify(self, method, params=None, **more):
        message = {"jsonrpc": "2.0", "method": method, "params": params, **more}
        self.send_bytes(json.dumps(message).encode())

    def ask(self, method, params=None):
        self.notify(method, params, id=(request := next(self._ids)))
        return request

    def wait(self, wanted):
        """Takes the first message, old or new, that `wanted` accepts."""
        while not (found := next(filter(wanted, self.received), None)):
            if isinstance(body := self._inbox.get(timeout=PATIENCE), Exception):
                raise body
            self.received.append(message := json.loads(body))
            if message.get("method") == "textDocument/publishDiagnostics":
                self.published[message["params"]["uri"]] = message["params"]["diagnostics"]
        self.received.remove(found)
        return found

    def answer(self, request):
        return self.wait(lambda message: "method" not in message and message["id"] == request)

    def request(self, method, params=None):
        answer = self.answer(self.ask(method, params))
        assert "error" not in answer, answer
        return answer["result"]

    def error(self, method, params=None):
        return self.answer(self.ask(method, params))["error"]["code"]

    def heard(self, method):
        """The parameters of each such message so far."""
        self.error("$/nothing")
        return [m.get("params") for m in self.received if m.get("method") == method]

    def initialize(self, root=None, encoding="utf-16", capabilities=None, **more):
        capabilities = capabilities or {"workspace": REFRESHES}
        capabilities = {**capabilities, "general": {"positionEncodings": [encoding]}}
        params = {"processId": None, "rootUri": root and root.as_uri(), **more}
        result = self.request("initialize", {**params, "capabilities": capabilities})
        self.notify("initialized", {})
        self.capabilities, self.encoding = result["capabilities"], encoding
        assert self.capabilities["positionEncoding"] == encoding
        return self

    def open(self, where, text=None, language=""):
        uri = where.as_uri() if isinstance(where, Path) else where
        self.texts[uri] = where.read_text(encoding="utf-8") if text is None else text
        item = {"uri": uri, "languageId": language, "version": 0, "text": self.texts[uri]}
        self.notify("textDocument/didOpen", {"textDocument": item})
        return uri

    def close(self, uri):
        self.notify("textDocument/didClose", {"textDocument": {"uri": uri}})

    def change(self, uri, changes, result=None):
        """`result` is the text that the changes should leave."""
        document = {"uri": uri, "version": next(self._versions)}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": changes})
        self.texts[uri] = result

    def edit(self, uri, start, end, new):
        text = self.texts[uri]
        where = {"start": self.position(text, start), "end": self.position(text, end)}
        self.change(uri, [{"range": where, "text": new}], text[:start] + new + text[end:])

    def rewrite(self, uri, text):
        self.change(uri, [{"text": text}], text)

    def position(self, text, offset):
        *above, before = re.split(r"\r\n|\r|\n", text[:offset])
        codec, size = CODECS[self.encoding]
        return at(len(above), len(before.encode(codec, "surrogatepass")) // size)

    def about(self, uri, method, **more):
        return self.request(f"textDocument/{method}", {"textDocument": {"uri": uri}, **more})

    def full(self, uri):
        return self.about(uri, "semanticTokens/full")

    def delta(self, uri, previous):
        """The whole result that a client would hold after asking for a delta."""
        result = self.about(uri, "semanticTokens/full/delta", previousResultId=previous["resultId"])
        if "edits" in result:
            result["data"] = apply_edits(previous["data"], result["edits"])
        return result

    def colours(self, uri, data=None):
        """Each piece as (text, type), cut from our own copy of the document."""
        data = self.full(uri)["data"] if data is None else data
        types = self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
        codec, size = CODECS[self.encoding]
        lines = re.split(r"\r\n|\r|\n", self.texts[uri])
        lines = [line.encode(codec, "surrogatepass") for line in lines]
        assert len(data) % 5 == 0
        pieces, line, column = [], 0, 0
        for index in range(0, len(data), 5):
            down, right, length, kind, _ = data[index : index + 5]
            line, column = line + down, right + (0 if down else column)
            assert min(down, right, length - 1, kind) >= 0
            assert (column + length) * size <= len(lines[line])
            units = lines[line][column * size : (column + length) * size]
            pieces.append((units.decode(codec, "surrogatepass"), types[kind]))
        return pieces

    def diagnostics(self, uri):
        """The latest that were pushed, or None, once all that was sent has been dealt with."""
        self.about(uri, "foldingRange")
        return self.published.get(uri)

    def messages(self, uri):
        return [item["message"] for item in self.diagnostics(uri) or ()]
