import re
import sys
from collections.abc import Callable

import click

from lexls import textfiles
from lexls.cli.export.output import load
from lexls.cli.files import encoding_option, force_option, read_source, write_file
from lexls.cli.status import CommandError
from lexls.compiler.loader import read_spec
from lexls.export.vscode import vscode_extension
from lexls.export.vscode.names import language_id
from lexls.export.vscode.release import Release, icon_fault, readme_notes
from lexls.machine.tables import Tables
from lexls.printing import printable
from lexls.workbench.conventions import Conventions, conventions_of

_ICON_BYTES = 10_000_000
_Check = Callable[[click.Context, click.Parameter, str | None], str | None]


def _shaped(pattern: str, shape: str) -> _Check:
    def check(context: click.Context, option: click.Parameter, value: str | None) -> str | None:
        if value is not None and not re.fullmatch(pattern, value):
            raise click.BadParameter(f"{value!r} is not {shape}")
        return value

    return check


@click.command("vscode")
@click.argument("spec")
@click.option("-o", "--output", metavar="FILE", help="Where to write. Default: NAME-VERSION.vsix.")
@click.option(
    "--version",
    default=Release().version,
    show_default=True,
    callback=_shaped(r"(0|[1-9][0-9]{0,8})(\.(0|[1-9][0-9]{0,8})){2}", "of the form 1.2.3"),
    help="The extension's version.",
)
@click.option(
    "--publisher",
    default=Release().publisher,
    show_default=True,
    callback=_shaped(r"[A-Za-z0-9][-A-Za-z0-9]*", "made of letters, digits and hyphens"),
    help="The first half of the extension's identifier.",
)
@click.option("--icon", metavar="FILE", help="A PNG image, at least 128 pixels a side.")
@click.option("--readme", metavar="FILE", help="The extension's page, in Markdown.")
@click.option("--license", metavar="FILE", help="The text of its licence.")
@click.option(
    "--repository",
    metavar="URL",
    callback=_shaped(r"https?://[!-~]+", "a URL that starts with https://"),
    help="Where its source is.",
)
@force_option
@encoding_option
def command(
    spec: str,
    output: str | None,
    version: str,
    publisher: str,
    icon: str | None,
    readme: str | None,
    license: str | None,
    repository: str | None,
    force: bool,
    encoding: str | None,
) -> None:
    """Write a VS Code extension that needs nothing else."""
    tables, sources = load(spec, encoding)
    if not (tables.files or tables.first_lines):
        fix = "add a line like `%files *.ext`; for another dialect, `lexls init` writes such a spec"
        raise CommandError(spec, f"it does not say which files it is for: {fix}")
    page = None if readme is None else read_source(readme, encoding)
    release = Release(
        publisher,
        version,
        icon=None if icon is None else _read_icon(icon),
        readme=page.text if page else None,
        license=None if license is None else read_source(license, encoding).text,
        repository=repository,
    )
    model = read_spec(sources.main(spec), sources)
    files, notes = vscode_extension(model, tables, release)
    ((name, data),) = files.items()
    write_file(output or name, data, force)
    _summarise(output or name, tables, conventions_of(model, tables))
    for note in (*notes, *(readme_notes(page) if page else ())):
        print(note, file=sys.stderr)


def _read_icon(path: str) -> bytes:
    try:
        data = textfiles.read_bytes(path, _ICON_BYTES)
    except textfiles.UnreadableError as error:
        raise CommandError(path, f"cannot read it: {error}") from None
    if fault := icon_fault(data):
        raise CommandError(path, fault)
    return data


def _summarise(output: str, tables: Tables, conventions: Conventions) -> None:
    comments = [conventions.line_comment, " ".join(conventions.block_comment or ())]
    brackets = ((" " * pair[0][-1].isalnum()).join(pair) for pair in conventions.brackets)
    lines = [
        f"Wrote {output}. In VS Code, run `Extensions: Install from VSIX` and choose it.",
        f"  language id: {language_id(tables.name)}",
        f"  files:       {' '.join([*tables.files, *tables.first_lines])}",
        f"  comments:    {'   '.join(filter(None, comments)) or 'none found'}",
        f"  brackets:    {' '.join(brackets) or 'none found'}",
    ]
    print(*map(printable, lines), sep="\n")
