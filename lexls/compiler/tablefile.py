"""Tables as bytes: a checksum, a JSON header, then the arrays. Nothing in them is executed."""

import json
import zlib
from array import array
from typing import Any

from lexls.scanner.tables import Clause, Kind, Mode, Tables
from lexls.scanner.validation import validate

_MAGIC = b"lexls tables\n"
_ARRAYS = {"pages": "i", "classes": "H", "moves": "i", "emits": "i"}


def dump(tables: Tables, extra: object = None) -> bytes:
    """`extra` is any JSON value that should travel with the tables."""
    fields = tables._asdict()
    arrays = [fields[name].tobytes() for name in _ARRAYS]
    fields.update(zip(_ARRAYS, map(len, arrays), strict=True))
    return seal(b"".join([json.dumps([fields, extra]).encode("ascii"), b"\n", *arrays]))


def seal(body: bytes) -> bytes:
    return _MAGIC + zlib.crc32(body).to_bytes(4) + body


def load(data: bytes) -> tuple[Tables, Any]:
    """The tables and the extra value. Raises ValueError unless they are whole and safe to run."""
    body = data[len(_MAGIC) + 4 :]
    if seal(body) != data:
        raise ValueError("the tables are damaged")
    header, _, rest = body.partition(b"\n")
    try:
        fields, extra = json.loads(header)
        for name, code in _ARRAYS.items():
            fields[name], rest = array(code, rest[: fields[name]]), rest[fields[name] :]
        for name in ("aliases", "files", "variables"):
            fields[name] = tuple(fields[name])
        fields["labels"] = tuple(map(tuple, fields["labels"]))
        fields["modes"] = tuple(map(Mode._make, fields["modes"]))
        fields["clauses"] = tuple(map(Clause._make, fields["clauses"]))
        fields["kinds"] = tuple(Kind(*kind[:5]) for kind in fields["kinds"])
        tables = Tables(**fields)
        validate(tables)
    except (TypeError, LookupError, OverflowError, RecursionError) as error:
        raise ValueError(f"the tables are malformed: {error}") from None
    return tables, extra
