"""Reads text as people save it: any Unicode encoding with a mark, UTF-8, or a legacy code page."""

import codecs
import os
import stat
from contextlib import suppress
from typing import NamedTuple

from lexls.lines import BYTE_ORDER_MARK, fold_line_breaks

FALLBACK_ENCODING = "cp1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # starts with the UTF-16 mark, so it goes first
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SNIFFED = 8192


class UnreadableError(Exception):
    """Why a file cannot be used as text, in words that can follow its name."""


class BinaryFileError(UnreadableError):
    pass


class Decoded(NamedTuple):
    text: str  # with its line ends and any byte-order mark as they were
    guessed: bool  # whether it was not UTF-8, and was read as the fallback


def read_bytes(path: str, limit: int, regular_only: bool = True) -> bytes:
    try:
        mode = os.stat(path).st_mode
        if stat.S_ISDIR(mode):
            raise UnreadableError("it is a folder")
        if regular_only and not stat.S_ISREG(mode):
            raise UnreadableError("it is not a regular file")
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = file.read(min(size, limit) + 1)
            if size < len(data) <= limit:  # a pipe, or a file that is still growing
                data += file.read(limit + 1 - len(data))
    except OSError as error:
        raise UnreadableError((error.strerror or "it cannot be read").lower()) from None
    except ValueError:
        raise UnreadableError("that is not a valid path") from None
    if len(data) > limit:
        raise UnreadableError(f"it is larger than {limit:,} bytes")
    return data


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """A byte-order mark comes before `encoding`, which comes before guessing."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if encoding:
        try:
            return Decoded(data.decode(encoding), False)
        except UnicodeError as error:
            place = f" at byte {error.start:,}" if isinstance(error, UnicodeDecodeError) else ""
            raise UnreadableError(f"it is not valid {encoding}{place}") from None
    if b"\0" in data[:_SNIFFED]:
        raise BinaryFileError("it is binary, or UTF-16 with no byte-order mark")
    try:
        return Decoded(data.decode("utf-8"), False)
    except UnicodeDecodeError:
        return Decoded(data.decode(FALLBACK_ENCODING, "replace"), True)


def read_start(path: str, length: int, encoding: str | None = None) -> str:
    """The first characters of a regular file, to tell what it is; none if it cannot be read."""
    with suppress(OSError, ValueError):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                data = file.read(4 * length)
            marked = (name for mark, name in _MARKS if data.startswith(mark))
            return data.decode(next(marked, encoding or "utf-8"), "replace")[:length]
    return ""


def normalise(text: str) -> str:
    """`text` with LF line ends and no byte-order mark."""
    return fold_line_breaks(text.removeprefix(BYTE_ORDER_MARK))


def write_atomically(path: str, data: bytes) -> None:
    """Readers see the old file or the new one, even if this process is killed or has a rival."""
    temporary = f"{path}.{os.urandom(6).hex()}.tmp"
    try:
        with open(temporary, "xb") as file:
            file.write(data)
        os.replace(temporary, path)
    finally:
        if os.path.exists(temporary):
            os.unlink(temporary)
