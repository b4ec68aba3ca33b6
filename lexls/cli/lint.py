import json
import sys

import click

from lexls.cli.files import encoding_option, load_spec
from lexls.cli.status import FINE, PROBLEMS
from lexls.cli.terminal import Painter, color_option, counted
from lexls.compiler.pipeline import compile_spec
from lexls.errors import Location
from lexls.workbench.lint import Finding, findings


@click.command("lint")
@click.argument("spec")
@click.option("--allow", metavar="NAME", multiple=True, help="Leave out findings of this name.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@color_option
@encoding_option
def command(
    spec: str, allow: tuple[str, ...], as_json: bool, color: str, encoding: str | None
) -> int:
    """Report the faults in a spec, each with an example input.

    Notes alone leave the exit status at 0. A comment `lint: allow NAME` on a line, or above it,
    accepts one finding.
    """
    model = load_spec(spec, encoding)
    found = [each for each in findings(model, compile_spec(model)) if each.name not in allow]
    notes = sum(each.problem.severity == "note" for each in found)
    if as_json:
        print(json.dumps({"findings": list(map(_record, found))}, indent=1))
    else:
        painter = Painter(color)
        for name, problem, *_ in found:
            print(painter.problem(problem._replace(message=f"{problem.message} [{name}]")))
        sys.stdout.flush()
        print(f"{counted(len(found) - notes, 'fault')}, {counted(notes, 'note')}", file=sys.stderr)
    return PROBLEMS if len(found) > notes else FINE


def _record(finding: Finding) -> dict[str, object]:
    location, message, hint, severity = finding.problem
    return {
        "name": finding.name,
        "severity": severity,
        **_place(location),
        "message": message,
        "hint": hint,
        "example": finding.example and finding.example._asdict(),
        "rival": finding.rival and _place(finding.rival),
    }


def _place(location: Location) -> dict[str, object]:
    return {"path": location.source.path, "line": location.line, "column": location.column}
