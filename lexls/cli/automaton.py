import os
import sys

import click

from lexls.automata.budget import TooComplexError
from lexls.cli.files import encoding_option, force_option, load_spec, write_file
from lexls.cli.status import CommandError
from lexls.textfiles import normalise
from lexls.workbench.automaton.dot import DrawingError, draw, write_dot
from lexls.workbench.automaton.expressions import write_expressions
from lexls.workbench.automaton.items import Selection, SelectionError, from_patterns, from_spec
from lexls.workbench.automaton.stages import CONSTRUCTIONS, STAGES, Stages
from lexls.workbench.automaton.table import write_table
from lexls.workbench.wording import columns

_PICTURES = ("svg", "png", "pdf")
_BY_SUFFIX = {".dot": "dot", ".gv": "dot", **{f".{form}": form for form in _PICTURES}}


@click.command("automaton")
@click.argument("spec", required=False)
@click.option(
    "-e",
    "--pattern",
    "patterns",
    metavar="PATTERN",
    multiple=True,
    help="A pattern, in place of a spec's rules. It can use SPEC's definitions. Repeatable.",
)
@click.option("--state", metavar="NAME", help="The state whose rules to take. Default: INITIAL.")
@click.option(
    "--rule", "lines", metavar="LINE", type=int, multiple=True, help="Only this rule. Repeatable."
)
@click.option(
    "--stage",
    type=click.Choice(list(STAGES), case_sensitive=False),
    default="minimal",
    show_default=True,
    help="Which automaton.",
)
@click.option(
    "--via",
    type=click.Choice(CONSTRUCTIONS, case_sensitive=False),
    default="thompson",
    show_default=True,
    help="The construction.",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(["table", "dot", *_PICTURES, "regex", "counts"], case_sensitive=False),
    help="Default: by the ending of --output, else table. counts compares the constructions.",
)
@click.option("--input", "text", metavar="TEXT", help="Follow this text through the automaton.")
@click.option("-o", "--output", metavar="FILE", help="Write to this file.")
@force_option
@encoding_option
def command(
    spec: str | None,
    patterns: tuple[str, ...],
    state: str | None,
    lines: tuple[int, ...],
    stage: str,
    via: str,
    form: str | None,
    text: str | None,
    output: str | None,
    force: bool,
    encoding: str | None,
) -> None:
    """Show the NFA, DFA or minimal DFA of a spec or a pattern.

    \b
    lexls automaton -e '(a|b)*abb' --stage nfa -o nfa.svg
    lexls automaton mylang --state STRING
    """
    form = form or _BY_SUFFIX.get(os.path.splitext(output or "")[1].lower(), "table")
    if not spec and not patterns:
        raise click.UsageError("give a SPEC, or a pattern with -e")
    if patterns and (state or lines):
        raise click.UsageError("--state and --rule choose among a spec's rules, not patterns")
    if (stage, via) == ("nfa", "brzozowski"):
        raise click.UsageError("derivatives make no NFA; use --stage dfa")
    if text is not None and form in ("regex", "counts"):
        raise click.UsageError("--input needs a table or a picture")
    if form in ("png", "pdf") and not output and sys.stdout.isatty():
        raise click.UsageError(f"{form} is not for a terminal; name a file with -o")
    if spec and set(spec) & set("(|*+[?") and not os.path.exists(spec):
        raise CommandError(spec, "there is no such spec; for a pattern, write -e before it")

    model = load_spec(spec, encoding) if spec else None
    subject = "<pattern>" if patterns else spec or ""
    try:
        if model and not patterns:
            selection = from_spec(model, state, lines)
        else:
            selection = from_patterns(patterns, model)
        result = _render(selection, stage, via, form, text)
    except TooComplexError as error:
        raise CommandError(
            subject, f"this needs {error}; try fewer rules, another --via or --stage nfa"
        ) from None
    except (SelectionError, DrawingError) as error:
        raise CommandError(subject, str(error)) from None
    if output and output != "-":
        write_file(output, result if isinstance(result, bytes) else result.encode(), force)
    elif isinstance(result, bytes):
        sys.stdout.buffer.write(result)
    else:
        sys.stdout.write(result)


def _render(selection: Selection, stage: str, via: str, form: str, text: str | None) -> str | bytes:
    """Bytes for what a program will read, whatever the terminal's encoding."""
    if form == "counts":
        return _counts(selection)
    stages = Stages(selection, via)
    diagram, summary = stages.diagram(stage), stages.summary()
    run = None if text is None else diagram.run(normalise(text))
    if form == "table":
        return write_table(diagram, summary, run)
    if form == "regex":
        result: str | bytes = write_expressions(diagram)
    else:
        dot = write_dot(diagram, summary, run)
        result = dot.encode() if form == "dot" else draw(dot, len(diagram.names), form)
    print(summary, file=sys.stderr)
    return result


def _counts(selection: Selection) -> str:
    rows = [["states", *STAGES.values()]]
    for via in CONSTRUCTIONS:
        sizes = map(Stages(selection, via).size, STAGES)
        rows.append([via.title(), *(f"{size:,}" if size else "too many" for size in sizes)])
    rows[-1][1] = "-"  # derivatives make no NFA
    return "\n".join(columns(rows)) + "\n"
