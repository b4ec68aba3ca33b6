"""Fuzzes each target in turn. `python -m tests.fuzz [SECONDS [TARGET...]]`

Corpora and findings are kept under build/fuzz. Give a finding's path in place of SECONDS, with its
target, to run that input again.
"""

import os
import re
import shutil
import struct
import subprocess
import sys

import atheris

from lexls.machine import tablefile
from tests.export.treesitter.fuzzing import build_fuzzer
from tests.machine import builds
from tests.machine.random_specs import random_spec
from tests.support import ROOT

WORK = ROOT / "build" / "fuzz"
FIXTURES = ROOT / "tests" / "dialects" / "fixtures"
SEEDS = {
    "native": [*ROOT.glob("grammars/[jlm]*.lexls"), *ROOT.glob("tests/benchmarks/specs/*.lexls")],
    "flex": [*FIXTURES.rglob("*.l"), *FIXTURES.rglob("*.ll")],
    "jflex": [*FIXTURES.rglob("*.flex"), *FIXTURES.rglob("*.jflex"), *FIXTURES.rglob("*.lex")],
    "ocamllex": [*FIXTURES.rglob("*.mll")],
    "antlr": [*ROOT.glob("tests/dialects/antlr/fixtures/*.g4"), *ROOT.glob("grammars/**/*.g4")],
    "logos": [*FIXTURES.rglob("*.rs")],
    "lalrpop": [*FIXTURES.rglob("*.lalrpop")],
    "tables": [],
    "documents": [],
    "runtime": [],
    "tree-sitter": [],
}
SANITISED = ("tables", "documents")


def sanitised_environment():
    """Builds a copy of the package with AddressSanitizer and UBSan, in which any text is swept."""
    copy = WORK / "sanitised"
    shutil.rmtree(copy, ignore_errors=True)
    for name in ("lexls", "grammars"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("*.so"))
    for name in ("setup.py", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, copy)
    flags = [*builds.SANITISERS, "-fsanitize=fuzzer-no-link", *builds.SHORT_LANES, "-fno-wrapv"]
    env = {**os.environ, "CC": "clang", "CFLAGS": " ".join([*flags, "-O1"])}
    build = [sys.executable, "setup.py", "-q", "build_ext", "--inplace"]
    subprocess.run(build, cwd=copy, env=env, check=True, capture_output=True)
    return {
        "PYTHONPATH": f"{copy}{os.pathsep}{ROOT}",
        # Any other build of the sanitiser would hide all coverage from the fuzzer.
        "LD_PRELOAD": os.path.join(atheris.path(), "asan_with_fuzzer.so"),
        "PYTHONMALLOC": "malloc",
        "ASAN_OPTIONS": "detect_leaks=0:malloc_context_size=0",
    }


def runtime_fuzzer():
    """The C runtime alone, under libFuzzer, which sees its branches. Gives the command."""
    files = [tablefile.encode(random_spec(seed)[2]) for seed in range(256)]
    (WORK / "specs.tables").write_bytes(b"".join(struct.pack("i", len(f)) + f for f in files))
    options = [*builds.SANITISERS, "-fsanitize=fuzzer", *builds.SHORT_LANES, "-O1"]
    sources = [f"-I{builds.HERE / 'loaded'}", "-Wno-unused-function", builds.HERE / "fuzzer.c"]
    return [builds.build(WORK / "fuzzer", *options, *sources, compiler="clang")]


def fuzz(target, seconds, env):
    corpus = WORK / target
    corpus.mkdir(parents=True, exist_ok=True)
    for seed in SEEDS[target]:
        shutil.copy(seed, corpus)
    options = [f"-max_total_time={seconds}", "-timeout=60", "-rss_limit_mb=4000", "-max_len=6000"]
    options += ["-len_control=0", f"-artifact_prefix={WORK / target}-", "-print_final_stats=1"]
    inputs = [corpus] if seconds.isdigit() else [os.path.abspath(seconds)]
    if target == "runtime":
        command = [*runtime_fuzzer(), *options, "-max_len=300", *inputs]
    elif target == "tree-sitter":
        command = [build_fuzzer(WORK), *options, "-max_len=100", *inputs]
    else:
        command = [sys.executable, "-m", "tests.fuzz.targets", target, *options, *inputs]
    env = {**os.environ, "PYTHONPATH": str(ROOT), **env}
    result = subprocess.run(command, cwd=WORK, env=env, capture_output=True, errors="replace")
    runs = re.search(r"number_of_executed_units: (\d+)", result.stderr)
    print(f"{target}: {int(runs[1]) if runs else 0:,} inputs", flush=True)
    is_blind = seconds.isdigit() and " ft: " not in result.stderr
    if is_blind:
        print("The fuzzer saw no coverage.")
    if result.returncode or is_blind:
        print(result.stdout[-3000:], result.stderr[-3000:])
    return not (result.returncode or is_blind)


def main(seconds="60", *targets):
    targets = targets or list(SEEDS)
    env = sanitised_environment() if set(targets) & set(SANITISED) else {}
    passed = [fuzz(name, seconds, env if name in SANITISED else {}) for name in targets]
    return not all(passed)


sys.exit(main(*sys.argv[1:]))
