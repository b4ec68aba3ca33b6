import click

from lexls.highlight.listing import known_grammars
from lexls.printing import printable

_HEADINGS = ("NAME", "PYGMENTS", "FILES", "FROM")


@click.command("list")
def command() -> None:
    """List the grammars that are known by name, and where they come from."""
    rows = [_HEADINGS]
    for name, aliases, filenames, source in known_grammars():
        rows.append((name, " ".join(aliases) or "-", " ".join(filenames) or "-", source))
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
