import os
import pickle
import shutil
import subprocess
import zlib
from pathlib import Path

import pytest
import regex

import lexls
from lexls.compiler import cache
from lexls.compiler.cache_entry import CacheEntry
from lexls.machine import tablefile
from tests.support import LEXLS, roles, run_lexls


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("LEXLS_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def spec(tmp_path):
    (tmp_path / "base.lexls").write_text("%%\na -> keyword")
    (tmp_path / "main.lexls").write_text('%import "base.lexls"')
    return tmp_path / "main.lexls"


def role(spec):
    return roles(lexls.load(spec), "a")[0][1]


def test_a_second_load_does_not_compile(folder, spec, monkeypatch):
    role(spec)
    monkeypatch.setattr("lexls.compiler.pipeline.compile_spec", None)
    assert role(spec) == "keyword"


def test_a_change_to_an_import_or_to_lexls_is_noticed(folder, spec, monkeypatch):
    role(spec)
    spec.with_name("base.lexls").write_text("%%\na -> comment")
    assert role(spec) == "comment"
    monkeypatch.setattr(cache, "_compiler_version", lambda: "a later one")
    role(spec)
    assert len(list(folder.iterdir())) == 2


def test_specs_whose_entries_have_one_name_are_told_apart(folder, monkeypatch):
    monkeypatch.setattr(cache, "_checksum", lambda text: "same")
    for name in ("keyword", "string"):
        assert roles(lexls.compile(f"%%\na -> {name}"), "a") == [("a", name)]


def test_a_file_that_comes_to_hide_a_grammars_name_is_noticed(folder, spec):
    spec.write_text('%import "mylang"')
    assert role(spec) == "variable"
    spec.with_name("mylang").write_text("%%\na -> string")
    assert role(spec) == "string"


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:-5] + b"\x7f" + data[-4:],
        lambda data: pickle.dumps(SystemExit),
        lambda data: zlib.crc32(b"x\n").to_bytes(4) + b"x\n",
        lambda data: zlib.crc32(b"1 -1\nx").to_bytes(4) + b"1 -1\nx",
        lambda data: CacheEntry.from_bytes(data)._replace(imports=[("a", "b")]).to_bytes(),
        lambda data: CacheEntry.from_bytes(data)._replace(paths=("a",)).to_bytes(),
        lambda data: CacheEntry.from_bytes(data)._replace(tables=b"LXLS" + bytes(40)).to_bytes(),
    ],
)
def test_a_damaged_entry_is_rebuilt_in_silence(folder, spec, damage, capfd):
    role(spec)
    [entry] = folder.iterdir()
    entry.write_bytes(damage(whole := entry.read_bytes()))
    assert role(spec) == "keyword"
    assert entry.read_bytes() == whole
    assert capfd.readouterr() == ("", "")


def test_a_cache_that_cannot_be_written_is_bypassed(folder, spec):
    folder.write_text("a file where the folder should be")
    assert role(spec) == "keyword"


def test_a_write_that_is_cut_short_leaves_nothing_to_read(folder, spec, monkeypatch):
    def killed(*paths):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("os.replace", killed)
        with pytest.raises(KeyboardInterrupt):
            role(spec)
    assert list(folder.iterdir()) == []


def test_processes_can_fill_the_cache_at_once(folder, spec):
    command = [*LEXLS, "tokens", spec, spec]
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(4)]
    assert len({process.communicate()[0] for process in processes}) == 1
    [entry] = folder.iterdir()
    assert tablefile.decode(CacheEntry.from_bytes(entry.read_bytes()).tables).name == "main"


def test_the_cache_does_not_grow_without_end(folder, monkeypatch):
    monkeypatch.setattr(cache, "_ENTRIES", 6)
    for number in range(20):
        lexls.compile(f"%%\n{number} -> number")
    assert 0 < len(list(folder.iterdir())) <= 6


def test_an_upgrade_of_the_unicode_data_is_noticed(folder, spec, tmp_path):
    def load(version):
        package = tmp_path / "site" / "regex"
        shutil.copytree(Path(regex.__file__).parent, package, dirs_exist_ok=True)
        (package / "version.txt").write_text(version)
        os.utime(package / "version.txt", (0, 0))
        assert (
            run_lexls("tokens", spec, "-", env={"PYTHONPATH": str(package.parent)}).returncode == 0
        )
        return len(list(folder.iterdir()))

    assert [load("1"), load("1"), load("1.1")] == [1, 1, 2]


@pytest.fixture
def linked(tmp_path):
    """`here/link/main.lexls` imports `../base.lexls`, and there is one above each folder."""
    for name, word in (("there", "keyword"), ("here", "string")):
        (tmp_path / name / "specs").mkdir(parents=True)
        (tmp_path / name / "specs" / "main.lexls").write_text('%import "../base.lexls"')
        (tmp_path / name / "base.lexls").write_text('%import "last.lexls"')
        (tmp_path / name / "last.lexls").write_text(f"%%\na -> {word}")
    (tmp_path / "here" / "link").symlink_to(tmp_path / "there" / "specs")
    return tmp_path / "here" / "link" / "main.lexls"


def test_an_import_from_a_linked_folder_is_one_file_cold_and_warm(folder, linked, tmp_path):
    assert [role(linked), role(linked)] == ["keyword", "keyword"]
    (tmp_path / "there" / "last.lexls").write_text("%%\na -> comment")
    assert [role(linked), role(linked)] == ["comment", "comment"]
    linked.parent.unlink()
    linked.parent.symlink_to(tmp_path / "here" / "specs")
    assert role(linked) == "string"
