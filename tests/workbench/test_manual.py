"""Every command in the manual prints what the manual shows."""

import os
import re
import shlex
import subprocess

from tests.support import LEXLS, ROOT, require_tool


def test_the_sessions_in_the_manual(tmp_path):
    manual = (ROOT / "docs" / "workbench.md").read_text("utf-8")
    (tmp_path / "kelp.lexls").write_text(re.search(r"```lexls\n(.*?)```", manual, re.DOTALL)[1])
    sessions = "".join(re.findall(r"```console\n(.*?)```", manual, re.DOTALL))
    steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", sessions, re.MULTILINE)
    assert len(steps) > 8
    for command, expected in steps:
        result = subprocess.run(
            [require_tool("sh"), "-c", re.sub("^lexls", lambda _: shlex.join(LEXLS), command)],
            cwd=tmp_path,
            env={**os.environ, "NO_COLOR": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert result.stdout == expected, command
