"""Lists of words in a lexer's project that may be its keywords, though nothing leads to them."""

import os
import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from lexls import limits
from lexls.compiler.disk import Disk
from lexls.dialects import words
from lexls.textfiles import UnreadableError

_CODE = re.compile(r"\.(?:[ch](?:c|h|pp|xx)?|def|inc?|gperf|yy?|ml[iy]?|java|kt|rs|txt|list)\Z")
_QUOTED = re.compile(r'"([A-Za-z_][A-Za-z0-9_]{1,30})"')
_GPERF_ENTRY = re.compile(r"([A-Za-z_][A-Za-z0-9_]{1,30})\s*,")
_NAME = re.compile(r"[A-Za-z_]\w*")
_LONGEST_LINE = 200
_MOST_FILES = 200
_MOST_CHARACTERS = 4_000_000


class Table(NamedTuple):
    path: str  # from the project's folder
    words: list[str]


def keyword_tables(lexer_path: str, looks_far: bool) -> Iterator[Table]:
    disk = Disk({})
    root, room = disk.root(os.path.abspath(lexer_path)), _MOST_CHARACTERS
    home = os.path.dirname(os.path.realpath(lexer_path))
    for path in islice(_likely_files(disk, root, home, looks_far), _MOST_FILES):
        with suppress(UnreadableError):
            text = disk.text(path, root) or ""
            if (room := room - len(text)) < 0:
                return
            name = os.path.relpath(path, root).replace(os.sep, "/")
            yield Table(name, [*dict.fromkeys(_words_with_tokens(text))])
            if words.mentions(os.path.basename(path), words.KEYWORD_FILE):
                yield Table(name, [*dict.fromkeys(_QUOTED.findall(text))])


def _likely_files(disk: Disk, root: str, home: str, looks_far: bool) -> Iterator[str]:
    """Those whose names speak of keywords, then of lexers, and then the lexer's neighbours."""
    paths = [path for path in _files(disk, root, home) if _CODE.search(path)]
    named = [p for p in paths if words.mentions(os.path.basename(p), words.KEYWORD_FILE)]
    related = [p for p in paths if words.mentions(os.path.basename(p), words.LEXER_FILE)]
    beside = [path for path in paths if os.path.dirname(path) == home]
    yield from dict.fromkeys([*named, *related * looks_far, *beside])


def _files(disk: Disk, root: str, home: str) -> Iterator[str]:
    """Outwards from `home`."""
    pending, seen = deque([home]), {home}
    for _ in range(limits.SEARCHED_FOLDERS):
        if not pending:
            return
        listing = disk.listing(folder := pending.popleft(), ())
        yield from (os.path.join(folder, name) for name in listing.files)
        above = [os.path.dirname(folder)] * (folder != root)
        fresh = [*(os.path.join(folder, name) for name in listing.folders), *above]
        pending += (path for path in fresh if path not in seen)
        seen.update(fresh)


def _words_with_tokens(text: str) -> Iterator[str]:
    """Each word that shares a line with a constant that is named after it: `"while", T_WHILE`."""
    for line in text.split("\n"):
        if len(line) > _LONGEST_LINE or not ('"' in line or _GPERF_ENTRY.match(line)):
            continue
        entry = _GPERF_ENTRY.match(line)
        rest = _QUOTED.sub(" ", line[entry.end() if entry else 0 :])
        for word in [entry[1]] if entry else _QUOTED.findall(line):
            own = f" {' '.join(words.words_in(word))} "
            names = (name for name in _NAME.findall(rest) if not name.islower())
            if own.strip() and any(own in f" {' '.join(words.words_in(n))} " for n in names):
                yield word
