"""What an exporter gives. It writes nothing itself, so its result can be compared with a folder."""

from typing import NamedTuple


class Exported(NamedTuple):
    files: dict[str, bytes]  # by relative path, with `/`
    notes: tuple[str, ...] = ()  # whole lines for the author, as `FILE:LINE: note: ...`
