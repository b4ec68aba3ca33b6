"""What a keystroke costs in CodeMirror and Monaco, with the package of `export npm`."""

import json
import os
import tempfile
from pathlib import Path

from tests.benchmarks import texts
from tests.benchmarks.report import Result, tool
from tests.export.npm.project import install, link_libraries, run


def web_keystrokes():
    tool("npm")
    env = {**os.environ, "CHROMIUM": tool("chromium")}
    sources = json.dumps([texts.c_lines(1_000), texts.c_lines(100_000)])
    with tempfile.TemporaryDirectory() as folder:
        link_libraries(project := install(Path(folder), "c"))
        output = run(
            "node", Path(__file__).with_suffix(".mjs"), cwd=project, env=env, input=sources
        )
    for editor, (small, large) in json.loads(output).items():
        measure = f"a keystroke in {editor}, 100,000 / 1,000 lines"
        yield Result(measure, large / small, detail=f"{large:.1f} to {small:.1f} ms")
