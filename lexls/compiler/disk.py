"""Looks at a project on disk, and keeps all that it saw, so that a change can be noticed."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from lexls import limits, textfiles

_VERSION_CONTROL = (".git", ".hg", ".svn", ".jj", ".bzr", ".pijul", "_darcs", ".fslckout")


class Observation(NamedTuple):
    """One of these, as strings for the cache:

    kind    path        detail                     result
    root    a lexer                                its project's folder
    file    a file      the project's folder       `=` and its text, `!` and why not, or nothing
    folder  a folder    the endings that matter    the names in it that have one
    """

    kind: str
    path: str
    detail: str
    result: str
    stamp: str = ""  # of a folder: while it is the same, so is the result

    @property
    def text(self) -> str | None:
        return self.result[1:] if self.kind == "file" and self.result.startswith("=") else None


class Listing(NamedTuple):
    folders: list[str]  # not links, so that a search neither leaves the project nor goes round
    files: list[str]


class Disk:
    def __init__(self, unsaved: Mapping[str, str]) -> None:
        self._unsaved = unsaved
        self._seen: dict[tuple[str, str, str], Observation] = {}
        self._listings: dict[str, tuple[str, Listing]] = {}
        self._endings: dict[str, set[str]] = {}  # what each folder was listed for

    def root(self, lexer: str) -> str:
        """The nearest folder under version control, else the lexer's own."""
        return self._observe("root", lexer, "").result

    def text(self, path: str, root: str) -> str | None:
        """None if there is no such file. Raises UnreadableError."""
        seen = self._observe("file", path, root)
        if seen.result.startswith("!"):
            raise textfiles.UnreadableError(seen.result[1:])
        return seen.text

    def listing(self, folder: str, endings: Iterable[str]) -> Listing:
        """Only names with these endings will count as a change. That of a folder is `/`."""
        self._endings.setdefault(folder, set()).update(endings)
        return self._list(folder)[1]

    def observations(self) -> list[Observation]:
        folders = []
        for folder, endings in self._endings.items():
            stamp, listing = self._listings[folder]
            result = _relevant(listing, tuple(endings))
            folders.append(Observation("folder", folder, "\0".join(sorted(endings)), result, stamp))
        return [*self._seen.values(), *folders]

    def is_as(self, observations: list[Observation]) -> bool:
        """Whether all is as it was. If so, they become its own."""
        if not all(map(self._still_holds, observations)):
            return False
        self._seen.update((each[:3], each) for each in observations)
        return True

    def _still_holds(self, old: Observation) -> bool:
        if old.kind != "folder":
            return self._look(*old[:3]) == old.result
        return old.stamp == _stamp(old.path) or old.result == _relevant(
            self._list(old.path)[1], tuple(old.detail.split("\0"))
        )

    def _observe(self, kind: str, path: str, detail: str) -> Observation:
        key = (kind, path, detail)
        if key not in self._seen:
            self._seen[key] = Observation(*key, self._look(*key))
        return self._seen[key]

    def _look(self, kind: str, path: str, detail: str) -> str:
        if kind == "root":
            return _root_of(path)
        try:
            is_there = os.path.lexists(path) and not os.path.isdir(path)
            return "=" + self._read(path, detail) if is_there else ""
        except textfiles.UnreadableError as error:
            return f"!{error}"

    def _read(self, path: str, root: str) -> str:
        real, inside = os.path.realpath(path), os.path.join(root, "")
        if not real.startswith(inside):
            raise textfiles.UnreadableError("it is a link that leads out of the project")
        if os.path.basename(real).startswith("."):
            raise textfiles.UnreadableError("it is hidden")
        if not set(real.removeprefix(inside).split(os.sep)).isdisjoint(_VERSION_CONTROL):
            raise textfiles.UnreadableError("it belongs to version control")
        text, limit = self._unsaved.get(path), limits.PROJECT_FILE_BYTES
        if text is None:
            text = textfiles.decode(textfiles.read_bytes(real, limit)).text
        elif len(text) > limit:
            raise textfiles.UnreadableError(f"it is larger than {limit:,} bytes")
        return textfiles.normalise(text)

    def _list(self, folder: str) -> tuple[str, Listing]:
        if folder not in self._listings:
            stamp, listing = _stamp(folder), Listing([], [])
            with suppress(OSError), os.scandir(folder) as entries:
                for _, entry in zip(range(limits.SEARCHED_ENTRIES), entries, strict=False):
                    if not entry.name.startswith("."):
                        is_folder = entry.is_dir(follow_symlinks=False)
                        (listing.folders if is_folder else listing.files).append(entry.name)
            self._listings[folder] = stamp, Listing(*map(sorted, listing))
        return self._listings[folder]


def _root_of(lexer: str) -> str:
    own = folder = os.path.dirname(os.path.realpath(lexer))
    while not any(os.path.lexists(os.path.join(folder, mark)) for mark in _VERSION_CONTROL):
        if folder == (folder := os.path.dirname(folder)):
            return own
    return folder


def _relevant(listing: Listing, endings: tuple[str, ...]) -> str:
    names = [*(name + "/" for name in listing.folders), *listing.files]
    return "\0".join(name for name in names if name.endswith(endings))


def _stamp(folder: str) -> str:
    try:
        status = os.stat(folder)
    except OSError:
        return "missing"
    return f"{status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"
