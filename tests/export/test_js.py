"""`lexls export js`, as its users meet it. tests/machine/test_js.py tests the runtime inside."""

import gzip
import json
import re
import subprocess
from pathlib import Path

import pytest

from lexls.compiler.cache import tables_for
from lexls.export.js import js_module
from tests.support import ROOT, require_tool, run_lexls


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("js")
    result = run_lexls("export", "js", "mylang", "-o", "mylang.mjs", cwd=folder)
    assert result.stdout == "Wrote mylang.mjs.\n"
    return folder


def run_module(folder, code):
    command = [require_tool("node"), "--input-type=module"]
    code = f'import assert from "node:assert/strict";\n{code}'
    return subprocess.check_output(command, input=code.encode(), cwd=folder, timeout=120).decode()


def test_the_example_in_the_manual_holds(folder):
    [code] = re.findall(r"(?s)```js\n(.*?)```", (ROOT / "docs/export-js.md").read_text("utf-8"))
    assert run_module(folder, code).splitlines() == re.findall(r"; // (.*)", code)


def test_it_exports_only_what_is_listed_and_needs_no_host(folder):
    code = """delete globalThis.TextEncoder;
        const lexer = await import("./mylang.mjs");
        console.log(Object.keys(lexer).join(), lexer.name, lexer.scan("let x").length);"""
    assert run_module(folder, code) == "name,open,scan mylang 3\n"


def test_bad_arguments_throw_and_change_nothing(folder):
    code = """import { open, scan } from "./mylang.mjs";
        const document = open("let x");
        for (const range of [[-1, 0], [2, 1], [0, 6], [0.5, 1], [NaN, 1], ["0", 1], [0, null]]) {
          assert.throws(() => document.edit(...range, "y"), RangeError);
        }
        for (const text of [undefined, null, 5, Buffer.from("x")]) {
          assert.throws(() => document.edit(0, 1, text), /the text must be a string, not \\w+/);
          assert.throws(() => scan(text), TypeError);
          assert.throws(() => open(text), TypeError);
        }
        assert.throws(() => document.tokens(NaN), RangeError);
        console.log(document.text, document.tokens(-5, 99).length, document.tokens(99).length);"""
    assert run_module(folder, code) == "let x 3 0\n"


def test_a_scan_outlives_later_ones(folder):
    code = """import { scan } from "./mylang.mjs";
        const first = scan('let x = "a');
        scan("/*".repeat(10_000));
        scan("1.5 + @");
        const again = scan('let x = "a');
        assert.deepEqual([[...first], first.diagnostics], [[...again], again.diagnostics]);
        console.log(first.diagnostics.length);"""
    assert run_module(folder, code) == "1\n"


def test_the_specs_text_stays_text(tmp_path):
    message = "</script> `${x}` */ \u2028 é"
    (tmp_path / "a\nb*.lexls").write_text(f'%%\nx -> error "{message}"\n', "utf-8")
    assert run_lexls("export", "js", "a\nb*.lexls", "-o", "m.mjs", cwd=tmp_path).returncode == 0
    assert "</script" not in (tmp_path / "m.mjs").read_text("ascii")
    code = """import { name, scan } from "./m.mjs";
        console.log(JSON.stringify([name, scan("x").diagnostics[0].message]));"""
    assert json.loads(run_module(tmp_path, code)) == ["a\nb*", message]


@pytest.mark.parametrize("name", ["c", "javascript", "rust"])
def test_a_c_like_language_is_under_40_kb_gzipped(name):
    assert len(gzip.compress(js_module(tables_for(name)).encode(), 6)) < 40_000


def test_it_runs_in_a_page_and_a_worker_under_a_content_security_policy(folder):
    driver = Path(__file__).with_name("js_page.mjs")
    command = [require_tool("node"), driver, require_tool("chromium"), folder / "mylang.mjs"]
    found = json.loads(subprocess.check_output(command, timeout=300))
    assert found == 2 * [[["string", "string", "string", "whitespace", "error"], 5]]
