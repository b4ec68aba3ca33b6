"""The real texts that the benchmarks scan."""

import json
import sysconfig
import unicodedata
from functools import cache
from itertools import count, islice
from pathlib import Path
from random import Random
from string import ascii_lowercase

from tests.benchmarks.report import Unavailable

HEADERS = Path("/usr/include/linux")
_SIZE = 4_000_000


def _joined(paths):
    parts, size = [], 0
    for path in sorted(paths):
        if size < _SIZE:
            parts.append(path.read_text("utf-8", "replace").replace("\0", ""))
            size += len(parts[-1])
    return "".join(parts)


@cache
def c():
    if not (text := _joined(HEADERS.rglob("*.h"))):
        raise Unavailable("no C headers; install linux-libc-dev")
    return text


@cache
def python():
    return _joined(Path(sysconfig.get_path("stdlib")).glob("*.py"))


@cache
def unicode_json():
    """The first part of the Unicode database."""
    records = [
        {
            "code": ord(character),
            "name": unicodedata.name(character),
            "words": unicodedata.name(character).lower().split(),
            "category": unicodedata.category(character),
            "value": unicodedata.numeric(character, None),
            "mirrored": bool(unicodedata.mirrored(character)),
        }
        for character in map(chr, range(0x5000))
        if unicodedata.name(character, "")
    ]
    return json.dumps(records, indent=2)


def cyrillic(text):
    """`text` with all its capitals and half its small letters outside Latin-1."""
    latin = "ABCDEFGHIJKLMNOPQRSTUVWXYZbghjkmpqvwxyz"
    return text.translate({ord(letter): 0x410 + index for index, letter in enumerate(latin)})


def definitions():
    """No name comes twice, and names and gaps differ in length, so nothing can be foreseen."""
    random = Random(0)
    names = (
        f"{''.join(random.choices(ascii_lowercase, k=random.randint(1, 6)))}{n}" for n in count()
    )
    return "".join(f"def{' ' * random.randint(1, 2)}{name}\n" for name in islice(names, 270_000))


def errors():
    random = Random(0)
    words = ("".join(random.choices(ascii_lowercase, k=random.randint(2, 4))) for _ in count())
    return "".join(f"{word}@ " for word in islice(words, _SIZE // 5))


def c_lines(wanted):
    lines = c().splitlines(keepends=True)
    return "".join((lines * (wanted // len(lines) + 1))[:wanted])


BY_SPEC = {"c": c, "python": python, "json": unicode_json}
