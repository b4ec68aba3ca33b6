"""The parts of the two clients that need no editor: their tables, and the search for lexls."""

import json
import runpy
import subprocess

import pytest

import lexls
from tests.support import ROOT, require_tool

VSCODE = ROOT / "editors" / "vscode"


def test_the_clients_have_todays_roles_and_lexer_suffixes():
    files = runpy.run_path(str(ROOT / "editors" / "generate.py"))["files"]()
    outdated = [path.name for path, text in files.items() if path.read_text("utf-8") != text]
    assert not outdated, "run editors/generate.py"


def test_the_extension_has_the_version_of_the_package():
    assert json.loads((VSCODE / "package.json").read_text())["version"] == lexls.__version__


@pytest.fixture(scope="module")
def find_program():
    """Runs the extension's search on a mock of a machine that has only the given programs."""
    node = require_tool("node")
    esbuild = ROOT / "node_modules" / ".bin" / "esbuild"
    module = subprocess.check_output(
        [esbuild, VSCODE / "src/program.ts", "--format=cjs"], text=True
    )
    call = """
        const [setting, folders, programs, host] = JSON.parse(process.argv[2]);
        host.isProgram = (file) => programs.includes(file);
        console.log(JSON.stringify(module.exports.findProgram(setting, folders, host) ?? null));
    """

    def find(programs, path="", setting="", folders=(), is_windows=True):
        host = {"isWindows": is_windows, "home": r"C:\Users\me", "env": {"PATH": path}}
        given = json.dumps([setting, folders, programs, host])
        return json.loads(
            subprocess.check_output([node, "-", given], input=module + call, text=True)
        )

    return find


@pytest.mark.parametrize(
    ("program", "search"),
    [
        (r"C:\Program Files\x\lexls.exe", {"path": r'C:\none;"C:\Program Files\x"'}),
        (r"C:\a;b\lexls.exe", {"path": r';"C:\a;b";C:\none'}),
        (r"C:\shims\lexls.cmd", {"path": "C:\\shims\\"}),
        (r"C:\shims\lexls.bat", {"path": r"C:\shims", "setting": "lexls"}),
        (r"C:\my tools\lexls.CMD", {"setting": r'"C:\my tools\lexls.CMD"'}),
        (r"C:\Users\me\bin\lexls.exe", {"setting": "~/bin/lexls"}),
        (r"D:\p\.venv\Scripts\lexls.exe", {"folders": [r"D:\p"]}),
        (r"D:\p\tools\l.cmd", {"folders": [r"D:\p"], "setting": "${workspaceFolder}/tools/l"}),
    ],
)
def test_the_program_is_found_on_windows(find_program, program, search):
    assert find_program([program], **search)["file"] == program


def test_the_first_folder_wins_and_in_it_a_real_program(find_program):
    programs = [r"C:\a\lexls", r"C:\a\lexls.cmd", r"C:\b\lexls.cmd", r"C:\b\lexls.exe"]
    assert find_program(programs, r"C:\a;C:\b")["file"] == r"C:\a\lexls.cmd"
    found = find_program(programs, r"C:\b;C:\a")
    assert (found["command"], found["options"]) == (r"C:\b\lexls.exe", {"cwd": r"C:\b"})


def test_a_script_is_run_by_the_shell_and_its_path_is_no_part_of_the_command(find_program):
    folder = r"C:\R&D 100%"
    found = find_program([rf"{folder}\lexls.cmd"], folder)
    assert found["command"] == '"%LEXLS_PROGRAM%"'
    env = {"PATH": folder, "LEXLS_PROGRAM": rf"{folder}\lexls.cmd"}
    assert found["options"] == {"cwd": folder, "shell": True, "env": env}


def test_a_relative_entry_of_path_is_passed_over(find_program):
    assert find_program([r"bin\lexls.exe"], '"bin";.') is None
    assert find_program(["bin/lexls"], "bin", is_windows=False) is None
    assert find_program(['/a"b/lexls'], 'bin:/a"b', is_windows=False)["command"] == '/a"b/lexls'
