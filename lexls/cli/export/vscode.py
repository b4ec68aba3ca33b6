import re
import sys
from collections.abc import Callable

import click

from lexls.cli.files import encoding_option, force_option, note_guesses, write_file
from lexls.cli.status import FINE, CommandError
from lexls.printing import printable


def _shaped(pattern: str, shape: str) -> Callable[[click.Context, click.Parameter, str], str]:
    def check(context: click.Context, option: click.Parameter, value: str) -> str:
        if not re.fullmatch(pattern, value):
            raise click.BadParameter(f"{value!r} is not {shape}")
        return value

    return check


@click.command("vscode")
@click.argument("spec")
@click.option("-o", "--output", metavar="FILE", help="Where to write. Default: NAME-VERSION.vsix.")
@click.option(
    "--version",
    default="0.1.0",
    show_default=True,
    callback=_shaped(r"(0|[1-9][0-9]{0,8})(\.(0|[1-9][0-9]{0,8})){2}", "of the form 1.2.3"),
    help="The extension's version.",
)
@click.option(
    "--publisher",
    default="lexls",
    show_default=True,
    callback=_shaped(r"[A-Za-z0-9][-A-Za-z0-9]*", "made of letters, digits and hyphens"),
    help="The first half of the extension's identifier.",
)
@force_option
@encoding_option
def command(
    spec: str, output: str | None, version: str, publisher: str, force: bool, encoding: str | None
) -> int:
    """Write a VS Code extension for the language of SPEC."""
    from lexls.compiler.snapshot import take_snapshot
    from lexls.export.vscode.manifest import Release
    from lexls.export.vscode.package import build_extension

    snapshot = take_snapshot(spec, encoding)
    note_guesses(snapshot.sources.guessed)
    if not snapshot.spec.files:
        fix = "add a line like `%files *.ext`; for another dialect, `lexls init` writes such a spec"
        raise CommandError(spec, f"it does not say which files it is for: {fix}")
    extension = build_extension(snapshot, Release(publisher, version))
    output = output or f"{extension.language}-{version}.vsix"
    write_file(output, extension.vsix, force)

    comments = extension.configuration["comments"]
    marks = [comments.get("lineComment"), " ".join(comments.get("blockComment", []))]
    brackets = " ".join(map("".join, extension.configuration["brackets"]))
    lines = [
        f"Wrote {output}. In VS Code, run `Extensions: Install from VSIX` and choose it.",
        f"  language id: {extension.language}",
        f"  files:       {' '.join(snapshot.spec.files)}",
        f"  comments:    {'   '.join(filter(None, marks)) or 'none found'}",
        f"  brackets:    {brackets or 'none found'}",
    ]
    print(*map(printable, lines), sep="\n")
    for note in extension.notes:
        print(note, file=sys.stderr)
    return FINE
