"""A grammar against Pygments' own lexer: is each character in a comment, a string or neither?

After a difference Pygments starts afresh, so that one slip is not counted for the rest of a file.
"""

import re
from itertools import islice

from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, String

from tests.grammars.judges.verdict import Verdict, errors, place, read
from tests.grammars.samples import grammar

_PYGMENTS_NAMES = {"lua": "lua", "rust": "rust", "sql": "postgresql"}
_CODE_STATES = ("INITIAL", "MEMBER")
_CONTEXT = 1000
# Why the two differ, by the text just before the place and the text that starts there.
_REASONS = {
    "lua": [
        (r"[][(){}.,:;]", r"\[\[", "Pygments joins a long string's [[ to the punctuation before"),
        (r"\w\s*<[^>]*", "[\"']", "Pygments takes `a < b` for an attribute if a > follows"),
        (r"\A", "#!", "Pygments calls the #! line a directive"),
    ],
    "rust": [
        ("", r'c"|cr#*"', "Pygments does not know C strings"),
        (r":\s*&?", "b?'|b\"", "after a colon, Pygments expects a type or a lifetime"),
        (r"#!?\[[^]]*", "//|'", "in an attribute, Pygments sees no comments or characters"),
    ],
    "sql": [
        ("", r"\$\w*\$", "Pygments lexes the inside of a dollar-quoted string as code"),
        ("", r'"', "Pygments calls a quoted name a string"),
        ("", r"\\[a-z]", "Pygments looks for quotes in a psql command"),
        (r"[-+*/<>=]", "--", "Pygments lets an operator run on into a comment"),
        ("", "(?i)[bnx]'", "Pygments takes a string's prefix for a name"),
        (":", "'", "Pygments calls psql's :'name' a variable"),
    ],
}


def judge(name, files, lexer=None):
    lexer, verdict = lexer or grammar(name), Verdict("comments and strings")
    pygments = get_lexer_by_name(_PYGMENTS_NAMES[name])
    for path in files:
        text = read(path)
        verdict.inputs += 1
        verdict.unexplained += errors(lexer, path, text)
        theirs = _kinds(pygments, text)
        for start, end, ours in _spans(lexer.scan(text)):
            verdict.compared += ours != "code"
            pairs = list(zip(text[start:end], islice(theirs, end - start), strict=True))
            if any(kind != ours and not character.isspace() for character, kind in pairs):
                verdict.differ(_reason(name, text, start), place(path, text, start))
                theirs = _kinds(pygments, text[end:])
    return verdict


def _reason(name, text, start):
    behind, ahead = text[max(0, start - _CONTEXT) : start], text[start : start + _CONTEXT]
    for before, after, reason in _REASONS[name]:
        if re.search(rf"{before}\Z", behind) and re.match(after, ahead):
            return reason
    return None


def _spans(scan):
    """The tokens as (start, end, kind), with the pieces of a comment or a string joined."""
    spans = []
    for token in scan:
        role = token.role.partition(".")[0]
        if token.state in _CODE_STATES:
            spans.append(
                [token.start, token.end, role if role in ("comment", "string") else "code"]
            )
        else:
            spans[-1][1] = token.end
    return spans


def _kinds(pygments, text):
    """What Pygments makes of each character."""
    for _, token, value in pygments.get_tokens_unprocessed(text):
        if token in String.Doc or (token in Comment and token not in Comment.Preproc):
            yield from ["comment"] * len(value)
        else:
            yield from ["string" if token in String else "code"] * len(value)
