"""A position in a spec's text, with the small steps that all of its parsers share."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from lexls import effort, limits
from lexls.errors import Location, Problem, Source, SpecError, spec_error
from lexls.spec.model import Remark

NAME = re.compile(r"[^\W\d]\w*")
DOTTED_NAME = re.compile(rf"{NAME.pattern}(?:\.[\w-]+)*")
DEFINITION_NAME = re.compile(r"[^\W\d][\w-]*")
INTEGER = re.compile(r"-?[0-9]{1,9}(?![0-9])")
_BLANKS = re.compile(r"[ \t\f]*(?:#.*)?")
_SPACE = re.compile(r"(?:[ \t\f\n]|#.*)*+")
_HEX_ESCAPE = re.compile(r"x([0-9A-Fa-f]{2})|u\{([0-9A-Fa-f]{1,6})\}")
ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "v": "\v"}
_CURLY_QUOTES = "\u2018\u2019\u201a\u201c\u201d\u201e\u00ab\u00bb"
_BACK_REFERENCE_HINT = (
    "there are no back-references: write `push S with capture`, and end S by a rule with"
    " `%when text == delimiter`; a character's code is written like \\x1B"
)
_ANCHOR_HINTS = {
    "b": "the longest match wins, so a word needs no boundary; a backspace is \\x08",
    "B": "the longest match wins, so a word needs no boundary; to look ahead, write r / s",
    "A": "^ before a rule's pattern matches at the start of a line",
    **dict.fromkeys("zZ", "<<EOF>> matches the end of the text, and $ the end of a line"),
}


class Cursor:
    def __init__(self, source: Source) -> None:
        self.source, self.text = source, source.text
        self.at = 0
        self.remarks: list[Remark] = []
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
                raise self.error("this quote is never closed", hint, start)
            characters.append(self.character())
        return "".join(characters)

    def token_name(self, what: str = "a name") -> str:
        return self.string() if self.sees_string() else self.word(what, DOTTED_NAME).text

    def character(self) -> str:
        """One character, as itself or as an escape."""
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
            raise self.error("a backslash ends the line", "for a backslash, write \\\\", start)
        self.at += 1
        if letter in ESCAPES or not letter.isalnum():
            return ESCAPES.get(letter, letter)
        raise self.error(f"unknown escape \\{letter}", self._escape_hint(letter), start, self.at)

    def _escape_hint(self, letter: str) -> str:
        if letter in "uU":
            digits = re.compile(r"[0-9A-Fa-f]{1,8}").match(self.text, self.at)
            return f"write a code point in braces: \\u{{{digits[0] if digits else '1F600'}}}"
        if letter in "x0":
            return "write a character's code as two hex digits, like \\x1B"
        if letter in "kg" or letter.isdigit():
            return _BACK_REFERENCE_HINT
        if letter in _ANCHOR_HINTS:
            return _ANCHOR_HINTS[letter]
        if letter in "dwsDWSpP":
            return "a class such as this goes outside quotes"
        return f"for the letter, write {letter}; for a backslash, write \\\\"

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
            if character in _CURLY_QUOTES:
                hint = 'use straight quotes: "'
            elif not character.isprintable():
                hint = "it is invisible; delete it, or type a plain space"
        return self.error(f"expected {expected}, found {found}", hint)


def suggest(
    word: str, known: Iterable[str], otherwise: str, prefix: str = "", similarity: float = 0.6
) -> str:
    by_lower = {name.lower(): name for name in known}
    effort.spend(len(word[:100]) * sum(map(len, by_lower)))
    close = get_close_matches(word.lower()[:100], by_lower, n=1, cutoff=similarity)
    return f"did you mean `{prefix}{by_lower[close[0]]}`?" if close else otherwise
