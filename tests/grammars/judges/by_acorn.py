"""The javascript grammar against the tokens that acorn reads while it parses."""

import json
import subprocess
from pathlib import Path

from tests.grammars.judges.verdict import Verdict, errors, place, read
from tests.grammars.samples import grammar

_THEIRS = {
    **dict.fromkeys(["string", "`", "template", "invalidTemplate"], "string"),
    **dict.fromkeys(["name", "privateId"], "word"),
    **{label: label for label in ("comment", "regexp", "num", "keyword")},
}
_WORDS = {"keyword", "constant", "variable", "property", "function", "parameter", "type"}
_END = (-1, -1, "end")
_BATCH = 50


def judge(node, files, lexer=None):
    lexer, verdict = lexer or grammar("javascript"), Verdict("tokens")
    for first in range(0, len(files), _BATCH):
        paths = files[first : first + _BATCH]
        texts = [_in_one_plane(read(path)) for path in paths]
        command = [node, Path(__file__).with_name("acorn_dump.mjs")]
        output = subprocess.run(
            command, input=json.dumps(texts).encode(), capture_output=True, check=True
        )
        for path, text, line in zip(paths, texts, output.stdout.splitlines(), strict=True):
            if isinstance(tokens := json.loads(line), list):  # or else it is not JavaScript
                _compare(lexer, path, text, tokens, verdict)
    return verdict


def _in_one_plane(text):
    """So that both count offsets alike."""
    return text if text.isascii() else "".join(c if c <= "\uffff" else "é" for c in text)


def _compare(lexer, path, text, tokens, verdict):
    verdict.inputs += 1
    verdict.unexplained += errors(lexer, path, text)[:1]
    theirs = _joined(
        (start, end, _THEIRS.get(label, "sign")) for start, end, label in sorted(tokens)
    )
    scanned = [token for token in lexer.scan(text) if token.role != "whitespace"]
    ours = _joined((token.start, token.end, _kind(token)) for token in scanned)
    roles = {token.start: token.role for token in scanned}
    verdict.compared += len(theirs)
    for (start, end, kind), own in zip([*theirs, _END], [*ours, _END], strict=False):
        is_coloured = roles.get(start, "").endswith("builtin") or roles.get(start, "").startswith(
            "keyword"
        )
        if own != (start, end, "word" if kind == "keyword" else kind):
            verdict.differ(None, place(path, text, start))
            return
        if kind == "keyword" and not is_coloured:
            is_member = roles[start] in ("property", "variable.member", "function.method")
            verdict.differ(
                is_member and "a reserved word that names a property", place(path, text, start)
            )


def _kind(token):
    family = token.role.partition(".")[0]
    if token.role == "string.regex":
        return "regexp"
    if family in _WORDS and token.text != "=>":
        return "word"
    return {"comment": "comment", "string": "string", "number": "num"}.get(family, "sign")


def _joined(tokens):
    """The pieces of a string or of a template's text count as one."""
    joined = []
    for start, end, kind in tokens:
        if joined and kind == "string" and joined[-1][1:] == (start, kind):
            start = joined.pop()[0]
        if start < end:
            joined.append((start, end, kind))
    return joined
