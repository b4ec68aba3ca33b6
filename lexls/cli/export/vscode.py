import sys
from typing import Any

import click

from lexls.cli.export.output import load, require_files
from lexls.cli.export.release import read_release, release_options
from lexls.cli.files import encoding_option, force_option, write_file
from lexls.compiler.loader import read_spec
from lexls.export.vscode import vscode_extension
from lexls.export.vscode.names import language_id
from lexls.machine.tables import Tables
from lexls.printing import printable
from lexls.workbench.conventions import Conventions, conventions_of


@click.command("vscode")
@click.argument("spec")
@click.option("-o", "--output", metavar="FILE", help="Where to write. Default: NAME-VERSION.vsix.")
@release_options
@force_option
@encoding_option
def command(
    spec: str, output: str | None, force: bool, encoding: str | None, **stated: Any
) -> None:
    """Write a VS Code extension that needs nothing else."""
    tables, sources = load(spec, encoding)
    require_files(spec, tables)
    release, release_notes = read_release(encoding, **stated)
    model = read_spec(sources.main(spec), sources)
    files, notes = vscode_extension(model, tables, release)
    ((name, data),) = files.items()
    write_file(output or name, data, force)
    _summarise(output or name, tables, conventions_of(model, tables))
    for note in (*notes, *release_notes):
        print(note, file=sys.stderr)


def _summarise(output: str, tables: Tables, conventions: Conventions) -> None:
    comments = [conventions.line_comment, " ".join(conventions.block_comment or ())]
    brackets = ((" " * pair[0][-1].isalnum()).join(pair) for pair in conventions.brackets)
    lines = [
        f"Wrote {output}. In VS Code, run `Extensions: Install from VSIX` and choose it.",
        f"  language id: {language_id(tables.name)}",
        f"  files:       {' '.join([*tables.files, *tables.first_lines])}",
        f"  comments:    {'   '.join(filter(None, comments)) or 'none found'}",
        f"  brackets:    {' '.join(brackets) or 'none found'}",
    ]
    print(*map(printable, lines), sep="\n")
