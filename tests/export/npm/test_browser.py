"""The installed package in Chromium, through each real library. The tests are in `browser/`."""

import json
import os
from pathlib import Path

from lexls.roles import ROLES
from tests.export.npm.project import HOSTILE, KELP, install, link_libraries, run
from tests.support import require_tool


def test_in_chromium(tmp_path):
    """`BROWSER_TESTS` is a regex that chooses among them; `SCREENSHOTS` is a folder for those."""
    (tmp_path / "kelp.lexls").write_text(KELP, "utf-8")
    (tmp_path / "example").write_text(f'\nlet a = "😀" # ? // {HOSTILE}\n', "utf-8")
    project = install(tmp_path, tmp_path / "kelp.lexls", "--example", tmp_path / "example")
    link_libraries(project)
    settings = {"CHROMIUM": require_tool("chromium"), "HOSTILE": HOSTILE}
    env = {**os.environ, **settings, "ROLES": json.dumps(list(ROLES))}
    options = ["--test-reporter=spec", f"--test-name-pattern={env.get('BROWSER_TESTS', '.')}"]
    print(
        run("node", *options, Path(__file__).with_name("browser") / "all.mjs", cwd=project, env=env)
    )
