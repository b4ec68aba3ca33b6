"""Runs lexls and its peers side by side. `python -m tests.benchmarks [NAME...]`"""

import sys

import lexls
from tests.benchmarks import editing, javascript, parsing, scanning, serving, starting, web
from tests.benchmarks.report import Unavailable

BENCHMARKS = [
    scanning.flex,
    scanning.re2c,
    scanning.vector_levels,
    scanning.harder,
    scanning.threads,
    scanning.token_objects,
    scanning.pygments,
    scanning.fallback,
    javascript.web_highlighters,
    editing.rescanning,
    editing.keystrokes,
    editing.tree_sitter_edits,
    editing.worst_edit,
    editing.memory,
    editing.growth,
    editing.long_session,
    editing.reloads,
    parsing.tree_sitter_export,
    starting.cold_compile,
    starting.pygmentize,
    starting.refusals,
    serving.first_colours,
    web.web_keystrokes,
]


def main(names):
    known = {benchmark.__name__: benchmark for benchmark in BENCHMARKS}
    if set(names) - known.keys():
        sys.exit(f"the benchmarks are: {' '.join(known)}")
    if not lexls.load("json").native:
        print("The C runtime is not built, so these figures are for the Python one.")
    for name in names or known:
        try:
            for result in known[name]():
                print(result, flush=True)
        except Unavailable as reason:
            print(f"{name}: not measured: {reason}")


main(sys.argv[1:])
