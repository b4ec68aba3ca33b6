import os
import sys

import click

from lexls.cli.export.output import folder_option, load
from lexls.cli.files import (
    encoding_option,
    force_option,
    write_files,
)
from lexls.cli.status import CommandError
from lexls.export.python import python_module
from lexls.export.wheel import VERSION, pygments_wheel
from lexls.highlight.claims import RefusedError, built_in_lexers, checked_name, claim
from lexls.printing import printable


@click.command("pygments")
@click.argument("spec")
@folder_option
@click.option("--name", help="The lexer's name in Pygments. Default: the spec's %name.")
@click.option("--version", default="0.1.0", show_default=True, help="The wheel's version.")
@force_option
@encoding_option
def command(
    spec: str, output: str, name: str | None, version: str, force: bool, encoding: str | None
) -> None:
    """Write a wheel that needs only Pygments."""
    if not VERSION.fullmatch(version):
        raise click.BadParameter("write it like 1.2 or 2.0rc1", param_hint="--version")
    if output.endswith(".whl") or os.path.isfile(output):
        raise CommandError(output, "give a folder: pip reads a wheel's name, so lexls chooses it")
    tables, sources = load(spec, encoding)
    try:
        name = checked_name(tables.name if name is None else name)
        claims = claim(name, tables.aliases, tables.files, built_in_lexers())
    except RefusedError as error:
        raise CommandError(spec, str(error)) from None
    wheel = pygments_wheel(claims, tables.facts, python_module(tables, sources.files), version)
    path = os.path.normpath(os.path.join(output, wheel.filename))
    write_files({path: wheel.data}, force)
    for note in claims.notes:
        print(printable(f"{spec}: note: {note}"), file=sys.stderr)
    print(printable(f"Wrote {path}."))
