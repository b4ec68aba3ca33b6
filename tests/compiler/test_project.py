"""How readers find files, tried with a reader whose lexer file is a list of questions."""

import os
import shutil

import pytest

import lexls
from lexls import limits, registry
from lexls.compiler import loader
from lexls.compiler.snapshot import take_snapshot
from lexls.compiler.sources import STORED_PROJECT, Sources
from lexls.errors import Source
from lexls.highlight.reloading import current_tables
from lexls.spec.native.parser import parse
from tests.highlight.environments import write


class Asker:
    """Its keywords are the texts of the files that it finds."""

    reads = 0

    def read(self, source, hints, files):
        self.reads += 1
        project, found = files.project(source), []
        for method, argument in map(str.split, source.text.splitlines()):
            answer = getattr(project, method)(argument)
            found += answer if isinstance(answer, list) else filter(None, [answer])
        rules = "".join(f'"{each.text}" -> keyword\n' for each in found)
        return parse(Source(source.path, f"%%\n{rules}[a-z]+ -> variable\n' ' -> whitespace"), None)


@pytest.fixture
def asker(monkeypatch):
    asker = Asker()
    monkeypatch.setitem(loader.READERS, "asker", asker)
    monkeypatch.setattr(loader, "detect", lambda source: "asker")
    return asker


@pytest.fixture
def root(tmp_path):
    write(tmp_path / "repo", {".git/config": "secret", "src/lexer.l": ""})
    write(tmp_path, {"outside.h": "outside"})
    return tmp_path / "repo"


def project_of(lexer):
    sources = Sources()
    return sources.project(sources.main(str(lexer)))


def keywords(lexer):
    tokens = lexls.load(lexer).scan("one two three outside")
    return [token.text for token in tokens if token.role == "keyword"]


def test_the_nearest_file_with_a_name_is_found(root):
    files = ["a.h", "lib/a.h", "src/deep/er/a.h", "lib/x/b.h", "lib/y/b.h", "lib/y/c.h", "src/c.h"]
    write(root, {path: path for path in files})
    project = project_of(root / "src/lexer.l")
    assert project.find("a.h").text == "src/deep/er/a.h"
    assert project.find("y/b.h").text == "lib/y/b.h"
    assert project.find("c.h", near=project.find("y/b.h")).text == "lib/y/c.h"
    assert project.find("absent.h", "c.h").text == "src/c.h"
    assert project.at("../a.h").text == "a.h"
    assert [each.text for each in project.beside(".h", ".l")] == ["src/c.h"]
    assert (project.at("a.h"), project.find("ib/a.h"), project.at("deep")) == (None, None, None)
    assert project.problems == []


def test_without_version_control_the_project_is_the_folder_of_the_lexer(root):
    shutil.rmtree(root / ".git")
    write(root, {"above.h": "x", "src/sub/below.h": "y"})
    project = project_of(root / "src/lexer.l")
    assert (project.find("../above.h"), project.find("below.h").text) == (None, "y")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs links and FIFOs")
def test_only_regular_files_inside_the_project_are_read(root):
    outside = root.parent / "outside.h"
    write(root, {"src/.env": "x", "src/binary.h": b"\0", "real.h": "real"})
    (root / "src/out.h").symlink_to(outside)
    (root / "src/in.h").symlink_to(root / "real.h")
    (root / "src/loop.h").symlink_to(root / "src/loop.h")
    (root / "src/up").symlink_to(root.parent)
    os.mkfifo(root / "src/pipe.h")
    project = project_of(root / "src/lexer.l")
    names = ["../../outside.h", str(outside), "outside.h", "up/outside.h", "../.git/config", ".env"]
    assert [project.find(name) for name in [*names, "a\0", "", "."]] == [None] * 9
    assert [each.text for each in project.beside(".h")] == ["real"]
    assert "src/out.h is not read: it is a link that leads out of the project" in project.problems
    assert "src/pipe.h is not read: it is not a regular file" in project.problems


