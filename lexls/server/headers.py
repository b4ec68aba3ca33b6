"""What each spec says of itself, read without a compile and kept until the file changes."""

from __future__ import annotations

import os
from collections.abc import Hashable
from pathlib import PurePath
from typing import NamedTuple

from lexls import limits
from lexls.compiler.sources import Sources, tidy_path
from lexls.errors import SpecError
from lexls.profile import stated_first_lines
from lexls.server.files import Files
from lexls.spec.native.header import Header
from lexls.spec.native.skim import skim_header


class Synopsis(NamedTuple):
    name: str
    files: tuple[str, ...]
    first_lines: tuple[str, ...]
    imports: tuple[str, ...]  # absolute paths


class Headers:
    def __init__(self, files: Files) -> None:
        self._files = files
        self._read: dict[str, tuple[Hashable, Synopsis]] = {}

    def synopsis(self, path: str) -> Synopsis:
        stamp = self._files.stamp(path)
        if path not in self._read or self._read[path][0] != stamp:
            if len(self._read) > 4 * limits.SEARCHED_SPECS:
                self._read.clear()
            self._read[path] = stamp, _synopsis(path, self._header(path))
        return self._read[path][1]

    def _header(self, path: str) -> Header:
        try:
            return skim_header(Sources(self._files.unsaved([path])).main(path))
        except SpecError:
            return Header()


def _synopsis(path: str, header: Header) -> Synopsis:
    names = (name for name, _ in header.imports[: limits.IMPORTED_FILES] if "\0" not in name)
    return Synopsis(
        header.name or PurePath(path).stem,
        tuple(dict.fromkeys(header.files)),
        stated_first_lines(header.facts),
        tuple(_imported(name, path) for name in names),
    )


def _imported(name: str, importer: str) -> str:
    """One that is not there yet may come to be."""
    path = Sources().locate(name, importer) or os.path.join(os.path.dirname(importer), name)
    return os.path.abspath(tidy_path(path))
