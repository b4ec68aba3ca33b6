import os
import re
import shlex
import sys
from pathlib import PurePath

import click

from lexls import registry
from lexls.cli.files import check_free, encoding_option, force_option, note_guesses, write_file
from lexls.cli.status import CommandError
from lexls.compiler.cache import tables_for
from lexls.compiler.sources import Sources
from lexls.export.starter import importing_spec, starter_spec
from lexls.printing import printable

_BETWEEN_GLOBS = re.compile(r"[,;\s]+(?=\*\.)")  # '*.a *.b' is two, but 'Read Me' is one


@click.command("init")
@click.argument("lexer", required=False)
@click.option("--name", help="The language's name. Default: this folder's.")
@click.option(
    "--files",
    "globs",
    metavar="GLOB",
    multiple=True,
    help="Its files, in quotes; may be repeated. Default: '*.NAME'.",
)
@click.option(
    "--sample",
    "samples",
    metavar="PATH",
    multiple=True,
    help="A valid source file, or a folder of them, to settle guesses by; may be repeated.",
)
@force_option
@encoding_option
def command(
    lexer: str | None,
    name: str | None,
    globs: tuple[str, ...],
    samples: tuple[str, ...],
    force: bool,
    encoding: str | None,
) -> None:
    """Write NAME.lexls: a starter spec, or one that imports LEXER.

    LEXER is a flex, JFlex, ocamllex, ANTLR, logos, LALRPOP or .lexls file, or a grammar's name.
    """
    name = _folder_name() if name is None else name
    if not registry.is_name(name):
        raise CommandError(repr(name), f"{registry.NAME_RULE}; choose one with --name")
    globs = tuple(glob for given in globs for glob in _BETWEEN_GLOBS.split(given))
    if not all(glob.strip() for glob in globs):
        raise CommandError("--files", "a glob cannot be empty")
    for glob in filter(os.path.isfile, globs):
        if os.path.splitext(glob)[1]:
            note = "--files names this one file; if you wrote a glob, put it in quotes"
            print(printable(f"{glob}: note: {note}"), file=sys.stderr)
    globs = tuple(dict.fromkeys(globs)) or (f"*.{name.lower()}",)
    path = name + registry.SUFFIX
    report: list[str] = []
    if lexer is None:
        if samples:
            raise CommandError("--sample", "it needs a LEXER, whose guesses the samples settle")
        text = starter_spec(name, globs)
    else:
        text, sources = importing_spec(name, globs, _as_import(lexer)), Sources(encoding=encoding)
        if samples:
            from lexls.cli.lessons import learn_from

            sources.main(lexer)
            _check_not_imported(path, sources)
            check_free(path, force)  # before the wait
            text, report = learn_from(path, text, samples, globs, sources)
        else:
            tables_for(lexer, sources)
        note_guesses(sources.guessed)
        _check_not_imported(path, sources)
    write_file(path, text.encode(), force)
    print(printable(f"Wrote {path}, for {' '.join(globs)}."), *report, sep="\n")
    print(f"Try: lexls show {shlex.quote(path)} FILE")


def _folder_name() -> str:
    words = re.findall(r"[\w+#.]+", os.path.basename(os.getcwd()).lower())
    return "-".join(words).lstrip("+#.-")


def _check_not_imported(path: str, sources: Sources) -> None:
    if os.path.exists(path) and any(os.path.samefile(path, file) for file in sources.files):
        raise CommandError(path, "it would import itself; choose another --name")


def _as_import(lexer: str) -> str:
    """A grammar's name as it is, and a path in a form that works in a clone of the project."""
    if not os.path.isfile(lexer):
        return lexer
    path = PurePath(lexer)
    return (path.relative_to(os.getcwd()) if path.is_relative_to(os.getcwd()) else path).as_posix()
