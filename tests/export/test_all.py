"""`export all`, as an author and their CI use it."""

import shutil
import zipfile

import pytest

from lexls.cli.files import load_spec, load_tables
from lexls.export.everything import EXPORTERS, Project, UnfitError, everything
from lexls.export.vscode.release import Release
from tests.support import run_lexls

SPEC = """%name kelp
%files *.kelp
%words keyword = let
%%
[a-z]+ -> variable
"#" .* -> comment
[ \\n]  -> skip
"""


def export(folder, *options):
    return run_lexls("export", "all", "kelp.lexls", "--version", "1.2.3", *options, cwd=folder)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("all")
    (folder / "kelp.lexls").write_text(SPEC)
    result = export(folder)
    assert (result.returncode, result.stderr) == (0, "")
    return folder


@pytest.fixture
def clone(exported, tmp_path):
    """The same project somewhere else."""
    return shutil.copytree(exported, tmp_path / "another place")


def test_each_folder_holds_what_its_own_command_writes(clone):
    assert sorted(path.name for path in (clone / "exports").iterdir()) == sorted(EXPORTERS)
    alone = {
        "js": ["-o", "alone/js/kelp.mjs"],
        "textmate": ["-o", "alone/textmate/kelp.tmLanguage.json"],
        "vscode": ["-o", "alone/vscode/kelp-1.2.3.vsix", "--version", "1.2.3"],
        **{name: ["-o", f"alone/{name}"] for name in ("c", "nvim")},
        **{
            n: ["-o", f"alone/{n}", "--version", "1.2.3"]
            for n in ("npm", "pygments", "tree-sitter")
        },
    }
    for name in EXPORTERS:
        (clone / "alone" / name).mkdir(parents=True)
        assert run_lexls("export", name, "kelp.lexls", *alone[name], cwd=clone).returncode == 0
    result = export(clone, "-o", "alone", "--check")
    assert result.stdout.splitlines()[:-1] == ["alone/js/kelp.d.mts: missing"]


def test_a_new_keyword_puts_every_format_out_of_date(clone):
    (clone / "kelp.lexls").write_text(SPEC.replace("= let", "= let use"))
    before = contents(clone)
    result = export(clone, "--check")
    *lines, _ = result.stdout.splitlines()
    assert result.returncode == 1
    assert {line.split("/")[1] for line in lines} == set(EXPORTERS)
    assert "--force overwrites" in export(clone).stderr
    assert contents(clone) == before
    assert export(clone, "--force").stdout == f"Wrote {len(lines)} files in exports.\n"
    assert export(clone, "--check").returncode == 0


def test_line_ends_compression_and_other_files_are_no_drift(clone):
    header, archive = clone / "exports/c/kelp.h", clone / "exports/vscode/kelp-1.2.3.vsix"
    header.write_bytes(header.read_bytes().replace(b"\n", b"\r\n"))
    (clone / "exports/npm/LICENSE").write_text("mine")
    with zipfile.ZipFile(archive) as packed:
        members = {name: packed.read(name) for name in packed.namelist()}
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_STORED) as packed:
        for name, data in members.items():
            packed.writestr(name, data)
    result = export(clone, "--check")
    assert (result.returncode, "up to date" in result.stdout) == (0, True)

    archive.write_bytes(archive.read_bytes()[:-30])
    header.unlink()
    assert export(clone, "--check").stdout.splitlines()[:-1] == [
        "exports/c/kelp.h: missing",
        "exports/vscode/kelp-1.2.3.vsix: out of date",
    ]


def test_a_name_that_one_format_cannot_have(tmp_path):
    skips = [f"--skip={name}" for name in EXPORTERS if name not in ("c", "pygments")]
    (tmp_path / "kelp.lexls").write_text(SPEC.replace("%name kelp", "%name go"))
    assert "the wheel's is go-lexls" in export(tmp_path, *skips).stderr
    assert sorted(path.name for path in (tmp_path / "exports").iterdir()) == ["c", "pygments"]

    (tmp_path / "kelp.lexls").write_text(SPEC.replace("%name kelp", "%name 4th"))
    result = export(tmp_path, *skips, "-o", "other")
    assert (result.returncode, "--skip c leaves" in result.stderr) == (2, True)
    assert not (tmp_path / "other").exists()


def test_a_spec_that_is_too_large_for_textmate_has_every_other_export(monkeypatch):
    monkeypatch.setattr("lexls.export.textmate.situations.MOST_SITUATIONS", 0)
    project = Project(load_spec("mylang"), load_tables("mylang"), {}, Release())
    with pytest.raises(UnfitError, match="too large") as refusal:
        everything(project, EXPORTERS.keys() - {"textmate"})
    assert refusal.value.format == "textmate"
    files, notes = everything(project, EXPORTERS.keys() - {"npm", "vscode"})
    assert {"npm/lexer.js", "vscode/mylang-0.1.0.vsix"} <= files.keys()
    assert ["no colours: this spec is too large" in note for note in notes] == [True, True]
