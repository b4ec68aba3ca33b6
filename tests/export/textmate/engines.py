"""Real TextMate engines, and how far they agree with the lexer."""

import json
import subprocess
from functools import cache
from pathlib import Path
from typing import NamedTuple

from lexls.roles import Styles
from tests.support import require_tool

CLASSES = ("comment", "string", "number", "keyword")


class Difference(NamedTuple):
    offset: int
    role: str
    scopes: list


@cache
def _node():
    command = [require_tool("node"), Path(__file__).with_name("tokenize.mjs")]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def tokenized(content, texts, **options):
    """For each text, which must end in a line break: its tokens, and how deep the stack is left."""
    print(
        json.dumps({"grammar": content, "texts": texts, **options}), file=_node().stdin, flush=True
    )
    answer = json.loads(_node().stdout.readline())
    assert "error" not in answer, answer["error"]
    return answer


def as_lines(text):
    """As TextMate sees it."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.endswith("\n") else text + "\n"


def characters(lexer, content, texts, **options):
    """For each text, its characters that are not blank, with their roles and scopes."""
    for text, result in zip(texts, tokenized(content, texts, **options), strict=True):
        scopes = [each for length, each in result["tokens"] for _ in range(length)]
        roles = [token.role for token in lexer.scan(text) for _ in token.text]
        everything = enumerate(zip(text, roles, scopes, strict=True))
        yield [Difference(n, role, each) for n, (c, role, each) in everything if not c.isspace()]


def innermost(scopes):
    """The scope that a theme colours by, without the language's name."""
    names = [name for each in scopes for name in each.split() if name != "meta.verbatim"]
    return names[-1].rpartition(".")[0] if names and not names[-1].startswith("meta.") else ""


def has_its_scope(character, styles):
    return innermost(character.scopes) == (styles.of(character.role).textmate.split() or [""])[-1]


def has_its_class(character):
    family = character.role.partition(".")[0]
    return _class_of(innermost(character.scopes)) == (family if family in CLASSES else "other")


@cache
def _class_of(scope):
    roles = (role for role, style in Styles().named().items() if style.textmate == scope)
    family = next(roles, scope).partition(".")[0]
    return family if family in CLASSES else "other"
