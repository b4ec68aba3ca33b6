import json
import sys
from collections.abc import Iterator, Sequence

import click

from lexls.cli.files import encoding_option, note_guesses
from lexls.cli.status import FINE, PROBLEMS, CommandError
from lexls.cli.terminal import Painter, color_option
from lexls.compiler.loader import read_spec
from lexls.compiler.pipeline import compile_spec
from lexls.compiler.sources import Sources
from lexls.errors import Location
from lexls.printing import counted, printable
from lexls.spec.model import Spec
from lexls.workbench.lint import Finding, findings
from lexls.workbench.lint.guesses import spelt_out
from lexls.workbench.lint.stakes import measured
from lexls.workbench.wording import listed

_OVERRIDES_SHOWN = 4
_SAMPLE_CHARACTERS = 200_000


@click.command("lint")
@click.argument("spec")
@click.option("--allow", metavar="NAME", multiple=True, help="Leave out findings of this name.")
@click.option(
    "--sample",
    "samples",
    metavar="PATH",
    multiple=True,
    help="A source file, or a folder of them, to rank the guesses by; may be repeated.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@color_option
@encoding_option
def command(
    spec: str,
    allow: tuple[str, ...],
    samples: tuple[str, ...],
    as_json: bool,
    color: str,
    encoding: str | None,
) -> int:
    """Report the faults in a spec, each with an example input.

    Notes alone leave the exit status at 0. A comment `lint: allow NAME` on a line, or above it,
    accepts one finding.
    """
    sources = Sources(encoding=encoding)
    try:
        source = sources.main(spec)
        model = read_spec(source, sources)
    finally:
        note_guesses(sources.guessed)
    tables = compile_spec(model)
    found = [each for each in findings(model, tables) if each.name not in allow]
    if samples:
        found = measured(found, source, sources, tables, _texts(samples, model, encoding))
    notes = sum(each.problem.severity == "note" for each in found)
    if as_json:
        print(json.dumps({"findings": [_record(model, each) for each in found]}, indent=1))
    else:
        painter = Painter(color)
        for finding in found:
            print(*_lines(finding, painter), sep="\n")
        sys.stdout.flush()
        print(f"{counted(len(found) - notes, 'fault')}, {counted(notes, 'note')}", file=sys.stderr)
    return PROBLEMS if len(found) > notes else FINE


def _texts(paths: Sequence[str], spec: Spec, encoding: str | None) -> list[str]:
    from lexls.workbench.learning.samples import SampleError, gather

    try:
        samples, _ = gather(paths, spec.files or ["*"], encoding, _SAMPLE_CHARACTERS)
    except SampleError as error:
        raise CommandError(error.path, str(error)) from None
    return [sample.text[:_SAMPLE_CHARACTERS] for sample in samples]


def _lines(finding: Finding, painter: Painter) -> Iterator[str]:
    problem, guess = finding.problem, finding.guess
    problem = problem._replace(message=f"{problem.message} [{finding.name}]")
    if not guess:
        yield painter.problem(problem)
        return
    yield painter.problem(problem._replace(hint=None))
    if related := finding.related:
        home = problem.location.source
        places = [str(each.line if each.source is home else each) for each in related]
        yield f"  also at line{'s' * (len(places) > 1)} {listed(list(dict.fromkeys(places)))}"
    if finding.recolours is not None:
        yield f"  another reading recolours {counted(finding.recolours, 'character')}"
    overrides = [fix.override for fix in problem.fixes]
    as_now = overrides.pop() if guess.taken.override and overrides[1:] else None
    for index, override in enumerate(overrides[:_OVERRIDES_SHOWN]):
        yield from _labelled("or:" if index else "hint:", override)
    yield from _labelled("keep:", as_now) if as_now else ()


def _labelled(label: str, override: str) -> Iterator[str]:
    for index, line in enumerate(override.split("\n")):
        yield f"  {'' if index else label:<5} {printable(line)}"


def _record(spec: Spec, finding: Finding) -> dict[str, object]:
    location, message, hint, severity = finding.problem
    readings = [finding.guess.taken, *finding.guess.alternatives] if finding.guess else []
    records = [{"meaning": r.meaning, "override": spelt_out(spec, r.override)} for r in readings]
    return {
        "name": finding.name,
        "severity": severity,
        **_place(location),
        "message": message,
        "hint": hint,
        "example": finding.example and finding.example._asdict(),
        "rival": finding.rival and _place(finding.rival),
        "related": list(map(_place, finding.related)),
        "taken": records[0] if records else None,
        "alternatives": records[1:],
        "recolours": finding.recolours,
    }


def _place(location: Location) -> dict[str, object]:
    return {"path": location.source.path, "line": location.line, "column": location.column}
