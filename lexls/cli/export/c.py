import os

import click

from lexls.cli.export.output import folder_option, load
from lexls.cli.files import (
    encoding_option,
    force_option,
    write_files,
)
from lexls.cli.status import CommandError
from lexls.compiler.loader import read_spec
from lexls.export.c import UnusableNameError, c_files
from lexls.printing import printable


@click.command("c")
@click.argument("spec")
@folder_option
@click.option("--name", help="For the files and the C names. Default: the spec's %name.")
@force_option
@encoding_option
def command(spec: str, output: str, name: str | None, force: bool, encoding: str | None) -> None:
    """Write NAME.h and NAME.c, for a C or C++ project."""
    if os.path.isfile(output):
        raise CommandError(output, "give a folder: the export is two files")
    tables, sources = load(spec, encoding)
    try:
        files = c_files(read_spec(sources.main(spec), sources), tables, sources.files, name)
    except UnusableNameError as error:
        raise CommandError(spec, f"{error}; choose another with --name") from None
    paths = {os.path.normpath(os.path.join(output, file)): text for file, text in files.items()}
    write_files({path: text.encode() for path, text in paths.items()}, force)
    print(printable(f"Wrote {' and '.join(paths)}."))
