"""The lua grammar against Lua's own compiler: does a text have a lexical fault?"""

import re
import subprocess

from tests.grammars.judges.verdict import Verdict
from tests.grammars.samples import grammar

# Texts are compiled and never run.
_SCRIPT = r"""
for text in io.read("a"):gmatch("(.-)%z") do
  local _, message = load(text, "=")
  io.write(message or "", "\0")
end"""
_LEXICAL = re.compile(
    r":\d+: (malformed number|unfinished|invalid (escape|long)|decimal escape"
    r"|hexadecimal digit|missing '[{}]'|UTF-8 value)"
)


def judge(lua, texts, lexer=None):
    lexer, verdict = lexer or grammar("lua"), Verdict("of them sound or with a lexical fault")
    data = "".join(text + "\0" for text in texts).encode()
    output = subprocess.run([lua, "-e", _SCRIPT], input=data, capture_output=True, check=True)
    answers = output.stdout.decode(errors="replace").split("\0")[:-1]
    for text, message in zip(texts, answers, strict=True):
        verdict.inputs += 1
        if not message or _LEXICAL.match(message):  # Lua stops at a syntax error, so it cannot say
            verdict.compared += 1
            found = lexer.scan(text).diagnostics
            if bool(message) != bool(found):
                verdict.differ(None, f"{message or found[0].message}: {text!r}")
    return verdict
