"""Whole texts: against flex, re2c and Pygments, and against our own plain speed."""

import json
import os
import subprocess
import sys
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import geometric_mean

from pygments.lexers import get_lexer_by_name

import lexls
from lexls.compiler.cache import tables_for
from lexls.highlight import lexer_class
from lexls.native import compiled
from tests.benchmarks import texts
from tests.benchmarks.peers import SPECS, Compiled, one_regex, regex_lexer
from tests.benchmarks.report import Result, Unavailable, best, speed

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
    results = list(_against("re2c", None, 1))
    yield from results
    mean = geometric_mean(result.ratio for result in results)
    yield Result("scan / re2c, geometric mean", mean, 1, 1.5)


def vector_levels():
    """What processors without the best vector instructions get."""
    if compiled is None:
        raise Unavailable("the C runtime is not built")
    peers = {name: Compiled("re2c", name, read()) for name, read in texts.BY_SPEC.items()}
    for level, label in enumerate(
        ["portable", "AVX2", "AVX-512"][: compiled.BEST_VECTOR_LEVEL + 1]
    ):
        ratios = []
        for name, peer in peers.items():
            tables, text = tables_for(str(SPECS / f"{name}.lexls")), texts.BY_SPEC[name]()
            ours, theirs = best(partial(_scan_at, level, tables, text), peer.scan, rounds=15)
            ratios.append(theirs / ours)
        detail = ", ".join(f"{name} {ratio:.2f}" for name, ratio in zip(peers, ratios, strict=True))
        yield Result(f"scan / re2c, geometric mean, {label}", geometric_mean(ratios), detail=detail)


def _scan_at(level, tables, text):
    scanner = compiled.Scanner(tables, level)
    scanner.load(text, 0, True, 0, 0)
    return scanner.finish()


def harder():
    text = texts.c()
    cases = {
        "a spec heavy in state changes": (SPECS / "c_states.lexls", text, 0.5, 0.8),
        "text heavy in non-ASCII": (SPECS / "c.lexls", texts.cyrillic(text), 0.5, 0.8),
        "CRLF text": (SPECS / "c.lexls", text.replace("\n", "\r\n"), 0.5, 0.8),
        "an imported flex spec with counters": (SPECS / "c_counters.l", text, 0.25, 0.8),
        "the bundled c grammar": ("c", text, None, None),
        "the bundled python grammar, on Python": ("python", texts.python(), 0.2, 0.5),
        "captures, on distinct names": (SPECS / "captures.lexls", texts.definitions(), 0.1, 0.3),
        "an error every five characters": (SPECS / "words.lexls", texts.errors(), 0.05, 0.2),
    }
    plain = partial(lexls.load(SPECS / "c.lexls").scan, text)
    for measure, (spec, own_text, must, aim) in cases.items():
        usual, ours = best(plain, partial(lexls.load(spec).scan, own_text), rounds=15)
        ratio = (len(own_text) / ours) / (len(text) / usual)
        yield Result(f"{measure} / plain c", ratio, must, aim, speed(own_text, ours))


def token_objects():
    for name, read in texts.BY_SPEC.items():
        text = read()[:_PYGMENTS_SIZE]
        lexer, pattern = lexls.load(SPECS / f"{name}.lexls"), one_regex(name)
        assert [t.text for t in lexer.scan(text)] == [m.group() for m in pattern.finditer(text)]

        def read_tokens(lexer=lexer, text=text):
            for token in lexer.scan(text):
                _role, _text = token.role, token.text

        def read_matches(pattern=pattern, text=text):
            for found in pattern.finditer(text):
                _role, _text = found.lastgroup, found.group()

        ours, theirs = best(read_tokens, read_matches)
        yield Result(
            f"reading each Token, {name} / re.finditer", theirs / ours, 2, 3, speed(text, ours)
        )


def threads():
    scan = partial(lexls.load("python").scan, texts.python())
    with ThreadPoolExecutor(2) as pool:
        together, apart = best(
            lambda: [job.result() for job in [pool.submit(scan) for _ in range(8)]],
            lambda: [scan() for _ in range(8)],
        )
    yield Result("scans of one Lexer on two threads / on one", apart / together)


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
