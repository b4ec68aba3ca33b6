"""show, tokens and check, as real processes."""

import json
import os
import pty
import subprocess

import pytest

from lexls.cli import COMMANDS
from tests.support import EXAMPLES, LEXLS, run_lexls

SPEC = r"""%name t
%xstate S
%%
[a-zé]+ -> keyword as W
[ \t\n] -> skip
"!" -> warning "no {text}"
"""
TEXT = "é a\n\tb @\n"


def records(result):
    assert result.returncode == 0, result.stderr
    output = json.loads(result.stdout)
    tokens = [token for token in output["tokens"] if token["role"] != "whitespace"]
    return [{**item, "start": None, "end": None} for item in tokens + output["diagnostics"]]


def test_every_command_has_help():
    listing = run_lexls("--help").stdout
    assert all(f"\n  {name} " in listing for name in COMMANDS)


def test_tokens_as_json():
    result = run_lexls("tokens", "--json", "mylang", "-", stdin="let\r\n😀")
    output = json.loads(result.stdout)
    assert result.returncode == 0
    assert output["tokens"][0] == {
        "start": 0,
        "end": 3,
        "line": 1,
        "column": 1,
        "text": "let",
        "role": "keyword",
        "name": None,
        "state": "INITIAL",
        "rule": 14,
    }
    assert output["diagnostics"] == [
        {"start": 5, "end": 6, "line": 2, "column": 1, "severity": "error"}
        | {"message": "unexpected character '😀' (U+1F600 GRINNING FACE)"}
    ]


def test_show_prints_the_file_and_then_its_diagnostics():
    result = run_lexls("show", "mylang", "-", stdin="let @")
    assert result.returncode == 1
    assert (
        result.stdout == "let @\n\n<stdin>:1:5: error: unexpected character '@'\n  let @\n      ^\n"
    )


def on_a_terminal(*arguments, env=None):
    ours, theirs = pty.openpty()
    env = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **(env or {})}
    with subprocess.Popen([*LEXLS, *arguments], stdout=theirs, stderr=theirs, env=env):
        os.close(theirs)
        output = b""
        try:
            while block := os.read(ours, 65536):
                output += block
        except OSError:
            os.close(ours)
    return output.decode()


def test_a_terminal_gets_colour_unless_no_color_is_set():
    file = EXAMPLES / "mylang" / "tour.my"
    assert "\x1b[1;35mfn\x1b[0m" in on_a_terminal("show", "mylang", file)
    assert "\x1b" not in on_a_terminal("show", "mylang", file, env={"NO_COLOR": "1"})


@pytest.mark.parametrize("command", ["show", "tokens", "check"])
def test_control_characters_never_reach_the_terminal(command, tmp_path):
    file = tmp_path / "a\x1b[31m.my"
    file.write_text('"\\\x1b]0;x\x07" \x9b \u202e /*\x1b*/', encoding="utf-8")
    result = run_lexls(command, "mylang", file)
    assert "\\x1b" in result.stdout
    assert not set(result.stdout + result.stderr) & set("\x1b\x07\x9b\u202e")


def test_a_terminal_that_is_not_utf_8_gets_escapes():
    env = {"PYTHONUTF8": "0", "PYTHONIOENCODING": "ascii"}
    result = run_lexls("show", "mylang", "-", stdin='"😀"', env=env)
    assert (result.returncode, result.stdout) == (0, '"\\U0001f600"\n')


