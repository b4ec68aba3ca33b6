"""Knows which specs there are and which files each one claims, without compiling any."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, cycle, islice
from typing import NamedTuple

from lexls import firstlines, limits, registry
from lexls.globs import matches_any, matches_in_case
from lexls.machine.tables import Tables
from lexls.server import lexer_files, search
from lexls.server.document import is_spec
from lexls.server.files import Files
from lexls.server.headers import Headers, Synopsis
from lexls.server.paths import Paths
from lexls.server.uris import name_of, place_of

_SPEC_GRAMMAR = registry.bundled_path("lexls")
# The other bundled grammars are for languages that editors know already.
_BUNDLED_WITH_FILES = [_SPEC_GRAMMAR, registry.bundled_path("mylang"), *lexer_files.GRAMMARS]
_FOLDERS_PER_POLL = 100
_REST_SECONDS = 1.0


class Language(NamedTuple):
    name: str
    files: tuple[str, ...]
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
        self._headers = Headers(files)
        self._known: dict[str, Synopsis] = {}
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
        self._paths = Paths()
        self._settings = {  # by the folder that their paths are relative to
            folder: [path for name in self.named if (path := _locate(name, folder))]
            for folder in self.folders or ["."]
        }
        self._installed = list(registry.installed().values())

    def entries(self, places: Iterable[str] = ()) -> list[Language]:
        """All the languages, best claim first, for a session with documents at these places."""
        nearby = [spec for place in places for spec in self._above_file(place)]
        return list(self._entries(self._all_settings(), [*self._found, *nearby]))

    def choose(
        self, uri: str, language: str = "", first_line: str | None = None
    ) -> Language | None:
        """`first_line` stands in for that of a document which is not open."""
        if is_spec(uri, language):
            return self._entry(_SPEC_GRAMMAR, "bundled")
        if self.forced:
            return self._entry(self.forced, "command line")
        first_line = None if uri in self._files.documents else first_line
        return next(self._claims(uri, language, first_line), None)

    def has_lexer_suffix(self, uri: str) -> bool:
        globs = [glob for path in lexer_files.GRAMMARS for glob in self.synopsis(path).files]
        return matches_any(name_of(uri), globs)

    def importers_of(self, path: str) -> list[str]:
        """The specs that name a file in `%import`, nearest first."""
        real = os.path.realpath
        imports = {spec: self.synopsis(spec).imports for spec in self.own_specs(path)}
        return [spec for spec, paths in imports.items() if real(path) in map(real, paths)]

    def own_specs(self, path: str) -> list[str]:
        """Those in sight of a file that are the user's own, nearest first."""
        entries = self._entries_at(path)
        return [entry.spec for entry in entries if self.owns(entry.spec, path)]

    def owns(self, path: str, beside: str | None) -> bool:
        """Whether the user may edit a file, when at work on another."""
        if path in self._found:
            return True
        is_at_home = self._home_of(path) or not (beside and self._home_of(beside))
        return bool(is_at_home) and not registry.holds(path)

    def synopsis(self, path: str) -> Synopsis:
        if path not in self._known:
            known = self._headers.synopsis(path)
            if tables := self._last_good(path):  # a spec that breaks keeps the files that it had
                known = known._replace(
                    files=tuple(dict.fromkeys(known.files + tables.files)),
                    first_lines=tuple(dict.fromkeys(known.first_lines + tables.first_lines)),
                )
            self._known[path] = known
        return self._known[path]

    def unknown_names(self) -> list[str]:
        folders = self.folders or ["."]
        return [name for name in self.named if not any(_locate(name, f) for f in folders)]

    def _all_settings(self) -> list[str]:
        return list(chain.from_iterable(self._settings.values()))

    def _entries_at(self, place: str) -> Iterator[Language]:
        """What a document's own workspace folder has comes before what the others have."""
        nearest = sorted(self._found, key=lambda spec: self._paths.distance(place, spec))
        home = self._home_of(place)
        if home is None:
            return self._entries(self._all_settings(), [*self._above_file(place), *nearest])
        own = [spec for spec in nearest if self._home_of(spec) == home]
        return self._entries(self._settings[home], own, self._all_settings(), nearest)

    def _entries(self, *settings_then_workspace: list[str]) -> Iterator[Language]:
        """The lists are of the two origins by turns."""
        origins = [
            ("command line", [self.forced] if self.forced else []),
            *zip(cycle(["settings", "workspace"]), settings_then_workspace),
            ("installed", self._installed),
            ("bundled", _BUNDLED_WITH_FILES),
        ]
        seen = set()
        for origin, paths in origins:
            for path in paths:
                if path not in seen:
                    seen.add(path)
                    yield self._entry(path, origin)

    def _entry(self, path: str, origin: str) -> Language:
        name, files, _, _ = self.synopsis(path)
        return Language(name, files, path, origin)

    def _claims(self, uri: str, language: str, first_line: str | None) -> Iterator[Language]:
        """Best first."""
        name, place = name_of(uri), place_of(uri)
        entries = list(self._entries_at(place)) if place else self.entries()
        others = [entry for entry in entries if entry.spec not in lexer_files.GRAMMARS]
        yield from (entry for entry in others if matches_in_case(name, entry.files))
        yield from (entry for entry in others if matches_any(name, entry.files))
        if self.has_lexer_suffix(uri):
            grammar = lexer_files.grammar_for(self._files.source_of(uri))
            yield from (entry for entry in entries if entry.spec == grammar)
        yield from (entry for entry in entries if entry.name.lower() == language.lower())
        for entry in entries:
            if globs := self.synopsis(entry.spec).first_lines:
                first_line = self._files.first_line(uri) if first_line is None else first_line
                if firstlines.claims(globs, first_line):
                    yield entry

    def _home_of(self, path: str) -> str | None:
        return self._paths.innermost(self.folders, path)

    def _above_file(self, path: str) -> list[str]:
        if self._home_of(path):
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


def _locate(name: str, folder: str) -> str | None:
    path = os.path.join(folder, os.path.expanduser(name))
    found = path if os.path.isfile(path) else registry.known().get(name.lower())
    return found and os.path.abspath(found)
