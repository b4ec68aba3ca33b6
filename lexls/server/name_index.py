"""Keeps the mentions of a spec, of what it imports and of what imports it, while they change."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator
from functools import cache

from lexls import limits, textfiles
from lexls.compiler.sources import Sources
from lexls.errors import Source, SpecError
from lexls.server.catalogue import Catalogue
from lexls.server.document import Document
from lexls.server.files import Files
from lexls.server.mentions import FileMentions, find_mentions
from lexls.server.references import Names

_KEPT_FILES = 200


def key_of(document: Document) -> str:
    """A file has one key, whatever links lead to it."""
    return document.real_path or document.uri


class NameIndex:
    def __init__(self, files: Files, catalogue: Catalogue) -> None:
        self._files, self._catalogue = files, catalogue
        self._read: dict[str, tuple[Hashable, FileMentions]] = {}

    def update(self, document: Document) -> Iterator[None] | None:
        """The steps, if any, that `names` would otherwise have to take at once."""
        paths, _ = self._family(document)
        stale = [key for key in paths if self._read.get(key, [None])[0] != self._stamp(key)]
        return self._reading({key: paths[key] for key in stale}) if stale else None

    def names(self, document: Document) -> Names:
        for _ in self.update(document) or ():
            pass
        paths, units = self._family(document)
        wanted = {key: self._read[key] for key in paths if key in self._read}
        self._read = wanted if len(self._read) > _KEPT_FILES else self._read
        files = {key: mentions for key, (_, mentions) in wanted.items()}
        return Names(files, [unit & files.keys() for unit in units])

    def _family(self, document: Document) -> tuple[dict[str, str], list[set[str]]]:
        """The units that overlap with the document's, and the path of each of their files."""
        self._catalogue.forget()
        paths = {key_of(document): document.path or document.uri}
        if not document.path:
            return paths, []
        real_path = cache(os.path.realpath)
        others = (each.path for each in self._files.documents.values() if each.is_spec)
        roots = [*filter(None, others), *self._catalogue.own_specs(document.path)]
        units = [self._unit(root) for root in dict.fromkeys(roots)]
        family: list[set[str]] = []
        while near := [unit for unit in units if any(real_path(path) in paths for path in unit)]:
            units = [unit for unit in units if unit not in near]
            paths = {real_path(path): path for unit in near for path in unit} | paths
            family += ({*map(real_path, unit)} for unit in near)
        return paths, family

    def _unit(self, root: str) -> list[str]:
        unit = [root]
        for path in unit:  # grows
            fresh = [each for each in self._catalogue.synopsis(path).imports if each not in unit]
            unit += fresh[: limits.IMPORTED_FILES - len(unit)]
        return unit

    def _stamp(self, key: str) -> Hashable:
        document = self._files.documents.get(key)
        return document.revision if document else self._files.stamp(key)

    def _reading(self, paths: dict[str, str]) -> Iterator[None]:
        for key, path in paths.items():
            stamp, document = self._stamp(key), self._files.documents.get(key)
            document = document or self._files.document(path)
            if document and document.fault is None:
                source = Source(path, textfiles.normalise(document.text[: limits.SPEC_BYTES]))
            else:
                source = Source(path, _text_on_disk(path))
            is_spec = bool(document and document.is_spec)
            self._read[key] = stamp, (yield from find_mentions(source, is_spec))


def _text_on_disk(path: str) -> str:
    try:
        return Sources().main(path).text
    except SpecError:
        return ""
