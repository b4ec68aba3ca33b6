import os
import sys
from importlib import import_module

import click

from lexls.cli.files import (
    encoding_option,
    force_option,
    load_spec,
    note_guesses,
    write_file,
    write_files,
)
from lexls.cli.status import CommandError
from lexls.compiler.cache import tables_for
from lexls.compiler.sources import Sources
from lexls.machine.tables import Tables
from lexls.printing import printable

_file_option = click.option(
    "-o", "--output", metavar="FILE", default="-", help="Default: standard output."
)


class _Formats(click.Group):
    """Imports `vscode` only when it is wanted."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted([*self.commands, "vscode"])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name != "vscode":
            return super().get_command(ctx, cmd_name)
        vscode: click.Command = import_module("lexls.cli.export_vscode").command
        return vscode


@click.group("export", cls=_Formats)
def command() -> None:
    """Write a spec as code, a package or another spec."""


@command.command("python")
@click.argument("spec")
@_file_option
@force_option
@encoding_option
def python(spec: str, output: str, force: bool, encoding: str | None) -> None:
    """Write a Python module with no dependency."""
    from lexls.export.python import python_module

    tables, sources = _load(spec, encoding)
    _write_text(output, python_module(tables, sources.files), force)


@command.command("c")
@click.argument("spec")
@click.option("-o", "--output", metavar="FOLDER", default=".", help="Default: this folder.")
@click.option("--name", help="For the files and the C names. Default: the spec's %name.")
@force_option
@encoding_option
def c(spec: str, output: str, name: str | None, force: bool, encoding: str | None) -> None:
    """Write NAME.h and NAME.c, for a C or C++ project."""
    from lexls.compiler.loader import read_spec
    from lexls.export.c import UnusableNameError, c_files

    if os.path.isfile(output):
        raise CommandError(output, "give a folder: the export is two files")
    tables, sources = _load(spec, encoding)
    try:
        files = c_files(read_spec(sources.main(spec), sources), tables, sources.files, name)
    except UnusableNameError as error:
        raise CommandError(spec, f"{error}; choose another with --name") from None
    paths = {os.path.normpath(os.path.join(output, file)): text for file, text in files.items()}
    write_files({path: text.encode() for path, text in paths.items()}, force)
    print(printable(f"Wrote {' and '.join(paths)}."))


@command.command("pygments")
@click.argument("spec")
@click.option("-o", "--output", metavar="FOLDER", default=".", help="Default: this folder.")
@click.option("--name", help="The lexer's name in Pygments. Default: the spec's %name.")
@click.option("--version", default="0.1.0", show_default=True, help="The wheel's version.")
@force_option
@encoding_option
def pygments(
    spec: str, output: str, name: str | None, version: str, force: bool, encoding: str | None
) -> None:
    """Write a wheel that needs only Pygments."""
    from lexls.export.python import python_module
    from lexls.export.wheel import VERSION, pygments_wheel
    from lexls.highlight.claims import RefusedError, built_in_lexers, checked_name, claim

    if not VERSION.fullmatch(version):
        raise click.BadParameter("write it like 1.2 or 2.0rc1", param_hint="--version")
    if output.endswith(".whl") or os.path.isfile(output):
        raise CommandError(output, "give a folder: pip reads a wheel's name, so lexls chooses it")
    tables, sources = _load(spec, encoding)
    try:
        name = checked_name(tables.name if name is None else name)
        claims = claim(name, tables.aliases, tables.files, built_in_lexers())
    except RefusedError as error:
        raise CommandError(spec, str(error)) from None
    wheel = pygments_wheel(claims, python_module(tables, sources.files), version)
    path = os.path.normpath(os.path.join(output, wheel.filename))
    write_files({path: wheel.data}, force)
    for note in claims.notes:
        print(printable(f"{spec}: note: {note}"), file=sys.stderr)
    print(printable(f"Wrote {path}."))


@command.command("lexls")
@click.argument("spec")
@_file_option
@force_option
@encoding_option
def native(spec: str, output: str, force: bool, encoding: str | None) -> None:
    """Write a native spec that scans identically."""
    from lexls.export.native import native_spec

    folder = os.path.dirname(output) or "."
    _write_text(output, native_spec(load_spec(spec, encoding), folder), force)


def _load(spec: str, encoding: str | None) -> tuple[Tables, Sources]:
    sources = Sources(encoding=encoding)
    try:
        return tables_for(spec, sources), sources
    finally:
        note_guesses(sources.guessed)


def _write_text(output: str, text: str, force: bool) -> None:
    """Always as UTF-8, which is how Python and lexls will read it."""
    if output == "-":
        sys.stdout.buffer.write(text.encode())
    elif os.path.isdir(output or "."):
        raise CommandError(output or ".", "it is a folder; give the file's name")
    else:
        write_file(output, text.encode(), force)
        print(printable(f"Wrote {output}."))
