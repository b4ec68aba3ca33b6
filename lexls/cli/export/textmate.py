import re
import sys

import click

from lexls.cli.export.output import file_option, write_text
from lexls.cli.files import encoding_option, force_option, load_spec


def _scope_name(context: click.Context, option: click.Parameter, name: str | None) -> str | None:
    if name is not None and not re.fullmatch(r"[\w+-]+(\.[\w+-]+)+", name, flags=re.ASCII):
        raise click.BadParameter(f"{name!r} is not of the form source.NAME")
    return name


@click.command("textmate")
@click.argument("spec")
@file_option
@click.option("--scope", metavar="NAME", callback=_scope_name, help="Default: source.NAME.")
@force_option
@encoding_option
def command(spec: str, output: str, scope: str | None, force: bool, encoding: str | None) -> None:
    """Write a TextMate grammar, for GitHub, Shiki, JetBrains and Sublime Text."""
    from lexls.compiler.pipeline import compile_spec
    from lexls.export.textmate import default_scope_name, textmate_grammar

    model = load_spec(spec, encoding)
    compile_spec(model)  # only the compiler finds some mistakes
    grammar = textmate_grammar(model, scope or default_scope_name(model))
    write_text(output, grammar.as_bytes().decode(), force)
    for note in grammar.notes:
        print(note, file=sys.stderr)
