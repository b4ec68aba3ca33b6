import os
import sys

import click

from lexls import textfiles
from lexls.cli.files import encoding_option, load_spec, load_tables, read_source, write_file
from lexls.cli.status import COULD_NOT, FINE, PROBLEMS, CommandError
from lexls.cli.terminal import Painter, color_option
from lexls.compiler.sources import Sources
from lexls.errors import Problem, Source
from lexls.printing import counted, printable
from lexls.spec.model import Spec
from lexls.workbench.testing import discovery
from lexls.workbench.testing.golden import SUFFIX
from lexls.workbench.testing.runner import Result, Runner

_DIFF_STYLES = {"+": "green", "-": "red"}


@click.command("test")
@click.argument("spec")
@click.argument("paths", metavar="[PATH]...", nargs=-1)
@click.option("--update", is_flag=True, help=f"Write each example's golden file, FILE{SUFFIX}.")
@click.option(
    "--edits",
    metavar="N",
    type=click.IntRange(min=0),
    default=100,
    show_default=True,
    help="Random edits for each example.",
)
@click.option("--seed", metavar="N", type=int, default=0, help="Chooses other random edits.")
@click.option("--no-assertions", is_flag=True, help="Take every line as text to scan.")
@click.option("--coverage", is_flag=True, help="List the rules that no example uses.")
@click.option("--force", is_flag=True, help="Let --update overwrite what is not a golden file.")
@color_option
@encoding_option
def command(
    spec: str,
    paths: tuple[str, ...],
    update: bool,
    edits: int,
    seed: int,
    no_assertions: bool,
    coverage: bool,
    force: bool,
    color: str,
    encoding: str | None,
) -> int:
    """Test a grammar on example files: caret assertions, golden tokens and random edits.

    In a folder, the files that the spec's %files names are read. With no PATH, the folder is
    examples/NAME or examples, beside the spec. An assertion is a comment under a line:

    \b
    let x = 12
    # <- keyword
    #       ^^ number as NUMBER
    """
    tables, painter = load_tables(spec, encoding), Painter(color)
    if not paths:
        paths = (discovery.default_folder(Sources(encoding=encoding).main(spec).path, tables.name),)
        if not os.path.isdir(paths[0]):
            raise CommandError(paths[0], "there is no such folder; make it, or name the examples")
    if "-" in paths and update:
        raise click.UsageError("standard input can have no golden file")
    files = [file for path in paths for file in discovery.examples_in(path, tables.files)]
    if not files:
        raise CommandError(paths[0], f"no file here matches {' '.join(tables.files) or '*'}")

    runner, statuses = Runner(tables, update, edits, seed, not no_assertions), []
    for file in dict.fromkeys(files):
        try:
            result = runner.run(_example(file, encoding), _golden(file, update and force))
            if result.new_golden is not None:
                write_file(file + SUFFIX, result.new_golden.encode(), force=True)
        except CommandError as error:
            sys.stdout.flush()
            print(error, file=sys.stderr)
            statuses.append(COULD_NOT)
        else:
            _print_result(painter, file, result)
            statuses.append(PROBLEMS if result.failures else FINE)
    if coverage:
        _print_coverage(painter, load_spec(spec, encoding), runner)
    failed = len(statuses) - statuses.count(FINE)
    print(f"{counted(len(statuses), 'example')}, {failed:,} failed")
    return max(statuses)


def _example(file: str, encoding: str | None) -> Source:
    if not os.path.lexists(file) and os.path.exists(file + SUFFIX):
        raise CommandError(file + SUFFIX, "its example is gone; delete or rename this file too")
    return read_source(file, encoding)


def _golden(file: str, may_replace: bool) -> Source | None:
    try:
        return None if file == "-" else discovery.stored_golden(file)
    except textfiles.UnreadableError as error:
        problem = f"cannot read it: {error}"
    except discovery.ForeignFileError:
        problem = "it does not start with `lexls tokens`, so it is no golden file"
    if may_replace:
        return None
    raise CommandError(file + SUFFIX, f"{problem}; --update --force overwrites it")


def _print_result(painter: Painter, file: str, result: Result) -> None:
    if not result.failures:
        print(f"{painter.paint('ok', 'green')}    {printable(file)}: {', '.join(result.checks)}")
        return
    print(f"{painter.paint('FAIL', 'bold red')}  {printable(file)}")
    for problem, diff in result.failures:
        print(painter.problem(problem))
        for line in diff:
            print("  " + painter.paint(line, _DIFF_STYLES.get(line[0])))


def _print_coverage(painter: Painter, spec: Spec, runner: Runner) -> None:
    places = {rule.location: None for rule in spec.rules if rule.location.text.strip()}
    used = runner.rules_used
    unused = [p for p in places if (os.path.abspath(p.source.path), p.line) not in used]
    for place in unused:
        print(painter.problem(Problem(place, "no example uses this rule", None, "note")))
    print(f"the examples use {len(places) - len(unused):,} of {counted(len(places), 'rule')}")
