import sys

import click

from lexls.cli.files import encoding_option, load_tables, read_source
from lexls.cli.status import FINE, PROBLEMS
from lexls.cli.terminal import Painter, color_option
from lexls.lines import BYTE_ORDER_MARK, ends_line
from lexls.scanner.scan import Scanned


@click.command("show")
@click.argument("spec")
@click.argument("file")
@color_option
@encoding_option
def command(spec: str, file: str, color: str, encoding: str | None) -> int:
    """Print FILE in colour, then its diagnostics."""
    tables, source = load_tables(spec, encoding), read_source(file, encoding)
    scanned, painter = Scanned(tables, source.text), Painter(color, tables.facts)
    shown = (token for token in scanned.tokens() if (token.end, token.text) != (1, BYTE_ORDER_MARK))
    sys.stdout.writelines(painter.lexeme(token.text, token.role) for token in shown)
    if source.text and not ends_line(source.text):
        print()
    messages, errors = painter.diagnostics(source, scanned)
    if messages:
        print("", *messages, sep="\n")
    return PROBLEMS if errors else FINE
