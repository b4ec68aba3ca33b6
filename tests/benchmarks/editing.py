"""What an edit costs, in the API and over the protocol, and what a document takes in memory."""

import gc
import random
import re
import tempfile
import time
import tracemalloc
from functools import partial
from pathlib import Path
from statistics import mean, median

import tree_sitter
import tree_sitter_c

import lexls
from tests.benchmarks import texts
from tests.benchmarks.report import Result, best
from tests.server.client import Client, at, span

_KEYSTROKES = 300


def _places(text):
    """Random places in the middle of a name."""
    places = [found.start() for found in re.finditer(r"(?<=#define \w)\w", text)]
    return random.Random(0).choices(places, k=_KEYSTROKES)


def _timed(function, *arguments):
    start = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - start


def _one_line(size):
    text = re.sub(r"//.*|\\\n|#\s*(?:error|warning)", " ", texts.c()).replace("\n", " ")
    return (text * 2)[: (text * 2).index("#define", size)]


def rescanning():
    def characters(lines):
        document, counts = lexls.load("c").open(text := texts.c_lines(lines)), []
        for place in _places(text):
            counts.append(document.edit(place, place, "x").rescanned)
            document.edit(place, place + 1, "")
        return mean(counts)

    large, small = characters(100_000), characters(1_000)
    detail = f"{large:.0f} to {small:.0f} characters"
    yield Result(
        "re-read by a keystroke, 100,000 / 1,000 lines", large / small, 2, 1.1, detail, True
    )


class _Typist:
    def __init__(self, client, name, text):
        self.client, self.times = client, []
        self.uri = client.open(f"untitled:{name}", text)
        self.result_id = client.full(self.uri)["resultId"]
        places = _places(text)
        starts = [text.rfind("\n", 0, place) + 1 for place in places]
        self.places = [(text.count("\n", 0, p), p - s) for p, s in zip(places, starts, strict=True)]

    def type(self, index):
        line, column = self.places[index]
        for where, new in ((span(line, column), "x"), (span(line, column, line, column + 1), "")):
            self.times.append(_timed(self._keystroke, where, new))

    def _keystroke(self, where, new):
        client = self.client
        client.change(self.uri, [{"range": where, "text": new}])
        result = client.about(
            self.uri, "semanticTokens/full/delta", previousResultId=self.result_id
        )
        self.result_id = result["resultId"]
        assert result["edits"]
        client.wait(lambda message: message.get("method") == "textDocument/publishDiagnostics")


def keystrokes():
    client = Client("--spec", "c").initialize(encoding="utf-16")
    documents = {
        "1,000 lines": texts.c_lines(1_000),
        "100,000 lines": texts.c_lines(100_000),
        "one 5 MB line": _one_line(5_000_000),
    }
    typists = {name: _Typist(client, name, text) for name, text in documents.items()}
    client.received.clear()
    for index in range(_KEYSTROKES):
        for typist in typists.values():
            typist.type(index)
    small = median(typists.pop("1,000 lines").times)
    for name, typist in typists.items():
        taken, must = median(typist.times), 2 if "lines" in name else None
        detail = f"{taken * 1e3:.2f} to {small * 1e3:.2f} ms"
        measure = f"keystroke to delta over stdio, {name} / 1,000"
        yield Result(measure, taken / small, must, 1.1, detail, True)
    client.stop()


def tree_sitter_edits():
    text = texts.c_lines(100_000).encode("ascii", "replace").decode()
    document, data = lexls.load("c").open(text), text.encode()
    parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_c.language()))
    tree, ours, theirs = parser.parse(data), [], []
    for place in _places(text):
        ours.append(_timed(document.edit, place, place, "x"))
        document.edit(place, place + 1, "")
    for place in _places(text)[:15]:
        line, column = text.count("\n", 0, place), place - text.rfind("\n", 0, place) - 1
        edited, before, after = tree.copy(), (line, column), (line, column + 1)
        edited.edit(place, place, place + 1, before, before, after)
        theirs.append(_timed(parser.parse, data[:place] + b"x" + data[place:], edited))
    detail = f"{median(ours) * 1e6:.0f} us to {median(theirs) * 1e3:.0f} ms"
    ratio = median(theirs) / median(ours)
    yield Result("doc.edit / tree-sitter's reparse, 100,000 lines", ratio, 100, 1000, detail)


