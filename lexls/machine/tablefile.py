"""Tables as bytes. Every integer has 32 bits, least significant byte first."""

import sys
from array import array
from itertools import accumulate, pairwise

from lexls.machine.tables import Tables
from lexls.machine.verifier import verify

MAGIC = b"LXLS"
VERSION = 2
_HEADER = 4  # integers: the magic, the version, how many words, how many strings


def encode(tables: Tables) -> bytes:
    strings = [string.encode("utf-8", "surrogatepass") for string in tables.strings]
    numbers = array("i", [VERSION, len(tables.words), len(strings)]) + tables.words
    numbers.extend(map(len, strings))
    return b"".join([MAGIC, _in_file_order(numbers).tobytes(), *strings])


def decode(data: bytes, paths: tuple[str, ...] = ()) -> Tables:
    """Raises ValueError unless the tables are whole and safe to run."""
    if not data.startswith(MAGIC) or len(data) < 4 * _HEADER:
        raise ValueError("these are no tables of lexls")
    _, version, words, strings = _integers(data, 0, _HEADER)
    if version != VERSION:
        raise ValueError(f"the tables have version {version}, and this lexls reads {VERSION}")
    pool = 4 * (_HEADER + words + strings)
    if min(words, strings) < 0 or pool > len(data):
        raise ValueError("the tables are cut short")
    lengths = _integers(data, _HEADER + words, strings)
    if min(lengths, default=0) < 0 or pool + sum(lengths) != len(data):
        raise ValueError("the tables have invalid strings")
    spans = pairwise(accumulate(lengths, initial=pool))
    texts = tuple(data[start:end].decode("utf-8", "surrogatepass") for start, end in spans)
    return verify(Tables(_integers(data, _HEADER, words), texts, paths))


def _integers(data: bytes, first: int, count: int) -> "array[int]":
    return _in_file_order(array("i", data[4 * first : 4 * (first + count)]))


def _in_file_order(numbers: "array[int]") -> "array[int]":
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers
