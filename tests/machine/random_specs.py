"""Seeded specs with every feature, compiled once for all the tests that use them."""

import os
from functools import cache
from random import Random

from lexls.compiler.loader import read_spec
from lexls.compiler.pipeline import compile_spec
from lexls.compiler.sources import Sources
from tests import generators

SEEDS = range(int(os.environ.get("LEXLS_SEEDS", "150")))


def read_files(files):
    """The first file is the spec. None of them is on disk."""
    sources = Sources({os.path.abspath(name): text for name, text in files.items()})
    return read_spec(sources.main(next(iter(files))), sources)


@cache
def random_spec(seed):
    """Its files, its model and its tables."""
    files = generators.spec_files(Random(seed))
    spec = read_files(files)
    return files, spec, compile_spec(spec)


def random_text(random, pieces=14):
    return generators.text(random, pieces, generators.WITH_BLANKS)


def long_text(random, length):
    """Each width of Python's strings turns up, and so do stretches of ASCII in the wider ones."""
    widest = random.choice("\x7f\xff\uffff\U0010ffff")
    fragments = [each for each in generators.WITH_BLANKS if max(each) <= widest]
    plain, parts = [each for each in fragments if each.isascii()], []
    while sum(map(len, parts)) < length:
        choices = random.sample(random.choice([fragments, plain]), random.randint(2, 12))
        parts.append("".join(random.choices(choices, k=random.randint(1, 200))))
    return "".join(parts)[:length]
