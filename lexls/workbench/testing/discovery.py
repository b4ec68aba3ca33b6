"""Finds example files and their golden files."""

import os
from collections.abc import Iterator, Sequence

from lexls import limits, textfiles
from lexls.errors import Source
from lexls.globs import matches_any
from lexls.workbench.testing.golden import HEADER, SUFFIX


class ForeignFileError(Exception):
    """A file that has a golden file's name, but is something else."""


def default_folder(spec_path: str, name: str) -> str:
    """`examples/NAME` beside the spec if there is one, else `examples`."""
    folder = os.path.join(os.path.dirname(spec_path), "examples")
    return own if os.path.isdir(own := os.path.join(folder, name)) else folder


def examples_in(path: str, globs: Sequence[str]) -> Iterator[str]:
    """A golden file stands for its example, even one that is gone."""
    if not os.path.isdir(path):
        yield path.removesuffix(SUFFIX) if _is_golden(path) else path
        return
    for folder, subfolders, names in os.walk(path, onerror=_raise):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        files = (os.path.join(folder, name) for name in names if not name.startswith("."))
        chosen = set()
        for file in filter(os.path.isfile, files):
            is_golden = _is_golden(file)
            example = file.removesuffix(SUFFIX) if is_golden else file
            if matches_any(os.path.abspath(example), globs) if globs else _is_text(file):
                chosen.add(example)
        yield from sorted(chosen)


def stored_golden(example: str) -> Source | None:
    """Raises UnreadableError or ForeignFileError."""
    path = example + SUFFIX
    if not os.path.lexists(path):
        return None
    text = textfiles.normalise(_read(path))
    if not HEADER.match(text):
        raise ForeignFileError(path)
    return Source(path, text)


def _is_golden(path: str) -> bool:
    try:
        return path.endswith(SUFFIX) and bool(HEADER.match(textfiles.normalise(_read(path))))
    except textfiles.UnreadableError:
        return False


def _is_text(path: str) -> bool:
    """A file that cannot be read at all is kept, so that it is reported."""
    try:
        _read(path)
    except textfiles.UnreadableError as error:
        return not isinstance(error, textfiles.BinaryFileError)
    return True


def _read(path: str) -> str:
    return textfiles.decode(textfiles.read_bytes(path, limits.TEXT_CHARACTERS)).text


def _raise(error: OSError) -> None:
    raise error
