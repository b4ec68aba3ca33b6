import json
import sys
from collections.abc import Iterable

import click

from lexls.cli.files import encoding_option, load_tables, read_source
from lexls.cli.terminal import Painter, color_option
from lexls.errors import Source
from lexls.printing import printable
from lexls.scanner.diagnostics import Diagnostic
from lexls.scanner.scan import Scanned
from lexls.scanner.tokens import Token


@click.command("tokens")
@click.argument("spec")
@click.argument("file")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@color_option
@encoding_option
def command(spec: str, file: str, as_json: bool, color: str, encoding: str | None) -> None:
    """List the tokens of FILE. Errors in the text do not change the exit status."""
    tables, source = load_tables(spec, encoding), read_source(file, encoding)
    scanned = Scanned(tables, source.text)
    if as_json:
        _print_json(source, scanned)
        return
    painter = Painter(color, tables.facts)
    for token in scanned.tokens():
        place = "{}:{}".format(*source.position(token.start))
        name, text = printable(token.name or "-"), painter.lexeme(repr(token.text), token.role)
        print(f"{place:<8} {token.role:<14} {name:<12} {printable(token.state):<10} {text}")
    for message in painter.diagnostics(source, scanned)[0]:
        print(message)


def _print_json(source: Source, scanned: Scanned) -> None:
    def print_list(items: Iterable[Token | Diagnostic], fields: tuple[str, ...]) -> None:
        for index, item in enumerate(items):
            line, column = source.position(item.start)
            record = {"start": item.start, "end": item.end, "line": line, "column": column}
            record |= {field: getattr(item, field) for field in fields}
            sys.stdout.write((",\n  " if index else "\n  ") + json.dumps(record))

    sys.stdout.write('{"tokens": [')
    print_list(scanned.tokens(), ("text", "role", "name", "state", "rule"))
    sys.stdout.write('],\n "diagnostics": [')
    print_list(scanned.diagnostics(), ("severity", "message"))
    sys.stdout.write("]}\n")
