"""What the formats share: their options, and how they load a spec and write the result."""

import os
import sys

import click

from lexls.cli.files import (
    note_guesses,
    write_file,
    write_files,
)
from lexls.cli.status import CommandError
from lexls.compiler.cache import tables_for
from lexls.compiler.sources import Sources
from lexls.export.exported import Exported
from lexls.machine.tables import Tables
from lexls.printing import printable

file_option = click.option(
    "-o", "--output", metavar="FILE", default="-", help="Default: standard output."
)
folder_option = click.option(
    "-o", "--output", metavar="FOLDER", default=".", help="Default: this folder."
)


def load(spec: str, encoding: str | None) -> tuple[Tables, Sources]:
    sources = Sources(encoding=encoding)
    try:
        return tables_for(spec, sources), sources
    finally:
        note_guesses(sources.guessed)


def require_files(spec: str, tables: Tables) -> None:
    if not (tables.files or tables.first_lines):
        fix = "add a line like `%files *.ext`; for another dialect, `lexls init` writes such a spec"
        raise CommandError(spec, f"it does not say which files it is for: {fix}")


def write_text(output: str, text: str, force: bool) -> None:
    """Always as UTF-8, which is how Python and lexls will read it."""
    if output == "-":
        sys.stdout.buffer.write(text.encode())
    elif os.path.isdir(output or "."):
        raise CommandError(output or ".", "it is a folder; give the file's name")
    else:
        write_file(output, text.encode(), force)
        print(printable(f"Wrote {output}."))


def write_folder(output: str, exported: Exported, force: bool) -> None:
    """Other files in the folder stay. The notes go to standard error."""
    if os.path.exists(output) and not os.path.isdir(output):
        raise CommandError(output, "give a folder: the export is several files")
    files = exported.files.items()
    write_files({os.path.join(output, *path.split("/")): data for path, data in files}, force)
    for note in exported.notes:
        print(printable(note), file=sys.stderr)
