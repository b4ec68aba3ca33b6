"""A bounded search for `*.lexls` files."""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from pathlib import PurePath
from typing import NamedTuple

from pathspec import GitIgnoreSpec

from lexls import limits, textfiles
from lexls.registry import SUFFIX

_SKIPPED = {
    "__pycache__",
    "_build",
    "bower_components",
    "node_modules",
    "site-packages",
    "third_party",
    "third-party",
    "vendor",
    "vendored",
}
_MARKS_OF_GENERATED_FOLDERS = {"pyvenv.cfg", "CACHEDIR.TAG", "CMakeCache.txt"}
_LARGEST_IGNORE_FILE = 50_000
_Ignores = tuple[tuple[str, GitIgnoreSpec], ...]


class _Folder(NamedTuple):
    path: str
    real_path: str
    ignores: _Ignores


def walk(roots: list[str]) -> Iterator[list[str]]:
    """The specs in each folder under `roots`, shallowest first, so that a caller can pause.

    Links come last, so that what they lead to cannot use up the bounds.
    """
    real_roots = list(map(os.path.realpath, roots))
    queue = deque(_Folder(*paths, ()) for paths in zip(roots, real_roots, strict=True))
    links: deque[_Folder] = deque()
    seen: set[str] = set()
    entries_seen = 0
    while (queue or links) and len(seen) < limits.SEARCHED_FOLDERS:
        folder, real_path, ignores = (queue or links).popleft()
        if real_path in seen or entries_seen >= limits.SEARCHED_ENTRIES:
            continue
        seen.add(real_path)
        entries = _entries(folder)
        entries_seen += len(entries)
        names = {entry.name for entry in entries}
        if folder not in roots and names & _MARKS_OF_GENERATED_FOLDERS:
            entries = []
        if ".gitignore" in names and (rules := _ignore_rules(os.path.join(folder, ".gitignore"))):
            ignores = ((folder, rules), *ignores)
        for entry in entries:
            wanted = entry.name[0] != "." and entry.name not in _SKIPPED and _is_folder(entry)
            room = len(seen) + len(queue) < limits.SEARCHED_FOLDERS
            if not (wanted and room) or _is_ignored(entry.path + "/", ignores):
                continue
            if not entry.is_symlink():
                queue.append(_Folder(entry.path, os.path.join(real_path, entry.name), ignores))
                continue
            target = os.path.realpath(entry.path)
            if not any(PurePath(root).is_relative_to(target) for root in real_roots):
                links.append(_Folder(entry.path, target, ignores))
        yield [path for path in _specs(entries) if not _is_ignored(path, ignores)]


def above(path: str) -> list[str]:
    """The specs in a file's folder and in those above it, nearest first."""
    found = []
    while (folder := os.path.dirname(path)) != path:
        found += _specs(_entries(folder))
        path = folder
    return found


def _entries(folder: str) -> list[os.DirEntry[str]]:
    with suppress(OSError, ValueError), os.scandir(folder) as entries:
        return sorted(islice(entries, limits.SEARCHED_ENTRIES), key=lambda entry: entry.name)
    return []


def _specs(entries: list[os.DirEntry[str]]) -> list[str]:
    named = (entry.path for entry in entries if entry.name.lower().endswith(SUFFIX))
    return [path for path in named if os.path.isfile(path)]


def _is_folder(entry: os.DirEntry[str]) -> bool:
    with suppress(OSError):
        return entry.is_dir()
    return False


def _is_ignored(path: str, ignores: _Ignores) -> bool:
    verdicts = (rules.check_file(path[len(folder) :]).include for folder, rules in ignores)
    return next((verdict for verdict in verdicts if verdict is not None), False)


def _ignore_rules(path: str) -> GitIgnoreSpec | None:
    with suppress(textfiles.UnreadableError):
        return _parse_rules(textfiles.decode(textfiles.read_bytes(path, _LARGEST_IGNORE_FILE)).text)
    return None


@lru_cache(maxsize=128)
def _parse_rules(text: str) -> GitIgnoreSpec:
    usable = []
    for line in textfiles.normalise(text).split("\n"):
        # A pattern becomes a backtracking regex, whose cost is a power of its number of stars.
        if line.replace("**", "*").count("*") <= 3:
            with suppress(ValueError, re.error):
                GitIgnoreSpec.from_lines([line])
                usable.append(line)
    return GitIgnoreSpec.from_lines(usable)
