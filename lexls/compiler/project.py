"""Finds the files that a lexer leads to, in its project or in the copy that was stored of it.

Paths here are relative to the project's root, with `/`, so that both give the same answers.
"""

import json
import os
import posixpath
from collections import deque
from collections.abc import Iterable, Iterator
from typing import Protocol

from lexls import limits
from lexls.compiler.disk import Disk, Listing
from lexls.errors import Source
from lexls.textfiles import UnreadableError

# Other people's code, and copies made by a build. A relative path still reaches them.
_NOT_SEARCHED = {"node_modules", "site-packages", "__pycache__", "_build", "_opam", "target"}


class Tree(Protocol):
    def source(self, path: str) -> Source | None:
        """Raises UnreadableError."""

    def listing(self, folder: str, endings: Iterable[str]) -> Listing: ...


class Project:
    """Implements `dialects.readers.Project`."""

    def __init__(self, tree: Tree, lexer: str, absent: Iterable[str] = ()) -> None:
        self._tree, self._lexer = tree, lexer
        self._absent = set(absent)  # searches that were in vain
        self._read: dict[str, Source | None] = {}
        self._paths: dict[Source, str] = {}
        self._listed: set[str] = set()
        self._entries = self.size = 0
        self.problems: list[str] = []

    def at(self, path: str, near: Source | None = None) -> Source | None:
        path = posixpath.normpath(posixpath.join(self._folder_of(near), path.replace("\\", "/")))
        is_outside = path.startswith(("/", "../")) or path == ".." or ":" in path
        return None if is_outside or "\0" in path else self._source(path)

    def find(self, *names: str, near: Source | None = None) -> Source | None:
        start = self._folder_of(near)
        search = "\0".join([start, *names])
        if search in self._absent:
            return None
        for name in names:
            if found := self.at(name, near):
                return found
        tails = tuple(map(_tail, names))
        wanted = tuple({posixpath.basename(tail) for tail in tails} - {""})
        for folder, files in self._outwards(start, wanted):
            for name in (name for name in files if name.endswith(wanted)):
                path = posixpath.join(folder, name)
                if f"/{path}".endswith(tails) and (found := self._source(path)):
                    return found
        self._absent.add(search)
        return None

    def beside(self, *suffixes: str, near: Source | None = None) -> list[Source]:
        sources = (self.at(name, near) for name in self.names_beside(*suffixes, near=near))
        return [source for source in sources if source]

    def names_beside(self, *suffixes: str, near: Source | None = None) -> list[str]:
        listing = self._tree.listing(self._folder_of(near), suffixes)
        return [name for name in listing.files if name.endswith(suffixes)]

    def stored(self) -> str:
        """What `stored_project` takes. Users keep these across upgrades."""
        files = {path: source.text for source, path in self._paths.items()}
        fields = {"lexer": self._lexer, "absent": sorted(self._absent), "files": files}
        return json.dumps(fields, indent=1, sort_keys=True)

    def _folder_of(self, near: Source | None) -> str:
        return posixpath.dirname(self._paths.get(near, self._lexer) if near else self._lexer)

    def _source(self, path: str) -> Source | None:
        if path != self._lexer and path not in self._read:
            self._read[path] = self._admit(path)
        return self._read.get(path)

    def _admit(self, path: str) -> Source | None:
        if len(self._paths) >= limits.PROJECT_FILES or self.size >= limits.PROJECT_BYTES:
            most = f"{limits.PROJECT_FILES} files or {limits.PROJECT_BYTES:,} bytes"
            self._note(f"no more of the project is read after {most}")
            return None
        try:
            source = self._tree.source(path)
        except UnreadableError as error:
            self._note(f"{path} is not read: {error}")
            return None
        if source:
            self._paths[source] = path
            self.size += len(source.text)
        return source

    def _outwards(self, start: str, wanted: Iterable[str]) -> Iterator[tuple[str, list[str]]]:
        """The folders under `start`, shallowest first; then those under its parent, and so on."""
        top, done = start, None
        while top != done:
            pending = deque([top])
            while pending:
                folder = pending.popleft()
                if folder not in self._listed and not self._may_list_more():
                    return
                listing = self._tree.listing(folder, ["/", *wanted])
                if folder not in self._listed:
                    self._listed.add(folder)
                    self._entries += len(listing.files) + len(listing.folders)
                yield folder, listing.files
                names = (name for name in listing.folders if name not in _NOT_SEARCHED)
                pending += (p for name in names if (p := posixpath.join(folder, name)) != done)
            top, done = posixpath.dirname(top), top

    def _may_list_more(self) -> bool:
        folders, entries = limits.SEARCHED_FOLDERS, limits.SEARCHED_ENTRIES
        if len(self._listed) < folders and self._entries < entries:
            return True
        self._note(f"the search for files stops after {folders:,} folders or {entries:,} entries")
        return False

    def _note(self, problem: str) -> None:
        if problem not in self.problems:
            self.problems.append(problem)


def _tail(name: str) -> str:
    """How the path of a file with that name ends."""
    return name[1:] if name.startswith("*.") else "/" + posixpath.normpath("/" + name).lstrip("/")


def project_on_disk(lexer: Source, disk: Disk, files: dict[str, Source]) -> Project:
    """What it reads is added to `files`, by absolute path."""
    root = disk.root(os.path.abspath(lexer.path))
    path = os.path.relpath(os.path.realpath(lexer.path), root).replace(os.sep, "/")
    # Messages name a file in the way that the user named the lexer, if that leads to it.
    shown = os.path.normpath(os.path.join(lexer.path, *[os.pardir] * (path.count("/") + 1)))
    shown = shown if os.path.realpath(shown) == root else root
    return Project(_DiskTree(disk, root, shown, files), path)


def stored_project(path: str, text: str) -> Project:
    """Raises ValueError if it is damaged."""
    try:
        fields = json.loads(text)
        files, lexer, absent = dict(fields["files"]), fields["lexer"], list(fields["absent"])
        "".join([lexer, *absent, *files, *files.values()])
    except (TypeError, LookupError, RecursionError) as error:
        raise ValueError(error) from None
    return Project(_StoredTree(path, files), lexer, absent)


def no_project() -> Project:
    return Project(_StoredTree("", {}), "")


class _DiskTree:
    def __init__(self, disk: Disk, root: str, shown: str, files: dict[str, Source]) -> None:
        self._disk, self._root, self._shown, self._files = disk, root, shown, files
        self._absolute = os.path.abspath(shown)

    def source(self, path: str) -> Source | None:
        shown = os.path.normpath(os.path.join(self._shown, path))
        key = os.path.abspath(shown)
        text = self._disk.text(key, self._root)
        return None if text is None else self._files.setdefault(key, Source(shown, text))

    def listing(self, folder: str, endings: Iterable[str]) -> Listing:
        return self._disk.listing(os.path.normpath(os.path.join(self._absolute, folder)), endings)


class _StoredTree:
    def __init__(self, path: str, texts: dict[str, str]) -> None:
        self._path, self._texts = path, texts

    def source(self, path: str) -> Source | None:
        text = self._texts.get(path)
        return None if text is None else Source(os.path.join(self._path, path), text)

    def listing(self, folder: str, endings: Iterable[str]) -> Listing:
        prefix = posixpath.join(folder, "")
        below = (p.removeprefix(prefix).partition("/") for p in self._texts if p.startswith(prefix))
        names = sorted({(name, bool(slash)) for name, slash, _ in below if name[:1] not in "."})
        return Listing(*([n for n, is_folder in names if is_folder == k] for k in (True, False)))
