import os
import sys
from typing import Any

import click

from lexls.cli.export.output import load, require_files
from lexls.cli.export.release import read_release, release_options
from lexls.cli.files import encoding_option, force_option, read_source, write_files
from lexls.cli.status import FINE, PROBLEMS, CommandError
from lexls.compiler.loader import read_spec
from lexls.export.drift import outdated
from lexls.export.everything import EXPORTERS, Project, UnfitError, everything
from lexls.printing import counted, printable


@click.command("all")
@click.argument("spec")
@click.option("-o", "--output", metavar="FOLDER", default="exports", show_default=True)
@click.option("--check", is_flag=True, help="Write nothing; give status 1 if any is out of date.")
@click.option("--skip", multiple=True, type=click.Choice([*EXPORTERS]), help="Leave this one out.")
@click.option("--example", metavar="FILE", help="The text that the demo page starts with.")
@release_options
@force_option
@encoding_option
def command(
    spec: str,
    output: str,
    check: bool,
    skip: tuple[str, ...],
    example: str | None,
    force: bool,
    encoding: str | None,
    **stated: Any,
) -> int:
    """Write every export for a language's readers, or check that they are current."""
    if os.path.exists(output) and not os.path.isdir(output):
        raise CommandError(output, "give a folder: the export is many files")
    tables, sources = load(spec, encoding)
    if "vscode" not in skip:
        require_files(spec, tables)
    release, release_notes = read_release(encoding, **stated)
    text = "" if example is None else read_source(example, encoding).text
    project = Project(read_spec(sources.main(spec), sources), tables, sources.files, release, text)
    try:
        exported = everything(project, skip)
    except UnfitError as error:
        raise CommandError(spec, f"{error}; --skip {error.format} leaves that export out") from None

    files = {os.path.join(output, *path.split("/")): data for path, data in exported.files.items()}
    changes = dict(outdated(files))
    if check:
        for path, change in changes.items():
            print(printable(f"{path}: {change}"))
    else:
        write_files({path: files[path] for path in changes}, force)
        for note in (*exported.notes, *release_notes):
            print(note, file=sys.stderr)
    print(printable(_summary(output, len(files), len(changes), check)))
    return PROBLEMS if check and changes else FINE


def _summary(folder: str, files: int, changes: int, is_check: bool) -> str:
    if not changes:
        return f"All {counted(files, 'file')} in {folder} are up to date."
    if is_check:
        return (
            f"{changes:,} of {counted(files, 'file')} must change: put --force in place of --check."
        )
    return f"Wrote {counted(changes, 'file')} in {folder}."
