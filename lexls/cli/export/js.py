import click

from lexls.cli.export.output import file_option, load, write_text
from lexls.cli.files import encoding_option, force_option
from lexls.export.js import js_module


@click.command("js")
@click.argument("spec")
@file_option
@force_option
@encoding_option
def command(spec: str, output: str, force: bool, encoding: str | None) -> None:
    """Write an ES module with no dependency."""
    tables, _ = load(spec, encoding)
    write_text(output, js_module(tables), force)
