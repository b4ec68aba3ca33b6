"""Finds and reads the source files to learn from."""

import os
import zlib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from lexls import limits, textfiles
from lexls.globs import matches_any
from lexls.lines import fold_line_breaks

_FEW = 3
_COMMON_SHARE = 0.03
_CHARACTERS_PER_NUL = 100
_SMALL_FILE = 1_000


class SampleError(Exception):
    def __init__(self, path: str, reason: str) -> None:
        super().__init__(reason)
        self.path = path


@dataclass(frozen=True, eq=False)
class Sample:
    path: str
    text: str  # with `\n` for each line break
    is_vouched_for: bool = True  # a folder of many may hold invalid files, for tests

    def line_of(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def starts_line(self, offset: int) -> bool:
        return not self.text[self.text.rfind("\n", 0, offset) + 1 : offset].strip(" \t")


def gather(
    paths: Sequence[str], globs: Sequence[str], encoding: str | None, room: int
) -> tuple[list[Sample], int]:
    """About `room` characters of samples, and how many files there were to choose from.

    Named files come first. Those of folders come in an order that is as good as random, so that
    any first few are a fair choice, but is the same on each run.
    """
    files: dict[str, tuple[str, bool]] = {}
    for path in paths:
        if not os.path.isdir(path):
            files.setdefault(os.path.realpath(path), (path, True))
    for folder in filter(os.path.isdir, paths):
        if not (found := _files_in(folder, globs)):
            raise SampleError(folder, f"no file in this folder matches {' '.join(globs)}")
        for path in found:
            files.setdefault(os.path.realpath(path), (path, False))
    samples: list[Sample] = []
    for path, is_named in files.values():
        try:
            text = _read(path, encoding, is_named)
        except textfiles.UnreadableError as error:
            if is_named:
                raise SampleError(path, f"cannot read it: {error}") from None
            continue
        if text.strip() and (len(text) <= room or not samples):
            samples.append(Sample(path, text, is_named or len(files) <= _FEW))
            room -= len(text)
        if not is_named and (room <= _SMALL_FILE or len(samples) >= limits.SAMPLES):
            break
    if not samples:
        raise SampleError(paths[0], "no sample has any text that can be read")
    return samples, len(files)


def _read(path: str, encoding: str | None, is_named: bool) -> str:
    data = textfiles.read_bytes(path, limits.SAMPLE_BYTES)
    try:
        text = textfiles.decode(data, encoding).text
    except textfiles.BinaryFileError:
        if not is_named or data.count(0) * _CHARACTERS_PER_NUL > len(data):
            raise
        text = textfiles.decode(data, "utf-8").text  # as in a test of what a comment may hold
    return fold_line_breaks(text.removeprefix("\ufeff"))


def _files_in(folder: str, globs: Sequence[str]) -> list[str]:
    paths = islice(_walk(folder), limits.SAMPLE_FOLDER_ENTRIES)
    found = [path for path in paths if matches_any(path, globs) and os.path.isfile(path)]
    return sorted(found, key=lambda path: (zlib.crc32(os.fsencode(path[len(folder) :])), path))


def _walk(folder: str) -> Iterator[str]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (os.path.join(parent, name) for name in sorted(names))


def are_enough(samples: Collection[Sample], among: int = 0) -> bool:
    """Whether what these samples have in common is the language's, and no mistake of theirs."""
    is_common = len(samples) >= max(2, among * _COMMON_SHARE)
    return is_common or any(sample.is_vouched_for for sample in samples)
