"""Files as the user sees them: an open document comes before what is on disk."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable

from lexls import firstlines, limits, textfiles
from lexls.errors import Source
from lexls.server.document import Document
from lexls.server.uris import name_of, path_of, uri_of


class Files:
    def __init__(self) -> None:
        self.documents: dict[str, Document] = {}  # by URI
        self._by_real_path: dict[str, list[Document]] = {}

    def open(self, document: Document) -> None:
        self.documents[document.uri] = document
        if document.real_path:
            self._by_real_path.setdefault(document.real_path, []).append(document)

    def close(self, document: Document) -> None:
        del self.documents[document.uri]
        if document.real_path:
            self._by_real_path[document.real_path].remove(document)
            if not self._by_real_path[document.real_path]:
                del self._by_real_path[document.real_path]

    def document(self, path: str) -> Document | None:
        return next(iter(self._by_real_path.get(os.path.realpath(path), ())), None)

    def uri(self, path: str) -> str:
        """As the client spells it, if the file is open."""
        document = self.document(path)
        return document.uri if document else uri_of(path)

    def stamp(self, path: str) -> Hashable:
        """A value, never None, that changes when the file does."""
        try:
            if (document := self.document(path)) and document.fault is None:
                return document.revision
            status = os.stat(path)
        except (OSError, ValueError):
            return "missing"
        return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino

    def first_line(self, uri: str) -> str:
        return firstlines.first_line(self._start_of(uri, firstlines.LONGEST_LINE + 1))

    def source_of(self, uri: str) -> Source:
        """As much of a document as a spec may have."""
        return Source(name_of(uri), textfiles.normalise(self._start_of(uri, limits.SPEC_BYTES)))

    def unsaved(self, paths: Iterable[str]) -> dict[str, str]:
        documents = {path: self.document(path) for path in paths}
        return {path: d.text for path, d in documents.items() if d and d.fault is None}

    def _start_of(self, uri: str, length: int) -> str:
        if document := self.documents.get(uri):
            return document.rope.read(0, min(length, len(document.rope)))
        path = path_of(uri)
        return textfiles.read_start(path, length) if path else ""
