"""`lexls export`: a thin module for each format."""

import click

from lexls.cli.groups import LazyGroup

FORMATS = (
    "all",
    "c",
    "js",
    "lexls",
    "npm",
    "nvim",
    "pygments",
    "python",
    "textmate",
    "tree-sitter",
    "vscode",
)


@click.group("export", cls=LazyGroup, package=__name__, names=FORMATS)
def command() -> None:
    """Write a spec as code, a package or another spec."""
