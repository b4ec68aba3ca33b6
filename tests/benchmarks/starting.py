"""What it costs to get going: a cold compile, and a command with a warm cache."""

import itertools
import keyword
import os
import random
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.report import Result, best, tool
from tests.compiler.bombs import BOMBS
from tests.support import EXAMPLES, LEXLS

_RULES = 500
_IDLE_PLUGIN = """
from pygments.lexers.special import TextLexer
class Idle(TextLexer):
    aliases = ["idle"]
"""


def _run(*command, **options):
    return partial(subprocess.run, command, check=True, capture_output=True, **options)


def cold_compile():
    pairs = sorted({a + b for a in keyword.kwlist for b in ("", *keyword.kwlist)})
    words = random.Random(0).sample(pairs, _RULES - 4)
    patterns = [f'"{word}"' for word in words]
    patterns += [r"[\p{L}_][\p{L}\p{Nd}_]*", r"[0-9]+(\.[0-9]+)?", r"[ \t\n]+", r'"/*"~"*/"']
    ours = [f"{pattern} -> keyword as T{number}" for number, pattern in enumerate(patterns)]
    theirs = [f"{pattern} {{ return {number}; }}" for number, pattern in enumerate(patterns)]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "big.lexls").write_text("\n".join(["%%", *ours, ""]))
        Path(folder, "big.flex").write_text(
            "\n".join(["%%", "%unicode", "%int", "%%", *theirs, ""])
        )
        caches = (f"{folder}/cache{number}" for number in itertools.count())

        def compile_ours():
            env = {**os.environ, "LEXLS_CACHE_DIR": next(caches)}
            _run(*LEXLS, "tokens", f"{folder}/big.lexls", "-", input=b"if", env=env)()

        ours, theirs = best(compile_ours, _run(tool("jflex"), "big.flex", cwd=folder), rounds=5)
    detail = f"{ours:.2f} to {theirs:.2f} s"
    yield Result("cold compile of 500 rules / JFlex", ours / theirs, 10, 1, detail, True)


def pygmentize():
    """Pygments pays for finding any plugin at all, so one that does nothing is timed too."""
    command = [str(Path(sys.executable).with_name("pygmentize")), "-f", "terminal", "-l"]
    file = EXAMPLES / "mylang" / "tour.my"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "idle.py").write_text(_IDLE_PLUGIN)
        Path(folder, "idle-0.dist-info").mkdir()
        entry = "[pygments.lexers]\nidle = idle:Idle\n"
        Path(folder, "idle-0.dist-info", "entry_points.txt").write_text(entry)
        env = {**os.environ, "PYTHONPATH": folder, "PYTHONPYCACHEPREFIX": f"{folder}/bytecode"}
        env.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
        runs = (_run(*command, name, file, env=env) for name in ("mylang", "c", "idle"))
        ours, theirs, idle = best(*runs, rounds=21)
    detail = f"{ours * 1e3:.0f} to {idle * 1e3:.0f} ms"
    measure = "pygmentize -l mylang / a plugin that does nothing"
    yield Result(measure, ours / idle, 1.15, 1.05, detail, True)
    yield Result("a plugin that does nothing / -l c", idle / theirs)


def refusals():
    costs = {}
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        for name, (write, _) in BOMBS.items():
            Path(folder, "bomb.lexls").write_text(write())
            command = [*LEXLS, "tokens", "bomb.lexls", "bomb.lexls"]
            with subprocess.Popen(command, cwd=folder, stderr=output) as process:
                usage = os.wait4(process.pid, 0)[2]
            costs[name] = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e6
    for index, (unit, allowed) in enumerate([("s", 10), ("GB", 1)]):
        cost, name = max((cost[index], name) for name, cost in costs.items())
        measure = f"the costliest of {len(costs)} refusals / {allowed} {unit}"
        yield Result(measure, cost / allowed, 1, None, f"{cost:.2f} {unit}: {name}", True)
