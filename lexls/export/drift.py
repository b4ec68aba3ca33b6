"""Finds the exported files that are not what the spec gives now."""

import io
import os
import zipfile
import zlib
from collections.abc import Iterator, Mapping

_ARCHIVES = (".vsix", ".whl")


def outdated(files: Mapping[str, bytes]) -> Iterator[tuple[str, str]]:
    """The path of each, and what is wrong with it."""
    for path, data in files.items():
        if not os.path.isfile(path):
            yield path, "missing"
            continue
        with open(path, "rb") as file:
            if not _is_same(path, file.read(), data):
                yield path, "out of date"


def _is_same(path: str, found: bytes, wanted: bytes) -> bool:
    """Another zlib packs the same files otherwise, and Git may check text out with CRLF."""
    if not path.endswith(_ARCHIVES):
        return found == wanted or found.replace(b"\r\n", b"\n") == wanted
    try:
        with zipfile.ZipFile(io.BytesIO(found)) as old, zipfile.ZipFile(io.BytesIO(wanted)) as new:
            sizes = [[(m.filename, m.file_size) for m in each.infolist()] for each in (old, new)]
            return sizes[0] == sizes[1] and all(old.read(n) == new.read(n) for n in new.namelist())
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        return False
