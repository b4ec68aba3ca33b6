"""The parser as WebAssembly, in web-tree-sitter."""

import json
import subprocess
from itertools import accumulate
from pathlib import Path
from random import Random

from lexls.api import Lexer
from lexls.cli.files import load_spec, load_tables
from lexls.export.treesitter import tree_sitter_grammar
from lexls.export.treesitter.nodes import nodes_of
from tests.export.treesitter.parsers import HERE, examples, fragments_of, write
from tests.machine import builds
from tests.support import require_tool

IMPORTABLE = {"calloc", "free", "malloc", "realloc", "memcmp", "memcpy", "memmove", "memset"}


def build_wasm(folder):
    target = ["--target=wasm32-unknown-emscripten", "-nostdlibinc", f"-I{HERE / 'wasm'}"]
    options = [*target, "-Os", "-fPIC", "-fvisibility=hidden", "-c"]
    objects = [
        builds.build(source.with_suffix(".o"), *options, source, compiler="clang")
        for source in sorted(folder.glob("src/*.c"))
    ]
    linking = [
        "--experimental-pic",
        "-shared",
        "--allow-undefined",
        "--export=tree_sitter_markdown",
    ]
    subprocess.run(
        [require_tool("wasm-ld"), *linking, *objects, "-o", folder / "a.wasm"], check=True
    )
    return folder / "a.wasm"


def offsets_in_utf16(text):
    return [0, *accumulate(1 + (character > "\uffff") for character in text)]


def test_it_parses_and_reparses_with_only_what_may_be_imported(tmp_path):
    tables, random = load_tables("markdown"), Random(0)
    wasm = build_wasm(write(tmp_path, tree_sitter_grammar(load_spec("markdown"), tables, {}).files))
    texts, edits = [examples("markdown") + "😀\r\n"], []
    for new in random.sample(fragments_of(texts[0]), 30):
        text, start = texts[-1], random.randrange(len(texts[-1]) - 3)
        end, offsets = start + random.randint(0, 3), offsets_in_utf16(text)
        edits.append([offsets[start], offsets[end], new])
        texts.append(text[:start] + new + text[end:])
    result = subprocess.run(
        [require_tool("node"), Path(__file__).with_name("web.mjs"), wasm],
        input=json.dumps({"text": texts[0], "edits": edits}).encode(),
        capture_output=True,
    )
    assert result.returncode == 0, result.stderr.decode()
    found, types = json.loads(result.stdout), {node.role: node.type for node in nodes_of(tables)}
    assert {"realloc"} <= set(found["functions"]) <= IMPORTABLE
    for text, nodes in zip(texts, found["trees"], strict=True):
        offsets = offsets_in_utf16(text)
        tokens = (t for t in Lexer(tables).scan(text) if t.text and t.role in types)
        assert nodes == [[offsets[t.start], offsets[t.end], types[t.role]] for t in tokens]
