"""One file of the cache: tables, and all that they were made from. Nothing in it is executed."""

import zlib
from collections.abc import Iterable
from itertools import accumulate, chain, pairwise
from typing import NamedTuple, Self

from lexls.compiler.disk import Observation
from lexls.compiler.sources import Reading


class CacheEntry(NamedTuple):
    key: list[str]
    imports: list[Reading]
    missing: list[str]  # paths that were looked for in vain
    observations: list[Observation]  # of projects
    paths: tuple[str, ...]  # of the tables' sources
    tables: bytes

    def to_bytes(self) -> bytes:
        lists = (
            self.key,
            chain(*self.imports),
            self.missing,
            chain(*self.observations),
            self.paths,
        )
        encoded = ((text.encode("utf-8", "surrogatepass") for text in each) for each in lists)
        body = _joined([*map(_joined, encoded), self.tables])
        return zlib.crc32(body).to_bytes(4) + body

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Raises ValueError if it is damaged."""
        if zlib.crc32(body := data[4:]).to_bytes(4) != data[:4]:
            raise ValueError("the entry is damaged")
        *lists, tables = _split(body)
        key, fields, missing, seen, paths = (
            [text.decode("utf-8", "surrogatepass") for text in _split(each)] for each in lists
        )
        readings = list(map(Reading._make, _rows(fields, len(Reading._fields))))
        observations = list(map(Observation._make, _rows(seen, len(Observation._fields))))
        return cls(key, readings, missing, observations, tuple(paths), tables)


def _rows(fields: list[str], width: int) -> Iterable[tuple[str, ...]]:
    return zip(*[iter(fields)] * width, strict=True)


def _joined(items: Iterable[bytes]) -> bytes:
    """A line with their lengths, then the items."""
    items = list(items)
    return b" ".join(b"%d" % len(item) for item in items) + b"\n" + b"".join(items)


def _split(data: bytes) -> list[bytes]:
    lengths, _, rest = data.partition(b"\n")
    bounds = accumulate(map(int, lengths.split()), initial=0)
    return [rest[start:end] for start, end in pairwise(bounds)]
