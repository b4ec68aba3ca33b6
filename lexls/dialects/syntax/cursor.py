"""A reading position in a source file."""

import re
import unicodedata
from functools import cache

from lexls.errors import Location, Source, SpecError, spec_error

LOOK_ALIKES = "\N{NO-BREAK SPACE}\u2018\u2019\u201c\u201d"


class Cursor:
    def __init__(self, source: Source, position: int = 0) -> None:
        self.source = source
        self.text = source.text
        self.position = position

    @property
    def at_end(self) -> bool:
        return self.position >= len(self.text)

    @property
    def next(self) -> str:
        """The next character, or nothing at the end."""
        return self.text[self.position : self.position + 1]

    def sees(self, pattern: str) -> re.Match[str] | None:
        return _compiled(pattern).match(self.text, self.position)

    def take(self, pattern: str) -> re.Match[str] | None:
        if found := self.sees(pattern):
            self.position = found.end()
        return found

    def expect(self, pattern: str, what: str) -> re.Match[str]:
        if found := self.take(pattern):
            return found
        raise self.unexpected(what)

    def through(self, closer: str, opener: int) -> Location:
        """The text up to the next `closer`, which is skipped. `opener` is blamed if none comes."""
        found = _compiled(closer).search(self.text, self.position)
        if not found:
            opened = self.since(opener)
            raise spec_error(opened, f"this `{opened.text.strip()}` is never closed")
        inside = self.source.at(self.position, found.start())
        self.position = found.end()
        return inside

    def rest_of_line(self) -> Location:
        start = self.position
        self.take(r".*")
        return self.since(start)

    def since(self, start: int) -> Location:
        return self.source.at(start, self.position)

    def span(self, found: re.Match[str], group: int = 0) -> Location:
        return self.source.at(*found.span(group))

    def unexpected(self, wanted: str) -> SpecError:
        message = f"expected {wanted}, but found {describe(self.next)}"
        return spec_error(self.source.at(self.position), message)


def describe(character: str) -> str:
    if character in ("", "\n"):
        return "the end of the line" if character else "the end of the file"
    if character.isascii() and character.isprintable():
        return f"`{character}`"
    return f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.MULTILINE)
