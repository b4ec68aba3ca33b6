"""A project, and real Neovim to open it with."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, require_tool

PLUGIN = ROOT / "editors" / "nvim"
KELP = r"""%name kelp
%files *.kelp
%%
[ \n]+          -> skip
"let"           -> keyword
[a-z]+          -> variable
[0-9]+          -> number
[={}]           -> punctuation
"#" .*          -> comment
\" [^"\n]* \"   -> string
"""


@pytest.fixture
def project(tmp_path):
    folder = tmp_path / "my projé"
    (folder / ".git").mkdir(parents=True)
    (folder / "kelp.lexls").write_text(KELP)
    (folder / "a.kelp").write_text("let depth = 42\n")
    return folder


@pytest.fixture
def nvim(tmp_path, project):
    """Runs a Lua script in the project, after an init.lua that calls setup()."""

    def run(script, options=""):
        plugin = tmp_path / "plugin"
        shutil.copytree(PLUGIN, plugin, dirs_exist_ok=True)
        init = f"vim.opt.runtimepath:append({json.dumps(str(plugin))})\n"
        init += "" if options is None else f'require("lexls").setup({options})\n'
        (tmp_path / "init.lua").write_text(init)
        driver = json.dumps(str(Path(__file__).with_name("driver.lua")))
        (tmp_path / "test.lua").write_text(f"dofile({driver})\n{script}", encoding="utf-8")
        homes = {f"XDG_{n}_HOME": str(tmp_path / n) for n in ("CONFIG", "DATA", "STATE", "CACHE")}
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        command = [require_tool("nvim"), "--headless", "-n", "-i", "NONE"]
        result = subprocess.run(
            [*command, "-u", tmp_path / "init.lua", "-l", tmp_path / "test.lua"],
            cwd=project,
            env={**os.environ, **homes, "PATH": path},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )
        assert result.returncode == 0, result.stderr
        assert not re.search(r"Error (executing|detected)|stack traceback", result.stderr)
        return result.stderr

    return run
