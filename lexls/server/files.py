"""Files as the user sees them: an open document comes before what is on disk."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable

from pygls.uris import from_fs_path

from lexls.server.document import Document


class Files:
    def __init__(self, documents: dict[str, Document]) -> None:
        self._documents = documents

    def document(self, path: str) -> Document | None:
        real_path = os.path.realpath(path)
        return next((d for d in self._documents.values() if d.real_path == real_path), None)

    def uri(self, path: str) -> str:
        """As the client spells it, if the file is open."""
        document = self.document(path)
        return document.uri if document else from_fs_path(path) or path

    def stamp(self, path: str) -> Hashable:
        """A value, never None, that changes when the file does."""
        try:
            if (document := self.document(path)) and document.fault is None:
                return document.revision
            status = os.stat(path)
        except (OSError, ValueError):
            return "missing"
        return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino

    def unsaved(self, paths: Iterable[str]) -> dict[str, str]:
        documents = {path: self.document(path) for path in paths}
        return {path: d.text for path, d in documents.items() if d and d.fault is None}
