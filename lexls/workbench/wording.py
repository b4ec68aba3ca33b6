"""How the workbench quotes text and names rules."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from rich.cells import cell_len

from lexls.errors import Location, Source
from lexls.printing import printable
from lexls.spec.native.pattern_writer import quote

_LISTED = 4


def quoted(text: str, most: int = 60) -> str:
    """`text` as a spec would write it. A long one loses its middle."""
    if len(text) <= most:
        return quote(text)
    return f"{quote(text[: most * 2 // 3])}...{quote(text[-(most // 3) :])}"


def one_line(text: str, most: int) -> str:
    """A part of a spec, made safe and short enough for a column."""
    text = printable(" ".join(line.strip() for line in text.split("\n")))
    return text if len(text) <= most else text[: most - 3] + "..."


def line_of(location: Location, home: Source) -> str:
    """`line 7`, with the file's name unless it is `home`."""
    elsewhere = "" if location.source is home else f" of {location.source.path}"
    return f"line {location.line}{elsewhere}"


def listed(items: Sequence[str]) -> str:
    if len(items) > _LISTED + 1:
        items = [*items[:_LISTED], f"{len(items) - _LISTED:,} more"]
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def columns(rows: Iterable[Sequence[str]]) -> list[str]:
    """Lines in which the cells of `rows` stand under each other."""
    rows = list(rows)
    widths = [max(map(cell_len, cells)) for cells in zip_longest(*rows, fillvalue="")]
    padded = (
        (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=False))
        for row in rows
    )
    return ["  ".join(cells).rstrip() for cells in padded]
