"""Golden token files, which users keep in version control for good.

An entry holds nothing that an unrelated change would move: no position, rule line or state, and
no message that lexls worded. Files are compared as entries, so their layout does not count.
"""

import json
import re
from collections.abc import Iterable
from typing import NamedTuple

from lexls.errors import Problem, Source
from lexls.machine.tables import FIXED_REPORTS, Tables
from lexls.scanner.diagnostics import Diagnostic
from lexls.scanner.tokens import Token

SUFFIX = ".tokens"
VERSION = 1
HEADER = re.compile(r"\s*lexls tokens ([0-9]{1,9})[ \t]*(?:\n|\Z)")
_STRING = r'"(?:[^"\\]|\\.)*+"'
_BARE = r"[A-Za-z_][\w.]*"
_ENTRY = re.compile(
    rf"(?P<kind>!error|!warning|[^\s\"!]+)\s+(?P<text>{_STRING})"
    rf"(?:\s+(?:as\s+)?(?P<detail>{_STRING}|{_BARE}))?"
)
_KIND_WIDTH = 14


class GoldenError(Exception):
    def __init__(self, problem: Problem, is_newer: bool = False) -> None:
        super().__init__(problem.message)
        self.problem, self.is_newer = problem, is_newer


class GoldenEntry(NamedTuple):
    kind: str  # a role, or `!error` or `!warning`
    text: str
    detail: str | None  # a token's name, or a diagnostic's message

    def __str__(self) -> str:
        line = f"{self.kind:<{_KIND_WIDTH}} {_string(self.text)}"
        if self.detail is None:
            return line
        if self.kind.startswith("!"):
            return f"{line} {_string(self.detail)}"
        is_bare = re.fullmatch(_BARE, self.detail, re.ASCII)
        return f"{line} as {self.detail if is_bare else _string(self.detail)}"


class Placed(NamedTuple):
    entry: GoldenEntry
    start: int
    end: int


def entries_of(
    text: str, tokens: Iterable[Token], diagnostics: Iterable[Diagnostic], tables: Tables
) -> list[Placed]:
    """The tokens but for nameless whitespace, each followed by the diagnostics that start on it."""
    shown = (token for token in tokens if token.name or token.role != "whitespace")
    placed = [Placed(GoldenEntry(t.role, t.text, t.name), t.start, t.end) for t in shown]
    templates = {tables.strings[form.message] for form in tables.reports[FIXED_REPORTS:]}
    for start, end, severity, message, _ in diagnostics:
        is_own = any(_fits(template, message) for template in templates)
        entry = GoldenEntry(f"!{severity}", text[start:end], message if is_own else None)
        placed.append(Placed(entry, start, end))
    return sorted(placed, key=lambda each: each.start)


def write_golden(text: str, placed: Iterable[Placed]) -> str:
    """The entries of each line of `text` make a paragraph."""
    lines, previous = [f"lexls tokens {VERSION}"], 0
    for entry, start, _ in placed:
        if len(lines) == 1 or text.find("\n", previous, start) >= 0:
            lines.append("")
        previous = start
        lines.append(str(entry))
    return "\n".join(lines) + "\n"


def read_golden(source: Source) -> list[GoldenEntry]:
    """`source` has LF line ends and starts with the header. Raises GoldenError."""
    header = HEADER.match(source.text)
    assert header, "the caller tells a golden file from another by its header"
    if int(header[1]) != VERSION:
        message = f"this golden file has version {header[1]}, and this lexls reads {VERSION}"
        raise GoldenError(Problem(source.at(*header.span(1)), message, "upgrade lexls"), True)
    entries = []
    for line in re.compile(r"\S.*").finditer(source.text, header.end()):
        try:
            entries.append(_entry(line[0].rstrip()))
        except ValueError:
            place, hint = source.at(*line.span()), "mend it, or write it anew with --update"
            raise GoldenError(Problem(place, "this is no entry of a golden file", hint)) from None
    return entries


def _entry(line: str) -> GoldenEntry:
    if not (found := _ENTRY.fullmatch(line)):
        raise ValueError(line)
    detail = found["detail"]
    detail = json.loads(detail) if detail and detail.startswith('"') else detail
    return GoldenEntry(found["kind"], json.loads(found["text"]), detail)


def _string(text: str) -> str:
    """A JSON string in which all that is not visible is escaped."""
    written = json.dumps(text, ensure_ascii=False)
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in written)


def _fits(template: str, message: str) -> bool:
    """Whether filling in `template` can give `message`."""
    first, *rest = re.split(r"\{text\}|\{opener\}", template)
    if not rest or not message.startswith(first):
        return message == template
    position = len(first)
    for part in rest[:-1]:
        if (position := message.find(part, position)) < 0:
            return False
        position += len(part)
    return message[position:].endswith(rest[-1])
