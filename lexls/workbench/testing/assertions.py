"""Caret assertions: comments in an example that say what the line above must scan as."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple
from unicodedata import combining, east_asian_width

from lexls.errors import Location, Problem, Source
from lexls.fixes import suggest
from lexls.roles import ROLES, known_role

_LINE = re.compile(
    r"""(?P<indent>[ \t]*)
    (?: \#+ | //+ | --+ | ;+ | %+ | /\*+ | \(\*+ | \{- | <!-- | ::| ['"!\\] | (?i:rem)\b )
    [ \t]* (?P<marks> \^+(?:[ \t]+\^+)* | <- ) (?P<rest> [ \t].* )?""",
    re.VERBOSE,
)
_CLOSER = re.compile(r"(?:\*/|\*\)|-\}|-->)\Z")
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_CLAIM = re.compile(
    rf"""\s*+ (?P<negated> not\s++ )?
    (?: (?P<severity> error|warning ) \s++ (?P<message> {_QUOTED} )
      | (?P<role> (?!(?:as|in|not)\b) [A-Za-z][\w.-]*+ )?
        (?: \s*+ \bas \s++ (?P<name> {_QUOTED} | [^\s,"]+ ) )?
        (?: \s*+ \bin \s++ (?P<state> [^\s,]+ ) )?
    ) \s*+ (?: ,(?=.) | \Z )""",
    re.VERBOSE,
)
_FORMS = 'write ROLE, as NAME, in STATE or error "message", with `not` to deny one'
_TAB = 8


class Claim(NamedTuple):
    written: str
    negated: bool
    role: str | None
    name: str | None
    state: str | None
    severity: str | None
    message: str | None


class Assertion(NamedTuple):
    location: Location  # of the carets
    offsets: list[int]  # of the characters that they point at, in the example's `text`
    claims: list[Claim]


class Example:
    """A file with LF line ends, and its text without the assertion lines, which is what is scanned.

    So assertions work where a comment could not stand, and adding one changes no golden file.
    """

    def __init__(self, source: Source, has_assertions: bool = True) -> None:
        self.source = source
        self.assertions: list[Assertion] = []
        self.problems: list[Problem] = []
        self._starts: list[int] = [0]  # of the lines that are kept, in `text`
        self._origins: list[int] = []  # and in the file
        kept: list[str] = []
        origin = 0
        for line in re.findall(r".*\n|.+", source.text):
            found = _LINE.fullmatch(line.rstrip()) if has_assertions else None
            if not (found and self._read(found, origin, kept[-1] if kept else None)):
                kept.append(line)
                self._origins.append(origin)
                self._starts.append(self._starts[-1] + len(line))
            origin += len(line)
        self.text = "".join(kept)

    def at(self, start: int, end: int) -> Location:
        """The place in the file of a range of `text`."""
        line = bisect_right(self._starts, start, hi=len(self._origins)) - 1
        shift = self._origins[line] - self._starts[line] if self._origins else 0
        return self.source.at(start + shift, end + shift)

    def _read(self, found: re.Match[str], origin: int, above: str | None) -> bool:
        """Returns False for a comment that merely starts with a caret."""
        rest = _CLOSER.sub("", found["rest"] or "").strip()
        place = self.source.at(origin + found.start("marks"), origin + found.end("marks"))
        claims = _claims(rest)
        first, *more = rest.replace(",", " ").split() or [""]
        looks_like_one = known_role(first) or first in ("skip", "warning") or (first and not more)
        if claims is None and not looks_like_one:
            return False
        if claims is None:
            self.problems.append(Problem(place, "this assertion cannot be read", _FORMS))
        elif unknown := [c.role for c in claims if c.role and not known_role(c.role)]:
            hint = suggest(unknown[0], ROLES, _FORMS)
            self.problems.append(Problem(place, f"unknown role {unknown[0]}", hint))
        elif above is None:
            self.problems.append(Problem(place, "this assertion has no line above it"))
        else:
            self._add(found, place, above, claims)
        return True

    def _add(self, found: re.Match[str], place: Location, above: str, claims: list[Claim]) -> None:
        cells = list(_cells(found.string[: found.end("marks")]))
        marked = [cell for cell, index in enumerate(cells) if found.string[index] == "^"]
        under = list(_cells(above))
        marked = marked or [cells.index(found.end("indent"))]
        if marked[-1] >= len(under):
            self.problems.append(Problem(place, "this points past the end of the line above"))
        else:
            offsets = dict.fromkeys(self._starts[-2] + under[cell] for cell in marked)
            self.assertions.append(Assertion(place, list(offsets), claims))


def _claims(text: str) -> list[Claim] | None:
    claims, position = [], 0
    while position < len(text):
        found = _CLAIM.match(text, position)
        if not found or not any(found.group("role", "name", "state", "severity")):
            return None
        role = "whitespace" if found["role"] == "skip" else found["role"]
        name, message = (value and _unquoted(value) for value in found.group("name", "message"))
        written, negated = found[0].strip(" \t,"), bool(found["negated"])
        state, severity = found.group("state", "severity")
        claims.append(Claim(written, negated, role, name, state, severity, message))
        position = found.end()
    return claims or None


def _unquoted(text: str) -> str:
    return re.sub(r'\\(["\\])', r"\1", text[1:-1]) if text.startswith('"') else text


def _cells(line: str) -> Iterator[int]:
    """For each column of a line as an editor shows it, the index of the character there."""
    column = 0
    for index, character in enumerate(line):
        if character == "\t":
            width = _TAB - column % _TAB
        else:
            width = 0 if combining(character) else 1 + (east_asian_width(character) in "WF")
        yield from [index] * width
        column += width
