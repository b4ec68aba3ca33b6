"""The options that say what a marketplace shows of an extension."""

import re
from collections.abc import Callable
from functools import reduce
from typing import Any

import click

from lexls import textfiles
from lexls.cli.files import read_source
from lexls.cli.status import CommandError
from lexls.export.vscode.release import Release, icon_fault, readme_notes

_ICON_BYTES = 10_000_000
_Check = Callable[[click.Context, click.Parameter, str | None], str | None]


def _shaped(pattern: str, shape: str) -> _Check:
    def check(context: click.Context, option: click.Parameter, value: str | None) -> str | None:
        if value is not None and not re.fullmatch(pattern, value):
            raise click.BadParameter(f"{value!r} is not {shape}")
        return value

    return check


check_version = _shaped(r"(0|[1-9][0-9]{0,8})(\.(0|[1-9][0-9]{0,8})){2}", "of the form 1.2.3")
_OPTIONS = (
    click.option(
        "--version",
        default=Release().version,
        show_default=True,
        callback=check_version,
        help="The version to publish.",
    ),
    click.option(
        "--publisher",
        default=Release().publisher,
        show_default=True,
        callback=_shaped(r"[A-Za-z0-9][-A-Za-z0-9]*", "made of letters, digits and hyphens"),
        help="The first half of the extension's identifier.",
    ),
    click.option("--icon", metavar="FILE", help="A PNG image, at least 128 pixels a side."),
    click.option("--readme", metavar="FILE", help="The extension's page, in Markdown."),
    click.option("--license", metavar="FILE", help="The text of its licence."),
    click.option(
        "--repository",
        metavar="URL",
        callback=_shaped(r"https?://[!-~]+", "a URL that starts with https://"),
        help="Where its source is.",
    ),
)


def release_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """The command is given them as keywords, for `read_release`."""
    return reduce(lambda decorated, option: option(decorated), reversed(_OPTIONS), command)


def read_release(
    encoding: str | None,
    version: str,
    publisher: str,
    icon: str | None,
    readme: str | None,
    license: str | None,
    repository: str | None,
) -> tuple[Release, list[str]]:
    """With the notes on it."""
    page = None if readme is None else read_source(readme, encoding)
    release = Release(
        publisher,
        version,
        icon=None if icon is None else _read_icon(icon),
        readme=page.text if page else None,
        license=None if license is None else read_source(license, encoding).text,
        repository=repository,
    )
    return release, list(readme_notes(page)) if page else []


def _read_icon(path: str) -> bytes:
    try:
        data = textfiles.read_bytes(path, _ICON_BYTES)
    except textfiles.UnreadableError as error:
        raise CommandError(path, f"cannot read it: {error}") from None
    if fault := icon_fault(data):
        raise CommandError(path, fault)
    return data
