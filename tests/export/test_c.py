import re
import subprocess

import pytest

import lexls
from lexls import registry
from lexls.compiler.cache import tables_for
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from lexls.export.c import c_files
from tests.export import features
from tests.highlight.environments import KELP, example, write
from tests.machine import builds
from tests.machine.c_view import comparable, decoded, expected_in_c
from tests.machine.conformance import CASES
from tests.support import EXAMPLES, ROOT, require_tool, run_lexls

STRICT = ["-pedantic", "-Wshadow", "-Wconversion"]


def exported(spec, name="prefix"):
    sources = Sources()
    tables = tables_for(str(spec), sources)
    return c_files(read_spec(sources.main(str(spec)), sources), tables, sources.files, name)


def assert_agrees(folder, spec, texts, *options, compiler="gcc"):
    results = builds.run_export(folder, exported(spec), texts, *options, compiler=compiler)
    for data, printed in zip(texts, results, strict=True):
        scan = lexls.load(spec).scan(decoded(data)[0])
        assert comparable(printed) == expected_in_c(data, scan, scan.diagnostics)
    return results


@pytest.mark.parametrize(
    ("compiler", "options"),
    [
        ("gcc", ["-std=c99", "-O2", *STRICT]),
        ("clang", ["-std=c99", "-O1", *STRICT, *builds.SANITISERS]),
        ("g++", ["-std=c++11", "-O1", "-xc++", "-pedantic"]),
        ("clang++", ["-std=c++20", "-xc++"]),
    ],
)
def test_every_feature_in_c_and_in_cxx(tmp_path, compiler, options):
    texts = [
        text.encode() for text in (*features.TEXTS, features.TEXTS[1].replace("[==[", "") * 900)
    ]
    texts.append(texts[1].replace(b"\xc3", b"\xff").replace(b"\x98", b"") + b"\0\xe2\x82")
    assert_agrees(tmp_path, write(tmp_path, features.FILES), texts, *options, compiler=compiler)


@pytest.mark.parametrize("name", registry.bundled())
def test_each_bundled_grammar_agrees_on_its_examples(tmp_path, name):
    texts = [path.read_bytes() for path in (EXAMPLES / name).iterdir() if path.suffix != ".tokens"]
    assert len(texts) >= 2
    assert_agrees(tmp_path, name, texts, "-DLEXLS_PORTABLE")


def test_each_allocation_can_fail(tmp_path):
    driver = builds.build_driver(tmp_path / "driver", *builds.SANITISERS, *builds.SHORT_LANES)
    cases = [(case.tables, case.stages[0].text.encode()) for case in CASES]
    cases.append((tables_for("python"), (EXAMPLES / "python" / "tour.py").read_bytes()))
    counts = builds.drive(driver, cases, "starve")
    assert len(counts) == len(cases)
    assert min(counts) > 15


def test_names_become_constants(tmp_path):
    rules = [
        '%words keyword as "{TEXT}" = if straße\n%%\n\\p{L}+ -> variable as ID\n" " -> skip',
        '"->" | "+" | "==" -> operator as "{text}"\n";" | "::" -> punctuation',
        '[0-9]+ -> number as "N{text}"\n"_" -> text as MINUS_GREATER',
    ]
    spec = write(tmp_path, {"a.lexls": "\n".join(rules)})
    [printed] = assert_agrees(tmp_path, spec, ["if straße x->+==;::1_@".encode()])
    constants = re.findall(r"^    PREFIX_(\w+),", exported(spec)["prefix.h"], re.MULTILINE)
    meanings = {257: "invalid", 258: "other"} | dict(enumerate(constants, 259))
    assert [meanings.get(token[-1]) or chr(token[-1]) for token in printed["tokens"]] == [
        *["IF", " ", "STRASSE", " ", "ID", "MINUS_GREATER_", "+", "EQUAL_EQUAL", ";", "other"],
        *["other", "MINUS_GREATER", "invalid"],
    ]


def test_text_from_a_spec_stays_text(tmp_path):
    odd = '*/ /* ??/ " \\ %s prefix_free é \x1b\u202e'
    quoted = "".join(f"\\u{{{ord(character):x}}}" for character in odd + "\n")
    rule = f'a -> text as "{quoted}", error "{quoted}"  # {odd} \\'
    assert_agrees(tmp_path, write(tmp_path, {"a.lexls": f"%%\n{rule}"}), [b"a"], "-std=c99")
    assert all(
        text.replace("\n", "").isprintable() for text in exported(tmp_path / "a.lexls").values()
    )


def run_example(folder, build):
    run_lexls("init", "--name", "kelp", cwd=folder)
    script = example("export-c.md", "sh", build)
    result = subprocess.run(["sh", "-ec", script], cwd=folder, capture_output=True, text=True)
    return result.stdout + result.stderr


@pytest.fixture
def on_path(monkeypatch):
    monkeypatch.setenv("PATH", require_tool("lexls").removesuffix("lexls"), prepend=":")


@pytest.mark.usefixtures("on_path")
def test_the_documented_example(tmp_path):
    write(tmp_path, {"main.c": example("export-c.md", "c", "kelp_diagnostics")})
    assert run_example(tmp_path, "cc main.c").endswith(example("export-c.md", "text", "1:1"))


@pytest.mark.usefixtures("on_path")
def test_the_documented_parser_for_bison(tmp_path):
    require_tool("bison")
    write(tmp_path, {"sum.y": example("export-c.md", "yacc", "yylex")})
    assert run_example(tmp_path, "bison").endswith("\n42\n")


def test_two_lexers_link_into_one_program(tmp_path):
    for name in ("json", "lua"):
        assert run_lexls("export", "c", name, "-o", tmp_path / "new").returncode == 0
    main = """#include "json.h"\n#include "lua.h"
    int main() {
        json_token a; lua_token b;
        return json_lex(json_scan(" [", 2), &a) == json_end || a.start != 1
            || lua_lex(lua_scan("--\\nx", 4), &b) == lua_end || b.line != 2;
    }"""
    write(tmp_path, {"new/main.cc": main})
    objects = [
        builds.build(tmp_path / f"{n}.o", "-c", tmp_path / f"new/{n}.c") for n in ("json", "lua")
    ]
    program = builds.build(tmp_path / "both", tmp_path / "new/main.cc", *objects, compiler="g++")
    assert subprocess.run([program]).returncode == 0


def test_the_same_spec_gives_the_same_bytes_anywhere(tmp_path):
    def export(folder):
        spec = write(tmp_path / folder, features.FILES)
        run_lexls("export", "c", spec, "-o", spec.parent, env={"PYTHONHASHSEED": folder})
        return {name: (spec.parent / name).read_text() for name in ("every.h", "every.c")}

    assert export("1") == (files := export("2"))
    assert '/* every.lexls:16: "(" -> punctuation, set depth = depth + 1 */' in files["every.c"]
    assert str(tmp_path) not in files["every.c"]
    assert str(ROOT) not in files["every.c"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "kelp.c: error: it is already there"),
        (["--name", "2d"], "'2d' cannot start a name in C; choose another with --name"),
        (["--name", "../x"], "cannot start a name in C"),
        (["--name", "next"], "would give next_token two meanings"),
        (["-o", "kelp.c"], "give a folder"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, arguments, message):
    write(tmp_path, {"kelp.lexls": KELP, "kelp.c": "mine"})
    result = run_lexls("export", "c", "kelp.lexls", *arguments, cwd=tmp_path)
    assert (result.returncode, message in result.stderr) == (2, True), result.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["kelp.c", "kelp.lexls"]
    assert (tmp_path / "kelp.c").read_text() == "mine"
