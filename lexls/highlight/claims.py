"""Which names and file names a grammar can have in Pygments, where others may have them already."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from lexls import registry


class RefusedError(Exception):
    """Why a grammar cannot be installed, removed or packaged, with a way forward."""


class Rival(NamedTuple):
    title: str
    aliases: Sequence[str]
    filenames: Sequence[str]


class Claims(NamedTuple):
    name: str
    aliases: list[str]  # the name first
    filenames: list[str]
    notes: list[str]  # what the user would otherwise be surprised by


def checked_name(name: str) -> str:
    """Pygments finds only lower-case names."""
    if not registry.is_name(name.lower()):
        raise RefusedError(f"{name!r} cannot be a name: {registry.NAME_RULE}; --name gives another")
    return name.lower()


def claim(
    name: str, aliases: Iterable[str], globs: Sequence[str], rivals: Sequence[Rival]
) -> Claims:
    """`name` is checked already. Raises RefusedError if Pygments would never find it."""
    owners = {alias: rival.title for rival in reversed(rivals) for alias in rival.aliases}
    if name in owners:
        choices = (f"{name}-lexls", f"my-{name}", f"{name}2")
        free = next((choice for choice in choices if choice not in owners), "NAME")
        raise RefusedError(
            f"Pygments already has the name {name}, for {owners[name]}, and would never find this"
            f" grammar by it; choose another, as with --name {free}"
        )
    wanted = dict.fromkeys([name, *(alias.lower() for alias in aliases)])
    notes = [
        f"the alias {alias} is left out: Pygments already has it, for {owners[alias]}"
        for alias in wanted
        if alias in owners
    ]
    notes += [
        f"Pygments looks only at a file's name, so it cannot use {glob}"
        for glob in globs
        if not file_name_globs([glob])
    ]
    filenames = file_name_globs(globs)
    for glob in filenames:
        if titles := [rival.title for rival in rivals if glob in rival.filenames]:
            notes.append(
                f"Pygments also has {glob} for {' and '.join(titles)}; {name} takes such a file"
                " unless another lexer recognises its content"
            )
    return Claims(name, [alias for alias in wanted if alias not in owners], filenames, notes)


def file_name_globs(globs: Iterable[str]) -> list[str]:
    """Those that say nothing about folders."""
    stripped = (glob.removeprefix("**/") for glob in globs)
    return list(dict.fromkeys(glob for glob in stripped if "/" not in glob))


def built_in_lexers() -> list[Rival]:
    from pygments.lexers import get_all_lexers

    return [Rival(*lexer[:3]) for lexer in get_all_lexers(plugins=False)]


def plugin_lexers() -> Iterator[tuple[str, Rival]]:
    """Each with the module of its entry point."""
    from importlib.metadata import entry_points

    for entry in entry_points(group="pygments.lexers"):
        with suppress(Exception):  # someone else's broken plugin claims nothing
            lexer = entry.load()
            title = f"{lexer.name} (from {entry.dist.name})" if entry.dist else str(lexer.name)
            yield entry.module, Rival(title, [*lexer.aliases], [*lexer.filenames])
