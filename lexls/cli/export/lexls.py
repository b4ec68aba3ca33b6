import os

import click

from lexls.cli.export.output import file_option, write_text
from lexls.cli.files import (
    encoding_option,
    force_option,
    load_spec,
)
from lexls.export.native import native_spec


@click.command("lexls")
@click.argument("spec")
@file_option
@force_option
@encoding_option
def command(spec: str, output: str, force: bool, encoding: str | None) -> None:
    """Write a native spec that scans identically."""
    folder = os.path.dirname(output) or "."
    write_text(output, native_spec(load_spec(spec, encoding), folder), force)
