"""The one file that says that a grammar is installed, so that replacing it is atomic.

It is a spec that imports a snapshot of the user's sources. Its first line is a comment with what
Pygments needs to know before any spec is parsed. Users keep these files across upgrades: every
later lexls must read format 1, and a change to it needs a new number.
"""

import json
from collections.abc import Sequence
from typing import NamedTuple

from lexls import limits, textfiles

FORMAT = 1
_MARK = "# Written by lexls install: "


class Record(NamedTuple):
    name: str
    aliases: list[str]  # for Pygments
    filenames: list[str]  # for Pygments
    origin: str  # the path that it was installed from
    encoding: str | None  # that the user chose for reading it
    snapshot: str  # the digest of the sources, and the folder that holds them


def record_text(record: Record, globs: Sequence[str], first_lines: Sequence[str], main: str) -> str:
    from lexls.spec.native.pattern_writer import quote

    lines = [_MARK + json.dumps({"format": FORMAT, **record._asdict()}), f"%name {record.name}"]
    lines += [f"%aliases {alias}" for alias in record.aliases[1:]]
    lines += [f"%files {quote(glob)}" for glob in globs]
    lines += [f"%firstline {quote(glob)}" for glob in first_lines]
    return "\n".join([*lines, f"%import {quote(f'{record.snapshot}/{main}')}", ""])


def read_record(path: str) -> Record:
    """Raises ValueError, with words that can follow the grammar's name."""
    try:
        line = textfiles.read_bytes(path, limits.SPEC_BYTES).partition(b"\n")[0]
        fields = json.loads(line.decode().removeprefix(_MARK))
        if fields["format"] <= FORMAT:
            record = Record(*(fields[name] for name in Record._fields))
            # Pygments would fail on these for every language, not only for this one.
            texts = [record.name, record.origin, record.snapshot]
            "".join(texts + record.aliases + record.filenames + [record.aliases[0]])
            return record
    except (textfiles.UnreadableError, ValueError, TypeError, LookupError, RecursionError):
        raise ValueError("its stored files are damaged") from None
    raise ValueError("it was installed by a newer lexls")
