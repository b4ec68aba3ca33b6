"""From the server's start to the first colours, with a warm cache."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.report import Result, best
from tests.server.client import Client
from tests.support import EXAMPLES, ROOT

# It skips the interpreter's shutdown, which the time of the first colours does not hold either.
_IMPORT = "import os, pygls.lsp.server; os._exit(0)"


def first_colours():
    text = (EXAMPLES / "mylang" / "tour.my").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as bytecode:
        shutil.copy(ROOT / "grammars" / "mylang.lexls", folder)
        shutil.copy(ROOT / ".gitignore", folder)
        # An installed package has its bytecode.
        env = {**os.environ, "PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
        clients = []

        def colour():
            clients.append(client := Client(env=env).initialize(Path(folder)))
            assert client.full(client.open(Path(folder, "a.my"), text))["data"]

        def import_pygls():
            subprocess.run([sys.executable, "-c", _IMPORT], env=env, check=True)

        ours, theirs = best(colour, import_pygls, rounds=21)
        for client in clients:
            client.stop()
    detail = f"{ours:.2f} to {theirs:.2f} s"
    yield Result(
        "start to first colours / importing pygls' server", ours / theirs, 1.2, None, detail, True
    )
