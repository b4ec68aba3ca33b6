import click

from lexls.cli.export.output import load, write_folder
from lexls.cli.export.release import check_version
from lexls.cli.files import encoding_option, force_option
from lexls.compiler.loader import read_spec
from lexls.export.treesitter import DEFAULT_VERSION, tree_sitter_grammar
from lexls.export.treesitter.nodes import identifier
from lexls.printing import printable


@click.command("tree-sitter")
@click.argument("spec")
@click.option("-o", "--output", metavar="FOLDER", help="Default: tree-sitter-NAME.")
@click.option("--name", help="The language's name in editors. Default: the spec's %name.")
@click.option(
    "--version",
    default=DEFAULT_VERSION,
    show_default=True,
    callback=check_version,
    help="The grammar's version.",
)
@force_option
@encoding_option
def command(
    spec: str, output: str | None, name: str | None, version: str, force: bool, encoding: str | None
) -> None:
    """Write a tree-sitter grammar, for Helix, Zed and Emacs."""
    tables, sources = load(spec, encoding)
    exported = tree_sitter_grammar(
        read_spec(sources.main(spec), sources), tables, sources.files, name, version
    )
    output = output or f"tree-sitter-{identifier(name or tables.name)}"
    write_folder(output, exported, force)
    print(printable(f"Wrote {output}. Its README.md has the steps for each editor."))
