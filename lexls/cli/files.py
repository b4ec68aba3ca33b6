"""The specs and files that commands read and write."""

import codecs
import os
import sys
from contextlib import suppress

import click

from lexls import limits, textfiles
from lexls.cli.status import CommandError
from lexls.compiler.cache import tables_for
from lexls.compiler.sources import Sources
from lexls.errors import Source
from lexls.machine.tables import Tables
from lexls.printing import printable
from lexls.spec.model import Spec


def _known_encoding(
    context: click.Context, option: click.Parameter, name: str | None
) -> str | None:
    try:
        if name is not None:
            "".encode(name)
            return "utf-8" if codecs.lookup(name).name == "utf-8-sig" else name
    except (LookupError, UnicodeError):
        raise click.BadParameter(f"{name!r} is not a text encoding") from None
    return None


encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    callback=_known_encoding,
    help="The encoding of files that have no byte-order mark. Default: UTF-8, else cp1252.",
)
force_option = click.option("--force", is_flag=True, help="Overwrite a file that is already there.")


def load_tables(spec: str, encoding: str | None = None) -> Tables:
    sources = Sources(encoding=encoding)
    try:
        return tables_for(spec, sources)
    finally:
        note_guesses(sources.guessed)


def load_spec(spec: str, encoding: str | None = None) -> Spec:
    from lexls.compiler.loader import read_spec

    sources = Sources(encoding=encoding)
    try:
        return read_spec(sources.main(spec), sources)
    finally:
        note_guesses(sources.guessed)


def read_source(path: str, encoding: str | None = None) -> Source:
    """The text of a FILE argument."""
    name = "<stdin>" if path == "-" else path
    try:
        text, guessed = read_text(path, encoding)
    except textfiles.UnreadableError as error:
        raise CommandError(name, f"cannot read it: {error}") from None
    note_guesses([name] if guessed else [])
    return Source(name, text)


def read_text(path: str, encoding: str | None) -> textfiles.Decoded:
    if path != "-":
        data = textfiles.read_bytes(path, limits.TEXT_CHARACTERS, regular_only=False)
    elif sys.stdin is None:
        raise textfiles.UnreadableError("it is closed")
    elif len(data := sys.stdin.buffer.read(limits.TEXT_CHARACTERS + 1)) > limits.TEXT_CHARACTERS:
        raise textfiles.UnreadableError(f"it is larger than {limits.TEXT_CHARACTERS:,} bytes")
    return textfiles.decode(data, encoding)


def note_guesses(paths: list[str]) -> None:
    for path in paths:
        note = f"not UTF-8, so read as {textfiles.FALLBACK_ENCODING}; --encoding chooses another"
        print(f"{printable(path)}: note: {note}", file=sys.stderr)


def write_files(files: dict[str, bytes], force: bool) -> None:
    """Makes their folders. If one of them may not be written, none is."""
    for path in files:
        check_free(path, force)
    for path, data in files.items():
        with suppress(OSError):  # writing will say why
            os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
        write_file(path, data, force)


def check_free(path: str, force: bool) -> None:
    if os.path.lexists(path) and not force:
        raise CommandError(path, "it is already there; --force overwrites it")


def write_file(path: str, data: bytes, force: bool) -> None:
    """Write a file for the user: all of it or none, and over another only if `force`."""
    check_free(path, force)
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # such as /dev/stdout
            with open(path, "wb") as file:
                file.write(data)
        else:
            textfiles.write_atomically(os.path.realpath(path), data)
    except OSError as error:
        raise CommandError(path, f"cannot write it: {(error.strerror or '').lower()}") from None
