import contextlib
import os
import pty
import subprocess

import pytest

import lexls
from tests.support import LEXLS, messages, run_lexls
from tests.workbench.learning.lessons import PLAIN

INIT = ("init", "lexer.l", "--name", "kelp", "--files", "*.kp")


@pytest.fixture
def project(tmp_path):
    (tmp_path / "lexer.l").write_text(PLAIN)
    (tmp_path / "src" / ".cache").mkdir(parents=True)
    for number in range(8):
        (tmp_path / "src" / f"{number}.kp").write_text(f'#include "a"\nsize = {number};\n')
    for name in ("notes.txt", ".cache/old.kp"):
        (tmp_path / "src" / name).write_text("???")
    return tmp_path


def test_a_folder_of_samples_gives_a_spec_that_needs_them_no_more(project):
    result = run_lexls(*INIT, "--sample", "src", cwd=project)
    reason = "A preprocessor takes lines such as #include, which are in 8 samples."
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.splitlines() == [
        "Wrote kelp.lexls, for *.kp.",
        "Read 8 samples, and learnt from them:",
        f"  {reason}",
        "  The preprocessor takes comments too.",
        "  The preprocessor joins lines at a backslash.",
        "No sample has an error, or ends inside a string or a comment.",
        "Try: lexls show kelp.lexls FILE",
    ]
    first = (project / "kelp.lexls").read_text()
    assert f"# {reason}\n" in first
    assert run_lexls("check", "kelp.lexls", "src/0.kp", cwd=project).returncode == 0
    assert run_lexls("lint", "kelp.lexls", cwd=project).stdout.count("kelp.lexls:") == 0
    run_lexls(*INIT, "--sample", "src", "--force", cwd=project, env={"PYTHONHASHSEED": "7"})
    assert (project / "kelp.lexls").read_text() == first


def test_an_invalid_file_in_a_folder_is_named_and_keeps_its_error(project):
    (project / "src" / "bad.kp").write_text("a = 1;\r\nb = ?;\r\n")
    (project / "src" / "binary.kp").write_bytes(b"\0\1")
    lines = run_lexls(*INIT, "--sample", "src", cwd=project).stdout.splitlines()
    assert lines[1] == "Read 9 of 10 samples, and learnt from them:"
    assert lines[-3:-1] == [
        "Not trusted, since few have such a fault: 1 sample.",
        f"  {os.path.join('src', 'bad.kp')}:2: stray character",
    ]
    assert messages(lexls.load(project / "kelp.lexls"), "b = ?;") == [("?", "stray character")]


def test_what_is_still_wrong_in_a_named_file_comes_with_a_line_that_mends_it(project):
    (project / "other.txt").write_text("a = b ? c;\n")
    result = run_lexls(*INIT, "--sample", "src", "--sample", "other.txt", cwd=project)
    heading, place, remedy = result.stdout.splitlines()[-4:-1]
    assert (heading, place) == ("Still wrong in 1 sample:", "  other.txt:1: stray character")
    with open(project / "kelp.lexls", "a") as spec:
        spec.write(remedy.removeprefix("    try, after %%: "))
    assert run_lexls("check", "kelp.lexls", "other.txt", cwd=project).returncode == 0


def test_text_from_samples_and_projects_stays_text(project):
    words = ["loop", "while", "until", "yield", "break"]
    table = "".join(f'{{"{word}", T_{word.upper()}}},\n' for word in words)
    (project / "a\n%drop rule 5\x1b[2J.h").write_text(table)
    (project / "b\x1b[2J\n.kp").write_text(" ".join(words) + " \x1b[2J\n")
    (project / "c.h").write_text(table.replace("loop", "pool"))
    result = run_lexls(*INIT, "--sample", "b\x1b[2J\n.kp", cwd=project)
    assert "b\\x1b[2J\\n.kp:1: " in result.stdout
    spec = (project / "kelp.lexls").read_text()
    assert "\x1b" not in result.stdout + spec
    assert "a\\n%drop rule 5\\x1b[2J.h" in spec
    assert "\n%drop" not in spec


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*INIT, "--sample", "none.kp"), "none.kp: error: cannot read it: no such file"),
        ((*INIT, "--sample", "empty"), "empty: error: no file in this folder matches *.kp"),
        ((*INIT, "--sample", "blank.kp"), "blank.kp: error: no sample has any text"),
        (("init", "--name", "kelp", "--sample", "src"), "--sample: error: it needs a LEXER"),
    ],
)
def test_bad_samples_are_refused_and_nothing_is_written(project, arguments, message):
    (project / "empty").mkdir()
    (project / "blank.kp").write_text("\n")
    result = run_lexls(*arguments, cwd=project)
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.startswith(message)
    assert not (project / "kelp.lexls").exists()


def test_progress_is_shown_on_a_terminal(project):
    ours, theirs = pty.openpty()
    command = [*LEXLS, *INIT, "--sample", "src"]
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(
        command, cwd=project, stderr=theirs, stdout=subprocess.DEVNULL, env=environment
    ) as process:
        os.close(theirs)
        shown = b""
        with open(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
            while data := terminal.read(4096):
                shown += data
    assert (process.returncode, b"learning from the samples" in shown) == (0, True)
