"""A position in a spec's text, with the small steps that all of its parsers share."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from lexls import effort, limits
from lexls.errors import Hint, Location, Problem, Source, SpecError, spec_error
from lexls.fixes import change
from lexls.spec.model import Extent, Remark
from lexls.spec.native import hints

DEFINITION, STATE, VARIABLE, CAPTURE = "definition", "state", "variable", "capture"
NAME = re.compile(r"[^\W\d]\w*")
DOTTED_NAME = re.compile(rf"{NAME.pattern}(?:\.[\w-]+)*")
DEFINITION_NAME = re.compile(r"[^\W\d][\w-]*")
INTEGER = re.compile(r"-?[0-9]{1,9}(?![0-9])")
QUOTED = r"""\\.|"(?:\\.|[^"\\\n])*+"?|'(?:\\.|[^'\\\n])*+'?|\[(?:\\.|[^\]\\\n])*+\]?"""
_BLANKS = re.compile(r"[ \t\f]*(?:#.*)?")
_SPACE = re.compile(r"(?:[ \t\f\n]|#.*)*+")
_HEX_ESCAPE = re.compile(r"x([0-9A-Fa-f]{2})|u\{([0-9A-Fa-f]{1,6})\}")
ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "v": "\v"}


class Mention(NamedTuple):
    """A name in a spec, with the kinds of thing that it can be there, in the order of trying."""

    location: Location
    kinds: tuple[str, ...]
    declares: bool = False


class Cursor:
    def __init__(self, source: Source) -> None:
        self.source, self.text = source, source.text
        self.at = 0
        self.remarks: list[Remark] = []
        self.mentions: list[Mention] = []
        self.extents: dict[Location, Extent] = {}
        self._depth = 0

    def peek(self) -> str:
        return self.text[self.at : self.at + 1]

    def sees(self, expected: str | re.Pattern[str]) -> bool:
        if isinstance(expected, str):
            return self.text.startswith(expected, self.at)
        return expected.match(self.text, self.at) is not None

    def take(self, expected: str) -> bool:
        if found := self.sees(expected):
            self.at += len(expected)
        return found

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.at):
            self.at = found.end()
        return found

    def skip_blanks(self) -> None:
        """Skip blanks and a comment, but stay on the line."""
        self.match(_BLANKS)

    def skip_space(self) -> None:
        self.match(_SPACE)

    def skip_line(self) -> None:
        end = self.text.find("\n", self.at)
        self.at = len(self.text) if end < 0 else end + 1

    def at_line_end(self) -> bool:
        self.skip_blanks()
        return self.peek() in ("\n", "")

    def take_symbol(self, symbol: str) -> bool:
        self.skip_blanks()
        return self.take(symbol)

    def take_word(self, word: str) -> bool:
        self.skip_blanks()
        found = NAME.match(self.text, self.at)
        return found is not None and found[0] == word and self.take(word)

    def expect(self, symbol: str, hint: str | None = None) -> None:
        if not self.take_symbol(symbol):
            raise self.unexpected(f"`{symbol}`", hint)

    def word(self, what: str, pattern: re.Pattern[str] = NAME, hint: str | None = None) -> Location:
        effort.spend(100)
        self.skip_blanks()
        start = self.at
        if not self.match(pattern):
            raise self.unexpected(what, hint)
        return self.since(start)

    def mention(self, name: Location, *kinds: str, declares: bool = False) -> Location:
        self.mentions.append(Mention(name, kinds, declares))
        return name

    def sees_string(self) -> bool:
        self.skip_blanks()
        return self.peek() in ('"', "'")

    def string(self, what: str = "text in quotes") -> str:
        if not self.sees_string():
            raise self.unexpected(what)
        start, quote = self.at, self.peek()
        self.at += 1
        characters = []
        while not self.take(quote):
            if self.peek() in ("\n", ""):
                hint = f"close it on this line; for the character {quote} itself, write \\{quote}"
                hint = hints.unclosed(self.source.at(start), quote, f"\\{quote}", hint)
                raise self.error("this quote is never closed", hint, start)
            characters.append(self.character())
        return "".join(characters)

    def token_name(self, what: str = "a name") -> str:
        return self.string() if self.sees_string() else self.word(what, DOTTED_NAME).text

    def character(self, is_bare: bool = False) -> str:
        """One character, as itself or as an escape. It is bare outside quotes and classes."""
        effort.spend(30)
        start, character = self.at, self.peek()
        self.at += 1
        if character != "\\":
            return character
        if found := self.match(_HEX_ESCAPE):
            code_point = int(found[1] or found[2], 16)
            if code_point > 0x10FFFF:
                raise self.error("Unicode ends at \\u{10FFFF}", None, start, self.at)
            return chr(code_point)
        letter = self.peek()
        if letter in ("\n", ""):
            doubled = Hint("for a backslash, write \\\\", change(self.since(start), "\\\\"))
            raise self.error("a backslash ends the line", doubled, start)
        self.at += 1
        if letter in ESCAPES or not letter.isalnum():
            return ESCAPES.get(letter, letter)
        hint = hints.unknown_escape(self.since(start), is_bare)
        raise self.error(f"unknown escape \\{letter}", hint, start, self.at)

    @contextmanager
    def nested(self) -> Iterator[None]:
        if self._depth >= limits.NESTING:
            raise self.error(f"this nests more than {limits.NESTING} deep")
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1

    def since(self, start: int) -> Location:
        return self.source.at(start, self.at)

    def end_of_last_item(self) -> int:
        """Where the blanks before the cursor start."""
        end = self.at
        while end and self.text[end - 1] in " \t\f":
            end -= 1
        return end

    def remark(self, name: str, start: int, message: str, hint: str) -> None:
        self.remarks.append(Remark(name, Problem(self.since(start), message, hint, "warning")))

    def error(
        self,
        message: str,
        hint: str | None = None,
        start: int | None = None,
        end: int | None = None,
    ) -> SpecError:
        return spec_error(self.source.at(self.at if start is None else start, end), message, hint)

    def unexpected(self, expected: str, hint: str | None = None) -> SpecError:
        character = self.peek()
        if character in ("\n", ""):
            found = "the end of the line" if character else "the end of the file"
        elif word := NAME.match(self.text, self.at):
            return self.error(f"expected {expected}, found `{word[0]}`", hint, self.at, word.end())
        elif " " <= character <= "~":
            found = f"`{character}`"
        else:
            found = f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()
            hint = hints.pasted(self.source.at(self.at)) or hint
        return self.error(f"expected {expected}, found {found}", hint)
