import click

from lexls.cli.export.output import file_option, load, write_text
from lexls.cli.files import encoding_option, force_option
from lexls.export.python import python_module


@click.command("python")
@click.argument("spec")
@file_option
@force_option
@encoding_option
def command(spec: str, output: str, force: bool, encoding: str | None) -> None:
    """Write a Python module with no dependency."""
    tables, sources = load(spec, encoding)
    write_text(output, python_module(tables, sources.files), force)