def worst_edit():
    text = 'let total = count(items) + 12.5 * rate; print("a ${b}")\n' * 100_000
    lexer, opening, editing = lexls.load("mylang"), [], []
    for _ in range(9):
        opening += best(partial(lexer.open, text), rounds=1)
        editing += best(partial(lexer.open(text).edit, 0, 0, "/*"), rounds=1)
    detail = f"{min(editing) * 1e3:.0f} to {min(opening) * 1e3:.0f} ms"
    ratio = min(editing) / min(opening)
    yield Result("a comment opened above 100,000 lines / opening", ratio, 1, None, detail, True)

    client = Client("--spec", "mylang").initialize()
    uri = client.open("untitled:1", text)
    whole, visible = [], []
    for _ in range(5):
        whole.append(_timed(client.full, uri))
        client.change(uri, [{"range": span(0, 0), "text": "/*"}])
        screen = {"start": at(0, 0), "end": at(60, 0)}
        visible.append(_timed(partial(client.about, uri, "semanticTokens/range", range=screen)))
        client.change(uri, [{"range": span(0, 0, 0, 2), "text": ""}])
    client.stop()
    detail = f"{min(visible) * 1e3:.0f} to {min(whole) * 1e3:.0f} ms"
    measure = "that edit to the visible range / all colours, over stdio"
    yield Result(measure, min(visible) / min(whole), None, None, detail, True)


def _held(lexer, text):
    gc.collect()
    tracemalloc.start()
    document = lexer.open(text)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    del document
    return held


def memory():
    for name, read in texts.BY_SPEC.items():
        ratio = _held(lexls.load(name), read()) / len(read().encode())
        yield Result(f"memory of an open {name} document / its text", ratio, 6, 3, "", True)


def growth():
    lexer, small = lexls.load("c"), texts.c()
    large = small * 10
    for what, function in (("scan", lexer.scan), ("open", lexer.open)):
        times = best(partial(function, large), partial(function, small), rounds=5)
        yield Result(f"time to {what}, ten times the text / once", times[0] / times[1])
    yield Result("memory, ten times the text / once", _held(lexer, large) / _held(lexer, small))


def _resident(client):
    with open(f"/proc/{client.process.pid}/statm") as file:
        return int(file.read().split()[1])


def long_session():
    client, text = Client("--spec", "mylang").initialize(), 'let x = f("a ${b}") /* c */\n' * 1000
    uri, dice = client.open("untitled:1", text), random.Random(0)
    result_id = client.full(uri)["resultId"]

    def work(edits):
        nonlocal result_id
        for index in range(edits // 2):
            line, new = dice.randrange(990, 1000), dice.choice(["{", '"', "x", "@", "/*"])
            client.change(uri, [{"range": span(line, 0), "text": new}])
            client.change(uri, [{"range": span(line, 0, line, len(new)), "text": ""}])
            if index % 50 == 0:
                client.full(client.open(f"untitled:other{index}", text))
                client.close(f"untitled:other{index}")
                delta = client.about(uri, "semanticTokens/full/delta", previousResultId=result_id)
                result_id = delta["resultId"]
                client.received.clear()
        return _resident(client)

    warm, later = work(5_000), work(100_000)
    client.stop()
    measure = "server memory after 100,000 edits and 1,000 opens / before"
    yield Result(measure, later / warm, 1.1, None, "", True)


def reloads():
    client, spec = Client().initialize(), "%files *.kelp\n%%\n[a-z]+ -> keyword\n{} -> number\n"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "kelp.lexls").write_text(spec.format(0))
        spec_uri = client.open(Path(folder, "kelp.lexls"))
        uri = client.open(Path(folder, "a.kelp"), "abc" * 1000)

        def work(numbers):
            for number in numbers:
                client.full(uri)
                client.rewrite(spec_uri, spec.format(number))
                client.wait(lambda m: m.get("method") == "workspace/semanticTokens/refresh")
                client.received.clear()
            return _resident(client)

        warm, later = work(range(1, 100)), work(range(100, 1100))
    client.stop()
    yield Result(
        "server memory after 1,000 spec reloads / before", later / warm, 1.1, None, "", True
    )
