"""Knows which specs there are and which files each one claims, without compiling any."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import chain, islice, takewhile
from operator import eq
from pathlib import PurePath
from typing import NamedTuple

from lexls import limits, registry
from lexls.compiler.sources import Sources
from lexls.errors import SpecError
from lexls.globs import matches_any
from lexls.machine.tables import Tables
from lexls.server import search
from lexls.server.document import name_of, path_of
from lexls.server.files import Files
from lexls.spec.native.header import Header
from lexls.spec.native.skim import skim_header

_SPEC_GRAMMAR = registry.bundled_path("lexls")
# The other bundled grammars are for languages that editors know already.
_BUNDLED_WITH_FILES = [_SPEC_GRAMMAR, registry.bundled_path("mylang")]
_FOLDERS_PER_POLL = 100
_REST_SECONDS = 1.0


class Language(NamedTuple):
    name: str
    files: list[str]
    spec: str
    origin: str


class Catalogue:
    def __init__(
        self, files: Files, forced: str | None, last_good: Callable[[str], Tables | None]
    ) -> None:
        self._files, self.forced, self._last_good = files, forced, last_good
        self.folders: list[str] = []
        self.named: list[str] = []  # in the settings
        self._found: list[str] = []
        self._walk: Iterator[list[str]] | None = None
        self._walked: list[str] = []
        self._next_walk = 0.0
        self._is_small = True
        self._above: dict[str, list[str]] = {}
        self._headers: dict[str, tuple[Hashable, str, list[str]]] = {}
        self._known: dict[str, tuple[str, list[str]]] = {}
        self.forget()

    def search(self, only_if_quick: bool = False) -> None:
        """Look through the workspace now."""
        self._above.clear()
        if self._is_small or not only_if_quick:
            self._walk = None
            self._advance(None)

    def poll(self) -> bool:
        """Look through a little more of the workspace. Returns whether a round has ended."""
        return time.monotonic() >= self._next_walk and self._advance(_FOLDERS_PER_POLL)

    def forget(self) -> None:
        """Look at each spec again when it is next needed."""
        self._known.clear()
        self._settings = [path for path in map(self._locate, self.named) if path]
        self._installed = list(registry.installed().values())

    def entries(self, paths: Iterable[str] = ()) -> list[Language]:
        """All the languages, best claim first, for a session with these files open."""
        nearby = [spec for path in paths for spec in self._above_file(path)]
        return list(self._entries(list(dict.fromkeys([*self._found, *nearby]))))

    def choose(self, uri: str, language: str = "") -> Language | None:
        name, path = name_of(uri), path_of(uri)
        if name.lower().endswith(registry.SUFFIX):
            return self._entry(_SPEC_GRAMMAR, "bundled")
        if self.forced:
            return self._entry(self.forced, "command line")
        nearest = self._found
        if path:
            nearest = sorted(nearest, key=lambda spec: _distance(path, spec))
            nearest = [*self._above_file(path), *nearest]
        by_language = None
        for entry in self._entries(nearest):
            if matches_any(name, entry.files):
                return entry
            if by_language is None and entry.name.lower() == language.lower():
                by_language = entry
        return by_language

    def unknown_names(self) -> list[str]:
        return [name for name in self.named if self._locate(name) is None]

    def _entries(self, workspace: list[str]) -> Iterator[Language]:
        origins = {
            "command line": [self.forced] if self.forced else [],
            "settings": self._settings,
            "workspace": workspace,
            "installed": self._installed,
            "bundled": _BUNDLED_WITH_FILES,
        }
        seen = set()
        for origin, paths in origins.items():
            for path in paths:
                if path not in seen:
                    seen.add(path)
                    yield self._entry(path, origin)

    def _entry(self, path: str, origin: str) -> Language:
        if path not in self._known:
            self._known[path] = self._claim(path)
        return Language(*self._known[path], path, origin)

    def _claim(self, path: str) -> tuple[str, list[str]]:
        stamp = self._files.stamp(path)
        if path not in self._headers or self._headers[path][0] != stamp:
            if len(self._headers) > 4 * limits.SEARCHED_SPECS:
                self._headers.clear()
            header = self._header(path)
            self._headers[path] = stamp, header.name or PurePath(path).stem, header.files
        _, name, globs = self._headers[path]
        tables = self._last_good(path)  # a spec that breaks keeps the files that it had
        return name, list(dict.fromkeys([*globs, *(tables.files if tables else ())]))

    def _header(self, path: str) -> Header:
        try:
            return skim_header(Sources(self._files.unsaved([path])).main(path))
        except SpecError:
            return Header()

    def _locate(self, name: str) -> str | None:
        paths = (os.path.join(folder, os.path.expanduser(name)) for folder in self.folders or ["."])
        path = next(filter(os.path.isfile, paths), None) or registry.known().get(name.lower())
        return path and os.path.abspath(path)

    def _above_file(self, path: str) -> list[str]:
        if any(PurePath(path).is_relative_to(folder) for folder in self.folders):
            return []
        folder = os.path.dirname(path)
        if folder not in self._above:
            self._above[folder] = search.above(path)[: limits.SEARCHED_SPECS]
        return self._above[folder]

    def _advance(self, most: int | None) -> bool:
        if self._walk is None:
            self._walk, self._walked, self._is_small = search.walk(self.folders), [], True
        folders = list(islice(self._walk, most))
        self._walked += chain.from_iterable(folders)
        self._is_small &= len(folders) < _FOLDERS_PER_POLL
        if len(folders) == most:
            return False
        self._found, self._walk = self._walked[: limits.SEARCHED_SPECS], None
        self._next_walk = time.monotonic() + _REST_SECONDS * (1 if self._is_small else 5)
        self._above.clear()
        return True


def _distance(path: str, spec: str) -> tuple[int, int]:
    """How many folders up from a file, and then how many down, a spec is."""
    here, there = PurePath(path).parent.parts, PurePath(spec).parent.parts
    shared = sum(1 for _ in takewhile(bool, map(eq, here, there)))
    return len(here) - shared, len(there) - shared
