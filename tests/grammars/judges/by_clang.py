"""The c grammar against clang's raw lexer: each token's start, end and kind."""

import os
import re
import subprocess
import tempfile
from bisect import bisect_right
from itertools import accumulate

from tests.grammars.judges.verdict import Verdict, errors, place, read
from tests.grammars.samples import grammar

_RECORD = re.compile(rb"(\w+) '.*?\tLoc=<source\.c:(\d+):(\d+)>\n", re.DOTALL)
_SPLICES = re.compile(r"(?:\\[ \t]*\n)*")
_DIRECTIVE_PARTS = re.compile(r"(?P<symbol>#|%:)|(?P<name>\w+)")
_KINDS = {"IDENTIFIER": "name", "NUMBER": "number", "STRING": "string", "CHARACTER": "character"}
_CLANG_KINDS = {
    "raw_identifier": "name",
    "numeric_constant": "number",
    "string_literal": "string",
    "char_constant": "character",
    "comment": "comment",
    "unknown": "unknown",
}


def judge(clang, files, lexer=None):
    lexer, verdict = lexer or grammar("c"), Verdict("tokens")
    for path in files:
        text = read(path)
        tokens = list(lexer.scan(text))
        starts = [token.start for token in tokens]
        theirs = set(_theirs(clang, text))
        verdict.inputs += 1
        verdict.compared += len(theirs)
        verdict.unexplained += errors(lexer, path, text)
        differing = {bisect_right(starts, start) - 1 for start, *_ in theirs ^ set(_ours(tokens))}
        for token in (tokens[index] for index in sorted(differing)):
            verdict.differ(_reason(token), place(path, text, token.start))
    return verdict


def _reason(token):
    if token.name == "HEADER_NAME":
        return "a header name is one token here; clang's raw lexer does not know directives"
    if token.state == "PROSE":
        return "the message of #error or #warning is free text here"
    return None


def _ours(tokens):
    for token in tokens:
        if token.role == "macro" and token.name is None:  # `#` and the directive's name
            for part in _DIRECTIVE_PARTS.finditer(token.text):
                yield token.start + part.start(), token.start + part.end(), part.lastgroup
        elif token.role != "whitespace":
            role = token.role.partition(".")[0]
            kind = "symbol" if role in ("operator", "punctuation") else role
            yield token.start, token.end, _KINDS.get(token.name, kind)


def _theirs(clang, text):
    data = text.encode()
    with tempfile.TemporaryDirectory() as folder:
        with open(os.path.join(folder, "source.c"), "wb") as file:
            file.write(data)
        command = [clang, "-cc1", "-std=gnu2x", "-dump-raw-tokens", "source.c"]
        dump = subprocess.run(command, cwd=folder, capture_output=True, check=True).stderr
    lines = data.split(b"\n")
    line_starts = [0, *accumulate(len(line.decode()) + 1 for line in lines)]
    records = [
        (kind.decode(), int(row) - 1, int(col) - 1) for kind, row, col in _RECORD.findall(dump)
    ]
    starts = [line_starts[row] + len(lines[row][:col].decode()) for _, row, col in records]
    for (kind, *_), start, end in zip(records, starts, [*starts[1:], len(text)], strict=False):
        start = _SPLICES.match(text, start).end()  # clang counts them in with the next token
        if text[start:end].strip():
            kinds = (ours for suffix, ours in _CLANG_KINDS.items() if kind.endswith(suffix))
            yield start, end, next(kinds, "symbol")