@pytest.mark.parametrize(
    ("limit", "value", "problem"),
    [
        ("PROJECT_FILES", 1, "no more of the project is read after 1 files"),
        ("PROJECT_BYTES", 3, "or 3 bytes"),
        ("PROJECT_FILE_BYTES", 3, "lib/b.h is not read: it is larger than 3 bytes"),
        ("SEARCHED_FOLDERS", 2, "stops after 2 folders"),
        ("SEARCHED_ENTRIES", 2, "or 2 entries"),
    ],
)
def test_past_a_limit_files_are_absent(root, monkeypatch, limit, value, problem):
    write(root, {"src/a.h": "one", "lib/b.h": "three"})
    monkeypatch.setattr(limits, limit, value)
    project = project_of(root / "src/lexer.l")
    assert (project.find("a.h").text, project.find("b.h")) == ("one", None)
    assert [problem in each for each in project.problems] == [True]


def test_the_cache_follows_what_was_read_and_what_was_sought(root, asker):
    lexer = root / "src/lexer.l"
    write(root, {"src/lexer.l": "find a.h\nbeside .y\nat ../b.h", "lib/other.c": ""})
    assert keywords(lexer) == []
    write(root, {"src/notes.txt": "", "lib/other.c": "changed", "lib/more.c": ""})
    assert (keywords(lexer), asker.reads) == ([], 1)
    for change, expected in [
        ({"lib/a.h": "one"}, ["one"]),
        ({"lib/a.h": "two"}, ["two"]),
        ({"src/new/a.h": "one"}, ["one"]),
        ({"src/parser.y": "two"}, ["one", "two"]),
        ({"b.h": "three"}, ["one", "two", "three"]),
    ]:
        write(root, change)
        assert keywords(lexer) == expected
    assert (keywords(lexer), asker.reads) == (expected, 6)
    shutil.rmtree(root / ".git")
    assert keywords(lexer) == ["one", "two"]


def test_a_lexer_that_follows_its_spec_follows_the_project(root, asker):
    write(root, {"src/lexer.l": "find a.h"})
    first = current_tables(str(root / "src/lexer.l"))
    assert current_tables(str(root / "src/lexer.l")) is first
    write(root, {"lib/a.h": "one"})
    assert current_tables(str(root / "src/lexer.l")) != first


def test_a_snapshot_holds_what_was_read_and_reads_nothing_else(root, asker, tmp_path):
    questions = "find a.h\nbeside .y\nfind absent.h"
    write(root, {"main.lexls": '%import "src/lexer.l"', "src/lexer.l": questions})
    write(root, {"lib/x/a.h": "one", "src/p.y": "two", "src/unread.h": "private"})
    snapshot = take_snapshot(str(root / "main.lexls"))
    shutil.rmtree(root)
    write(tmp_path / "new", {**snapshot.files, ".git/x": "", "1/absent.h": "three"})
    assert keywords(tmp_path / "new" / snapshot.main) == ["one", "two"]
    assert not any(b"private" in data for data in snapshot.files.values())
    again = take_snapshot(str(tmp_path / "new" / snapshot.main))
    assert again.files == snapshot.files


@pytest.mark.parametrize("text", ["", "[]", "{}", '{"lexer": 1, "absent": [], "files": {}}'])
def test_a_damaged_copy_of_a_project_is_an_error(root, asker, text):
    write(root, {"src/lexer.l" + STORED_PROJECT: text})
    with pytest.raises(lexls.SpecError, match="stored copy of its project is damaged"):
        lexls.load(root / "src/lexer.l")


def test_a_grammar_that_was_installed_without_its_project_has_none(root, asker):
    folder = root / "venv" / registry.package_name("old") / "digest/0"
    write(folder, {"lexer.l": "find a.h\nbeside .y", "p.y": "two"})
    write(root, {"a.h": "one"})
    assert keywords(folder / "lexer.l") == []
