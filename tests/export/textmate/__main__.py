"""Measures TextMate exports in vscode-textmate: `python -m tests.export.textmate SPEC FILE...`

With `--list`, each line of a file has a spec and its samples, separated by tabs.
"""

import time
from pathlib import Path

import click

import lexls
from lexls.cli.files import load_spec
from lexls.export.textmate import textmate_grammar
from lexls.roles import Styles
from tests.export.textmate import engines


def measure(spec, files, shown):
    """Prints one line, and then the first few lines of text that differ. Gives the agreement."""
    model, started = load_spec(spec), time.process_time()
    grammar = textmate_grammar(model, "source.x")
    seconds, styles = time.process_time() - started, Styles(model.facts)
    texts = [engines.as_lines(Path(file).read_text(errors="replace")) for file in files]
    found = list(engines.characters(lexls.load(spec), grammar.content, texts))
    every = [character for each in found for character in each]
    by_class = sum(map(engines.has_its_class, every)) / max(1, len(every))
    by_scope = sum(engines.has_its_scope(each, styles) for each in every) / max(1, len(every))
    size, notes = len(grammar.as_bytes()) / 1000, len(grammar.notes)
    figures = f"{by_class:8.2%} {by_scope:8.2%} {len(every):10,} {size:7.0f} {seconds:7.1f}"
    print(f"{figures} {notes:5}  {spec}", flush=True)
    if shown:
        print(*grammar.notes, sep="\n")
    for file, text, each in zip(files, texts, found, strict=True):
        wrong = [c for c in each if not engines.has_its_scope(c, styles)]
        lines = {text.count("\n", 0, c.offset) + 1: c for c in reversed(wrong[:5000])}
        for line, (offset, role, scopes) in sorted(lines.items())[:shown]:
            print(f"{file}:{line}: {role} is {scopes} at {text[offset : offset + 30]!r}")
    return by_class


@click.command(help=__doc__)
@click.argument("paths", nargs=-1)
@click.option("--list", "listing", type=click.File())
@click.option("--show", default=0, help="How many lines that differ to show for each file.")
def main(paths, listing, show):
    jobs = [line.rstrip("\n").split("\t") for line in listing] if listing else [paths]
    print("   class    scope characters      KB seconds notes")
    good = 0
    for spec, *files in jobs:
        try:
            good += measure(spec, files, show) >= 0.99
        except lexls.SpecError as error:
            print(str(error).partition("\n")[0], flush=True)
    print(f"{good} of {len(jobs)} have the lexer's class on at least 99% of the characters.")


main()
