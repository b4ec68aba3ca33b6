import os
import shlex
import shutil
import sys
import sysconfig

import click

from lexls.cli.files import encoding_option, load_tables
from lexls.cli.status import CommandError
from lexls.compiler.snapshot import take_snapshot
from lexls.highlight.claims import RefusedError
from lexls.highlight.installation import install
from lexls.printing import printable


@click.command("install")
@click.argument("spec")
@click.option("--name", help="Install it under this name. Default: the spec's %name.")
@click.option("--force", is_flag=True, help="Replace a grammar that came from another file.")
@encoding_option
def command(spec: str, name: str | None, force: bool, encoding: str | None) -> None:
    """Make a grammar known to Pygments and the server.

    This stores a copy of SPEC, and of all that it imports, in the Python environment that runs
    lexls. Run it again after changing the spec.
    """
    load_tables(spec, encoding)  # so that errors point at the user's own files
    try:
        claims, replaced = install(take_snapshot(spec, encoding), name, force)
    except RefusedError as error:
        raise CommandError(spec, str(error)) from None
    for note in [*claims.notes, *_notes_on_path()]:
        print(printable(f"{spec}: note: {note}"), file=sys.stderr)
    files = f" for {' '.join(claims.filenames)}" if claims.filenames else ""
    print(printable(f"{'Updated' if replaced else 'Installed'} {claims.name}{files}."))
    print(f"Try: pygmentize -l {shlex.quote(claims.name)} FILE")


def _notes_on_path() -> list[str]:
    """With pipx, say, the `pygmentize` that the user runs never sees what lexls installs."""
    own = shutil.which("pygmentize", path=sysconfig.get_path("scripts"))
    found = shutil.which("pygmentize")
    if sys.prefix == sys.base_prefix or not own or (found and os.path.samefile(own, found)):
        return []
    return [f"only this Python environment has the grammar, and its pygmentize is {own}"]
