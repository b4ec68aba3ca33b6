"""Whole texts: against flex, re2c and Pygments, and against our own plain speed."""

import json
import os
import subprocess
import sys
from collections import deque
from functools import partial

from pygments.lexers import get_lexer_by_name

import lexls
from lexls.highlight import lexer_class
from tests.benchmarks import texts
from tests.benchmarks.peers import SPECS, Compiled, regex_lexer
from tests.benchmarks.report import Result, best, speed

_PYGMENTS_SIZE = 600_000


def _against(generator, must, aim):
    for name, read in texts.BY_SPEC.items():
        text, lexer = read(), lexls.load(SPECS / f"{name}.lexls")
        peer = Compiled(generator, name, text)
        assert [(token.text, token.rule) for token in lexer.scan(text)] == peer.tokens()
        ours, theirs = best(partial(lexer.scan, text), peer.scan, rounds=25)
        detail = f"{speed(text, ours)} to {speed(text, theirs)}"
        yield Result(f"scan {name} / {generator}", theirs / ours, must, aim, detail)


def flex():
    return _against("flex", 1.25, None)


def re2c():
    return _against("re2c", None, 1)


def harder():
    text = texts.c()
    cases = {
        "a spec heavy in state changes": (SPECS / "c_states.lexls", text, 0.5, 0.8),
        "text heavy in non-ASCII": (SPECS / "c.lexls", texts.cyrillic(text), 0.5, 0.8),
        "CRLF text": (SPECS / "c.lexls", text.replace("\n", "\r\n"), 0.5, 0.8),
        "an imported flex spec with counters": (SPECS / "c_counters.l", text, 0.25, 0.8),
        "the bundled c grammar": ("c", text, None, None),
        "the bundled python grammar, on Python": ("python", texts.python(), None, None),
    }
    plain = partial(lexls.load(SPECS / "c.lexls").scan, text)
    for measure, (spec, own_text, must, aim) in cases.items():
        usual, ours = best(plain, partial(lexls.load(spec).scan, own_text), rounds=15)
        ratio = (len(own_text) / ours) / (len(text) / usual)
        yield Result(f"{measure} / plain c", ratio, must, aim, speed(own_text, ours))


def _drain(lexer, text):
    return lambda: deque(lexer.get_tokens(text), maxlen=0)


def _against_regex_lexer(name):
    text = texts.BY_SPEC[name]()[:_PYGMENTS_SIZE]
    text = text[: text.rindex("\n")]
    ours, theirs = lexer_class(SPECS / f"{name}.lexls")(), regex_lexer(name)
    assert list(ours.get_tokens(text)) == list(theirs.get_tokens(text))
    return text, *best(_drain(ours, text), _drain(theirs, text), rounds=5)


def pygments():
    for name in texts.BY_SPEC:
        text, ours, theirs = _against_regex_lexer(name)
        yield Result(f"get_tokens {name} / RegexLexer", theirs / ours, 4, 8, speed(text, ours))
    text = texts.c()[:_PYGMENTS_SIZE]
    ours, theirs = best(*(_drain(get_lexer_by_name(n), text) for n in ("lexls-c", "c")), rounds=3)
    yield Result("get_tokens lexls-c / Pygments' own c", theirs / ours, None, 15, speed(text, ours))


def fallback():
    plain = {**os.environ, "LEXLS_NO_COMPILE": "1"}
    output = subprocess.check_output([sys.executable, "-m", __spec__.name], env=plain)
    for name, (ratio, detail) in json.loads(output).items():
        yield Result(f"get_tokens {name}, plain Python / RegexLexer", ratio, 0.7, 1, detail)


if __name__ == "__main__":
    assert not lexls.load("json").native
    timings = {name: _against_regex_lexer(name) for name in texts.BY_SPEC}
    print(json.dumps({n: (b / a, speed(text, a)) for n, (text, a, b) in timings.items()}))
