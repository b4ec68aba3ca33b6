"""The real ANTLR, as a judge. One JVM answers for many grammars."""

import subprocess
from pathlib import Path
from typing import NamedTuple

from tests.support import require_tool

HANGS = "hangs"  # on a rule that matches nothing, again and again


class Verdict(NamedTuple):
    refusal: str | None  # why ANTLR does not take the grammar
    tokens: list  # for each text: the end and name of each token, None after an error, or HANGS


def ask(jobs):
    """A verdict for each pair of a grammar's path and its texts."""
    jar = max(Path(require_tool("antlr4")).resolve().parent.parent.glob("lib/antlr4-*.jar"))
    lines = []
    for path, texts in jobs:
        lines += [f"grammar {path}", *(f"text {text.encode().hex()}" for text in texts)]
    command = [require_tool("java"), "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", jar]
    result = subprocess.run(
        [*command, Path(__file__).with_name("Judge.java")],
        input="\n".join([*lines, ""]),
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0, result.stderr
    answers = iter(result.stdout.splitlines())
    verdicts = []
    for _, texts in jobs:
        loading, scans = next(answers), [_tokens(next(answers)) for _ in texts]
        verdicts.append(Verdict(None, scans) if loading == "ok" else Verdict(loading, []))
    return verdicts


def _tokens(answer):
    status, *tokens = answer.split()
    if status != "ok":
        return HANGS if answer.endswith("no progress") else None
    pairs = (token.split(":") for token in tokens)
    return [(int(end), bytes.fromhex(name).decode()) for end, name in pairs]


def named_tokens(lexer, text):
    """Ours, in the same form."""
    named = (token for token in lexer.scan(text) if token.name)
    return [(token.end, token.name.replace("\\u007B", "{")) for token in named]