def test_a_closed_pipe_ends_the_command_quietly(tmp_path):
    (tmp_path / "a.my").write_text("let x\n" * 50_000)
    command = [*LEXLS, "tokens", "mylang", tmp_path / "a.my"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("closing", ["<&-", ">&-", "2>&-"])
@pytest.mark.parametrize("name", ["show", "tokens", "check"])
def test_a_closed_stream_is_an_empty_one(name, closing):
    command = ["sh", "-c", f'"$@" {closing}', "sh", *LEXLS, name, "mylang", "-"]
    result = subprocess.run(command, input=b"let x", capture_output=True)
    assert (result.returncode, b"Error" in result.stderr) == (0, False)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: ("\ufeff" + text).encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", " \t\n").encode(),
        lambda text: text.rstrip().replace("%name ", "%NAME\t").replace("%xs", "%XS").encode(),
    ],
    ids=["bom", "utf-16", "utf-16-be", "cp1252", "crlf", "cr", "trailing", "unfinished"],
)
def test_files_as_people_save_them_give_the_clean_result(tmp_path, save):
    results = []
    for name, write in (("clean", str.encode), ("my fïles", save)):
        (folder := tmp_path / name).mkdir()
        (folder / "t.lexls").write_bytes(write(SPEC))
        (folder / "a").write_bytes(write(TEXT))
        results.append(run_lexls("tokens", "--json", folder / "t.lexls", folder / "a"))
    assert records(results[1]) == records(results[0])
    assert ("read as cp1252" in results[1].stderr) == (b"\xe9 " in save(TEXT))


def test_the_encoding_can_be_given():
    result = run_lexls("tokens", "--json", "--encoding=koi8-r", "mylang", "-", stdin=b"\xd6")
    assert (records(result)[0]["text"], result.stderr) == ("ж", "")
    assert run_lexls("tokens", "--encoding=nope", "mylang", "-").returncode == 2


@pytest.mark.parametrize(
    ("spec", "file", "line"),
    [
        ("mylang", "absent", "absent: error: cannot read it: no such file or directory"),
        ("mylang", ".", ".: error: cannot read it: it is a folder"),
        ("mylang", "binary", "binary: error: cannot read it: it is binary"),
        ("binary", "-", "binary: error: cannot read the spec: it is binary"),
        ("mylng", "-", "mylng: error: cannot read the spec: no such file or directory; the gr"),
    ],
)
def test_a_file_that_cannot_be_used_gets_one_line(tmp_path, spec, file, line):
    (tmp_path / "binary").write_bytes(bytes(range(256)))
    result = run_lexls("show", spec, file, cwd=tmp_path)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert result.stderr.startswith(line)


def test_check_reads_the_files_that_the_spec_names_and_goes_on_past_a_bad_one(tmp_path):
    for name, text in {"a.my": "let", "sub/b.my": "\n @", "c.txt": "@", ".git/d.my": "@"}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    result = run_lexls("check", "mylang", ".", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (1, "2 files checked, 1 error\n")
    assert result.stdout.startswith("./sub/b.my:2:2: error: ")
    assert run_lexls("check", "mylang", "a.my", cwd=tmp_path).returncode == 0
    result = run_lexls("check", "mylang", "absent", "c.txt", cwd=tmp_path)
    assert (result.returncode, result.stdout[:10]) == (2, "c.txt:1:1:")


def test_check_takes_a_file_whose_name_is_in_another_case(tmp_path):
    (tmp_path / "a.my").write_text("let")
    (tmp_path / "B.MY").write_text("@")
    result = run_lexls("check", "mylang", ".", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (1, "2 files checked, 1 error\n")


def test_check_passes_warnings_and_caps_what_it_prints(tmp_path):
    (tmp_path / "t.lexls").write_text(SPEC, encoding="utf-8")
    result = run_lexls("check", tmp_path / "t.lexls", "-", stdin="! " * 1000)
    assert (result.returncode, result.stdout.count("warning: no !")) == (0, 200)
    assert run_lexls("check", tmp_path / "t.lexls", "-", stdin="! " * 1000 + "@").returncode == 1


def test_check_keeps_the_order_of_many_files_and_shows_progress_on_a_terminal(tmp_path):
    for number in range(500):
        (tmp_path / f"{number:03}.my").write_text("@" if number % 100 == 0 else "let")
    result = run_lexls("check", "mylang", ".", cwd=tmp_path)
    assert [line[2:5] for line in result.stdout.splitlines()[::3]] == [f"{n}00" for n in range(5)]
    assert "/500" in on_a_terminal("check", "mylang", tmp_path)
