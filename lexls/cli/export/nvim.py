import click

from lexls.cli.export.output import load, write_folder
from lexls.cli.files import encoding_option, force_option
from lexls.cli.status import CommandError
from lexls.compiler.loader import read_spec
from lexls.export.c import UnusableNameError
from lexls.export.nvim import nvim_plugin
from lexls.export.treesitter.nodes import identifier
from lexls.printing import printable


@click.command("nvim")
@click.argument("spec")
@click.option("-o", "--output", metavar="FOLDER", help="Default: NAME.nvim.")
@click.option("--name", help="The filetype. Default: the spec's %name.")
@force_option
@encoding_option
def command(
    spec: str, output: str | None, name: str | None, force: bool, encoding: str | None
) -> None:
    """Write a Neovim plugin that needs only a C compiler."""
    tables, sources = load(spec, encoding)
    try:
        plugin = nvim_plugin(read_spec(sources.main(spec), sources), tables, sources.files, name)
    except UnusableNameError as error:
        raise CommandError(spec, f"{error}; choose another with --name") from None
    output = output or f"{identifier(name or tables.name)}.nvim"
    write_folder(output, plugin, force)
    print(printable(f"Wrote {output}. Any plugin manager installs it."))
