"""The json grammar against the `json` module: does a mutated document have a lexical fault?"""

import json
import re
from random import Random

from tests.grammars.judges.verdict import Verdict
from tests.grammars.samples import grammar

_PIECES = [*"\"\\/'{}[]:,-+.eE019abfnrtux_ \t\n\r\f\0\x1f\x7f\xa0é😀", "\\u", "//", "/*", "NaN"]
_SEPARATORS = re.compile(r"[ \t\n\r{}\[\]:,]*")
_BARE = re.compile(r'[^ \t\n\r{}\[\]:,"]+')


def _refuse(name):
    raise ValueError(f"{name} is an extension")


_DECODER = json.JSONDecoder(parse_constant=_refuse)


def has_lexical_fault(text):
    """Whether `json` rejects one of the scalars, each read alone so that nesting cannot matter."""
    at = 0
    try:
        while (at := _SEPARATORS.match(text, at).end()) < len(text):
            if bare := _BARE.match(text, at):
                _DECODER.decode(bare[0])
                at = bare.end()
            else:
                _, at = _DECODER.raw_decode(text, at)
    except ValueError:
        return True
    return False


def judge(count, lexer=None):
    lexer, random = lexer or grammar("json"), Random(8259)
    verdict = Verdict("of them with a lexical fault", inputs=count)
    for _ in range(count):
        text = json.dumps(_value(random, 2), ensure_ascii=random.random() < 0.5)
        for _ in range(random.randint(0, 2)):
            at = random.randint(0, len(text))
            new = random.choice(_PIECES) * (random.random() < 0.7)
            text = text[:at] + new + text[at + random.randint(0, 1) :]
        faulty = has_lexical_fault(text)
        verdict.compared += faulty
        if faulty != bool(lexer.scan(text).diagnostics):
            verdict.differ(None, f"{text!r} is {'faulty' if faulty else 'sound'}")
    return verdict


def _value(random, depth):
    def string():
        return "".join(random.choices(_PIECES, k=random.randint(0, 4)))

    def values():
        return [_value(random, depth - 1) for _ in range(random.randint(0, 3))]

    makers = [
        string,
        lambda: random.randint(-120, 120),
        lambda: random.uniform(-9, 9) * 10 ** random.randint(-30, 30),
        lambda: random.choice([True, False, None]),
    ]
    containers = [values, lambda: {string(): value for value in values()}]
    return random.choice(makers + containers * 2 * depth)()
