"""The shell grammar against bash, which reads each text and runs none of it."""

import re
import subprocess

from tests.grammars.judges.verdict import Verdict, errors
from tests.grammars.samples import grammar

_LEXICAL = re.compile(r"EOF while looking for matching|delimited by end-of-file")
_LIMITS = {  # of the grammar, each with what shows that a text meets it
    "a `[` is open at the end of a line": r"(\w|[$(]|=\(.* |^ +)\[([^]\n]*$|=\[)",
    "a group of a regex goes on past its line": r"=~[^(\n]*\([^)\n]*($|\()",
    "the word of a here-document is partly quoted": r"<<-?(\w+['$]|'\w*'[^ \n])",
    "a backslash and line break stand inside a word": r"\w\\\n\w",
}


def judge(bash, texts, lexer=None):
    """`texts` has each by its name. Is something left open? And are our comments bash's?"""
    lexer, verdict = (
        lexer or grammar("shell"),
        Verdict("of them sound, or with something left open"),
    )
    for name, text in texts.items():
        verdict.inputs += 1
        complaint = _run(bash, "-n", text).stderr
        if complaint and not _LEXICAL.search(complaint.partition("\n")[0]):
            continue  # bash stops at a syntax error, so it cannot say
        verdict.compared += 1
        found = errors(lexer, name, text)
        if bool(complaint) != bool(found):
            reason = _reason(lexer, text, complaint)
            verdict.differ(reason, found[0] if found else f"{name}: {complaint}")
        elif not complaint and _printed(bash, text) != _printed(
            bash, _without_comments(lexer, text)
        ):
            verdict.differ(None, f"{name}: a comment here is code to bash")
    return verdict


def _reason(lexer, text, complaint):
    scan = lexer.scan(text)
    if scan.diagnostics and not complaint:
        before = (t for t in scan if t.start < scan.diagnostics[0].start and "HERE" in t.state)
        if [token.role != "label" for token in before][-1:] == [True]:
            return "bash reads the inside of a here-document only when it runs"
    return next((limit for limit, sign in _LIMITS.items() if re.search(sign, text, re.M)), None)


def _run(bash, option, text):
    command = [bash, "--norc", option, "-n", "-O", "extglob", "/dev/stdin"]
    return subprocess.run(
        command, input=text, capture_output=True, encoding="utf-8", errors="replace"
    )


def _printed(bash, text):
    return _run(bash, "--pretty-print", text).stdout.split()


def _without_comments(lexer, text):
    """Bash prints what stands in backquotes as it was written."""
    kept, is_quoted = [], False
    for token in lexer.scan(text):
        is_quoted ^= token.text == "`"
        kept += [token.text] * (is_quoted or token.role != "comment")
    return "".join(kept)
