"""The real texts that the benchmarks scan."""

import json
import sysconfig
import unicodedata
from functools import cache
from pathlib import Path

from tests.benchmarks.report import Unavailable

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
    if not (text := _joined(Path("/usr/include/linux").rglob("*.h"))):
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


def c_lines(count):
    lines = c().splitlines(keepends=True)
    return "".join((lines * (count // len(lines) + 1))[:count])


BY_SPEC = {"c": c, "python": python, "json": unicode_json}
