"""The bundled grammars, their example files, and seeded mutations of a text."""

from functools import cache

import lexls
from lexls.registry import bundled, bundled_path
from tests.support import EXAMPLES

NAMES = sorted(bundled())
# Whatever opens, closes or escapes something in one of the languages.
FRAGMENTS = [
    *"\"'`\\#$%(){}[]<>=:,.-+*/!|_ \t\n01exbfré😀",
    *['"""', "'''", 'f"', "rf'", "{{", "}}", "\n    ", "\\\n", "\ndef "],
    *["/*", "*/", "//", "--", "[[", "]]", "[=[", "]=]", 'r#"', '"#', "$$", "$a$", "->", "\n#"],
]


@cache
def grammar(name):
    return lexls.load(bundled_path(name))


def example(name, stem):
    """The path of a grammar's `tour` or `mistake` file."""
    (path,) = (p for p in (EXAMPLES / name).iterdir() if p.stem == stem and p.suffix != ".tokens")
    return path


def example_text(name, stem):
    return example(name, stem).read_text(encoding="utf-8")


def mutations(text, count, random):
    for _ in range(count):
        mutant = text
        for _ in range(random.randint(1, 2)):
            at = random.randint(0, len(mutant))
            new = "".join(random.choices(FRAGMENTS, k=random.choice([0, 1, 1, 2])))
            mutant = mutant[:at] + new + mutant[at + random.choice([0, 0, 1, 3]) :]
        yield mutant
