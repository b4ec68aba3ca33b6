import re

import click

from lexls.cli.files import encoding_option, load_spec, read_source
from lexls.cli.status import CommandError
from lexls.cli.terminal import Painter, color_option
from lexls.errors import Source
from lexls.printing import counted
from lexls.workbench.explain import explain
from lexls.workbench.explain.report import Narrator

_PLACE = re.compile(r"(.+):([0-9]{1,10}):([0-9]{1,10}):?", re.DOTALL)


@click.command("explain", context_settings={"ignore_unknown_options": True})  # for -:1:1
@click.argument("spec")
@click.argument("place", metavar="FILE:LINE:COLUMN")
@color_option
@encoding_option
def command(spec: str, place: str, color: str, encoding: str | None) -> None:
    """Say why the token at a place is what it is.

    It shows the state stack there, the rules that competed, how far each got and why one won.
    Lines and columns start at 1, as in messages. One past a line's last column is its line break.
    """
    if not (found := _PLACE.fullmatch(place)):
        raise click.UsageError("give the place as FILE:LINE:COLUMN, such as main.c:12:5")
    model, source = load_spec(spec, encoding), read_source(found[1], encoding)
    explanation = explain(model, source, _offset(source, int(found[2]), int(found[3])))
    painter = Painter(color)
    for index, (heading, lines) in enumerate(Narrator(explanation).sections()):
        print("\n" * bool(index) + painter.paint(heading, "bold"))
        for line in lines:
            print("  " + painter.paint(line, "green" if index and line[0] == "*" else None))


def _offset(source: Source, line: int, column: int) -> int:
    lines = source.position(len(source.text))[0]
    if not (line and column):
        raise CommandError(source.path, "lines and columns start at 1")
    if line > lines:
        end = "{}:{}".format(*source.position(len(source.text)))
        raise CommandError(source.path, f"there is no line {line}: the text ends at {end}")
    start, stop = source.line_span(line)
    if column > stop - start + 1:
        length = counted(stop - start, "character")
        raise CommandError(source.path, f"there is no column {column}: line {line} has {length}")
    return start + column - 1
