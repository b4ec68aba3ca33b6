"""The command, and the package as npm, Node and TypeScript see it."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest

from lexls.cli.files import load_spec, load_tables
from lexls.errors import spec_error
from lexls.export.npm import npm_package
from lexls.export.textmate import Grammar
from tests.export.npm.project import KELP, install, link_libraries, run
from tests.support import EXAMPLES, ROOT, run_lexls


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def node(script, cwd):
    return run("node", "--input-type=module", "-e", script, cwd=cwd)


def test_the_same_spec_gives_the_same_bytes_anywhere(tmp_path):
    for seed in "12":
        (tmp_path / seed).mkdir()
        (spec := tmp_path / seed / "kelp.lexls").write_text(KELP, "utf-8")
        result = run_lexls("export", "npm", spec, cwd=spec.parent, env={"PYTHONHASHSEED": seed})
        assert result.stdout.startswith("Wrote lexls-kelp 0.1.0 to lexls-kelp.")
        assert f"{spec}:16: note: TextMate" in result.stderr  # its context crosses lines
    assert files_in(tmp_path / "1/lexls-kelp") == files_in(tmp_path / "2/lexls-kelp")


def test_it_overwrites_only_by_force_and_keeps_other_files(tmp_path):
    export = ["export", "npm", "json", "--name", "@me/json", "--version", "2.0.0-rc.1"]
    (folder := tmp_path / "json").mkdir()
    mine = {"README.md": b"mine", "LICENSE": b"also mine"}
    for name, data in mine.items():
        (folder / name).write_bytes(data)
    assert "--force" in run_lexls(*export, cwd=tmp_path).stderr
    assert files_in(folder) == mine
    assert run_lexls(*export, "--force", cwd=tmp_path).returncode == 0
    manifest = json.loads((folder / "package.json").read_text())
    assert (manifest["name"], manifest["version"]) == ("@me/json", "2.0.0-rc.1")
    assert (folder / "LICENSE").read_bytes() == b"also mine"


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        *(("--name", name, "lower case") for name in ["Kelp", "../kelp", "", "node_modules"]),
        *(("--version", version, "1.2.3") for version in ["1.2", "1.2.3-01"]),
        ("--example", "missing", "cannot read it"),
        ("-o", os.path.abspath(__file__), "give a folder"),
    ],
)
def test_a_bad_option_writes_nothing(option, value, message, tmp_path):
    result = run_lexls("export", "npm", "json", option, value, cwd=tmp_path)
    assert (result.returncode, list(tmp_path.iterdir())) == (2, [])
    assert message in result.stderr


def test_it_installs_whole_and_alone_whatever_its_name(tmp_path):
    name = "<img src=x>`${a}`\"'\\&amp; [é](x)\u2028$&"
    (spec := tmp_path / f"{name}.lexls").write_text('%%\n"a" -> keyword\n')
    project = install(tmp_path, spec)
    exported = files_in(tmp_path / "package")
    del exported["syntax-0.1.0.tgz"]
    assert files_in(project / "node_modules/syntax") == exported
    assert [path.name for path in project.glob("node_modules/[!.]*")] == ["syntax"]
    assert [path for path, data in exported.items() if b"<img" in data] == []
    assert "the language `img-src-x-a-amp-é-x`," in exported["README.md"].decode()

    script = """
        for (const adapter of ["highlightjs", "monaco", "prism", "shiki"])
            await import(`syntax/${adapter}`);
        const lexer = await import("syntax");
        console.log(JSON.stringify([Object.keys(lexer), lexer.name, [...lexer.scan("a")][0].role]));
    """
    assert json.loads(node(script, project)) == [["name", "open", "scan"], name, "keyword"]

    sources = b"".join(data for path, data in exported.items() if path.endswith((".js", ".ts")))
    imported = set(re.findall(r'(?m)^(?:import .*|\}) from "([^.].*)";', sources.decode()))
    assert imported == set(json.loads(exported["package.json"])["peerDependencies"])


def test_a_spec_that_textmate_refuses_loses_only_shiki(monkeypatch):
    def refuse(spec, scope):
        raise spec_error(spec.rules[0].location, "too large")

    spec, tables = load_spec("json"), load_tables("json")
    whole = npm_package(spec, tables).files
    monkeypatch.setattr("lexls.export.textmate.textmate_grammar", refuse)
    files, notes = npm_package(spec, tables)
    assert notes == (f"{spec.rules[0].location}: note: Shiki gets no colours: too large",)
    assert [path for path in whole if files[path] != whole[path]] == ["grammar.js"]


def test_the_readme_agrees_with_the_shipped_types(tmp_path):
    project = install(tmp_path, "mylang")
    link_libraries(project)
    readme = (project / "node_modules/syntax/README.md").read_text("utf-8")
    given = "declare const text: string, element: HTMLElement;\n"
    misuse = """
        import support from "syntax/codemirror";
        // @ts-expect-error
        support({ diagnostics: "no" });
    """
    examples = re.findall(r"(?ms)^```js\n(.*?)^```$", readme)
    assert len(examples) == 6
    for number, example in enumerate([*examples, misuse]):
        (project / f"example{number}.ts").write_text(given + example, "utf-8")
    options = {"strict": True, "noEmit": True, "module": "nodenext", "types": []}
    config = {"compilerOptions": {**options, "target": "esnext"}, "include": ["*.ts"]}
    (project / "tsconfig.json").write_text(json.dumps(config))
    run("node", ROOT / "node_modules/typescript/bin/tsc", cwd=project)


def test_each_adapter_gives_the_roles_of_real_grammars(tmp_path, monkeypatch):
    """But for Shiki: its grammar has tests of its own, and takes longer than all the rest."""
    monkeypatch.setattr("lexls.export.textmate.textmate_grammar", lambda *_: Grammar({}, ()))
    cases = {}
    for name in ("c", "python", "shell", "markdown"):
        for path, data in npm_package(load_spec(name), load_tables(name)).files.items():
            (tmp_path / name / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name / path).write_bytes(data)
        examples = (path for path in (EXAMPLES / name).iterdir() if path.suffix != ".tokens")
        cases[name] = [path.read_text("utf-8") for path in sorted(examples)]
    (tmp_path / "node_modules").symlink_to(ROOT / "node_modules")
    shutil.copy(Path(__file__).with_name("grammars.mjs"), tmp_path)
    guessed_wrong = run("node", "grammars.mjs", cwd=tmp_path, input=json.dumps(cases))
    assert guessed_wrong == "Secondlevel"  # a heading only by the line under it
