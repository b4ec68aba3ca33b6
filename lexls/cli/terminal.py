"""Colour and diagnostics on a terminal. A user's text never reaches it as control characters."""

import os
import re
import sys
from collections.abc import Iterable
from functools import cache

import click

from lexls import limits
from lexls.errors import Problem, Source
from lexls.lines import fold_line_breaks
from lexls.printing import printable
from lexls.profile import Fact
from lexls.roles import Styles
from lexls.scanner.diagnostics import Diagnostic
from lexls.scanner.scan import Scanned

_SEVERITY_STYLES = {"error": "bold red", "warning": "bold yellow", "note": "bold cyan"}
_CONTROLS = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")

color_option = click.option(
    "--color",
    type=click.Choice(["auto", "always", "never"]),
    default="auto",
    help="When to use colour. auto: on a terminal, unless NO_COLOR is set.",
)


class Painter:
    def __init__(self, color: str = "auto", facts: Iterable[Fact] = ()) -> None:
        self._style_of = cache(Styles(facts).of)
        self.enabled = color == "always" or (color == "auto" and _wants_colour())

    def paint(self, text: str, style: str | None) -> str:
        if not (self.enabled and style):
            return text
        on, off = _codes(style)
        return "\n".join(line and on + line + off for line in text.split("\n"))

    def lexeme(self, text: str, role: str) -> str:
        """Source text in its role's colour. Of control characters, only tabs and LFs remain."""
        if not text.isprintable():
            text = fold_line_breaks(text)
            text = _CONTROLS.sub(lambda found: printable(found[0]), text)
        return self.paint(text, self._style_of(role).terminal)

    def problem(self, problem: Problem) -> str:
        style = _SEVERITY_STYLES[problem.severity]
        heading, line, carets, *hint = str(problem).split("\n")
        place = f"{problem.location}: "
        severity, _, message = heading.removeprefix(place).partition(" ")
        heading = f"{self.paint(place, 'bold')}{self.paint(severity, style)} {message}"
        return "\n".join([heading, line, self.paint(carets, style), *hint])

    def diagnostics(self, source: Source, scanned: Scanned) -> tuple[list[str], int]:
        """The messages for a file, up to the limit, and how many of them are errors."""
        found = scanned.diagnostics(limits.DIAGNOSTICS_PER_FILE + 1)
        shown = found[: limits.DIAGNOSTICS_PER_FILE]
        messages = [self.problem(problem) for problem in as_problems(source, shown)]
        if len(found) > len(shown):
            note = f"only the first {len(shown)} diagnostics are shown"
            messages.append(f"{printable(source.path)}: note: {note}")
            found = found if _count_errors(found) else scanned.diagnostics()
        return messages, min(_count_errors(found), len(shown))


def as_problems(source: Source, diagnostics: Iterable[Diagnostic]) -> list[Problem]:
    return [Problem(source.at(d.start, d.end), d.message, None, d.severity) for d in diagnostics]


def _count_errors(diagnostics: list[Diagnostic]) -> int:
    return sum(diagnostic.severity == "error" for diagnostic in diagnostics)


def _wants_colour() -> bool:
    if os.environ.get("NO_COLOR") or not (sys.stdout.isatty() or os.environ.get("FORCE_COLOR")):
        return False
    from rich.console import Console

    console = Console()
    return console.color_system is not None and not console.legacy_windows


@cache
def _codes(style: str) -> tuple[str, str]:
    from rich.style import Style

    on, _, off = Style.parse(style).render("|").partition("|")
    return on, off
