"""An exported extension gives the colours, folds and outline that the server gives."""

import io
import json
import subprocess
import zipfile
from pathlib import Path
from random import Random

import pytest

from lexls.compiler.cache import tables_for
from lexls.compiler.loader import read_spec
from lexls.compiler.pipeline import compile_spec
from lexls.compiler.sources import Sources
from lexls.export.vscode import vscode_extension
from lexls.export.vscode.language import Colouring
from lexls.export.vscode.release import Release
from lexls.roles import LSP_TYPES
from tests.machine.js_view import unit_offsets
from tests.server.client import Client
from tests.server.test_outline import NESTS, SPECS
from tests.support import EXAMPLES, require_tool


def exported(spec):
    """The extension's manifest and script."""
    sources = Sources()
    model = read_spec(sources.main(str(spec)), sources)
    [data] = vscode_extension(model, compile_spec(model), Release()).files.values()
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        package = json.loads(archive.read("extension/package.json"))
        return package, archive.read("extension/extension.js").decode()


def run_script(script, sessions):
    command = [require_tool("node"), Path(__file__).with_name("client.cjs")]
    job = json.dumps({"script": script, "sessions": sessions}).encode()
    output = json.loads(subprocess.check_output(command, input=job, timeout=300))
    return output["language"], output["results"]


def pieces(data, types):
    """With their own lines and columns; not those that only paint over the TextMate grammar."""
    found, line, column = [], 0, 0
    for at in range(0, len(data), 5):
        down, right, length, kind, modifiers = data[at : at + 5]
        line, column = line + down, right + (0 if down else column)
        found += [(line, column, length, types[kind], modifiers)] if types[kind] else []
    return found


def outlined(symbols):
    def places(symbol):
        return [symbol[key][end] for key in ("range", "selectionRange") for end in ("start", "end")]

    return [[places(symbol), outlined(symbol.get("children", ()))] for symbol in symbols]


def assert_agrees_with_server(spec, texts, edits=6):
    random, sessions, expected = Random(0), [], []
    wanted = {**NESTS["textDocument"], "semanticTokens": {"tokenTypes": LSP_TYPES}}
    client = Client("--spec", spec).initialize(capabilities={"textDocument": wanted})
    legend = client.capabilities["semanticTokensProvider"]["legend"]

    def look(uri):
        folds = client.about(uri, "foldingRange")
        return (
            pieces(client.full(uri)["data"], legend["tokenTypes"]),
            [(fold["startLine"], fold["endLine"], "kind" in fold) for fold in folds],
            outlined(client.about(uri, "documentSymbol")),
        )

    try:
        for number, text in enumerate(texts):
            uri = client.open(f"untitled:{number}", text)
            sessions.append({"text": text, "edits": []})
            expected.append(look(uri))
            for _ in range(edits):
                start = random.choice([at for at, c in enumerate(text + " ") if c != "\n"])
                end = start + (text[start : start + 1] not in ("", "\r"))
                new = random.choice([*text.split(), "\r\n", "😀"])
                offsets = unit_offsets(text)
                sessions[-1]["edits"].append((offsets[start], offsets[end], new))
                client.edit(uri, start, end, new)
                text = client.texts[uri]
                expected.append(look(uri))
    finally:
        client.stop()

    package, script = exported(spec)
    language, results = run_script(script, sessions)
    parents = {t["id"]: t.get("superType") for t in package["contributes"]["semanticTokenTypes"]}
    types = [t if t in legend["tokenTypes"] else parents[t] for t in language["tokenTypes"]]
    found = [result for session in results for result in session]
    for result, (colours, folds, outline) in zip(found, expected, strict=True):
        assert pieces(result["colours"], types) == colours
        half = pieces(result["secondHalf"], types)
        assert half == colours[len(colours) - len(half) :]
        assert [(f["first"], f["last"], f["what"] == "comment") for f in result["folds"]] == folds
        assert result["outline"] == outline
    return expected


@pytest.mark.parametrize("name", ["mylang", "lua", "python", "rust"])
def test_bundled_grammars(name):
    tour = next(path for path in (EXAMPLES / name).glob("tour.*") if path.suffix != ".tokens")
    text = tour.read_text("utf-8")
    long = (text * (9000 // len(text) + 1)).replace("\n", "\r\n")
    colours, folds, *_ = assert_agrees_with_server(name, [long, text, ""])[0]
    assert len(colours) > 500
    assert folds


@pytest.mark.parametrize(
    ("name", "fragments"),
    [
        ("code", 'fn f|def g|class A|@x|$|pub|begin|end|{|}|(|)|;|,|"|// c|\n|\n  |\n\t| | |😀'),
        ("prose", "\n# A|\n## B ##|\n** C|\n==|\n--|<h2>D</h2>|`|fn f|\n|\r\n|text| |😀"),
    ],
    ids=["code", "prose"],
)
def test_outlines_of_random_texts(tmp_path, name, fragments):
    for each, text in SPECS.items():
        (tmp_path / f"{each}.lexls").write_text(text)
    random = Random(name)
    texts = ["".join(random.choices(fragments.split("|"), k=k)) for k in [30] * 80 + [1500]]
    results = assert_agrees_with_server(tmp_path / f"{name}.lexls", texts, edits=1)
    assert sum(any(children for _, children in outline) for *_, outline in results) > 20


def test_plain_tokens_paint_over_the_textmate_grammar_only_if_that_can_be_wrong():
    tables = tables_for("mylang")
    exact, inexact = (Colouring(tables, covers_grammar) for covers_grammar in (False, True))
    assert exact.looks["text"]["type"] == inexact.looks["whitespace"]["type"] == -1
    assert "meta.embedded" not in str(exact.contributions())
    scopes = inexact.contributions()["semanticTokenScopes"][0]["scopes"]
    assert scopes[list(inexact.types)[inexact.looks["text"]["type"]]][0] == "meta.embedded"
    assert scopes["punctuation"] == ["punctuation", "meta.embedded"]


def test_a_scope_of_the_specs_own_gets_a_token_type_of_its_own(tmp_path):
    spec = tmp_path / "k.lexls"
    styles = '%style string.date = constant, textmate "markup.date"\n%style string.path = label\n'
    spec.write_text(f"{styles}%%\nd -> string.date\np -> string.path\nh -> number.hex\n")
    package, script = exported(spec)
    language, [[result]] = run_script(script, [{"text": "dph", "edits": []}])
    own, *usual = (piece[3] for piece in pieces(result["colours"], language["tokenTypes"]))
    assert usual == ["label", "number"]
    contributes = package["contributes"]
    assert contributes["semanticTokenScopes"][0]["scopes"][f"{own}.readonly"] == ["markup.date"]
    assert {t["id"]: t.get("superType") for t in contributes["semanticTokenTypes"]}[
        own
    ] == "variable"
    assert_agrees_with_server(spec, ["dph"], 0)
