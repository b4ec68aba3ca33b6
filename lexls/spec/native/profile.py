"""Parses the directives that only tell hosts something: marks, first lines and styles."""

import re
from collections.abc import Callable

from lexls import profile
from lexls.fixes import suggest
from lexls.profile import Fact
from lexls.roles import LIKE, LSP_MODIFIERS, LSP_TYPES, Style
from lexls.spec.native.actions import ActionParser
from lexls.spec.native.cursor import Cursor

_LONGEST_TEXT = 100
HOSTS = tuple(column for column in Style._fields if column != "terminal")
_COLUMN = re.compile(r"[a-z-]+(?=[ \t]*[\"'])")
_DOTTED = re.compile(r"[A-Za-z][\w-]*(\.[\w-]+)*", re.ASCII)
_TOKEN_TYPE = re.compile(r"[A-Z]\w*(\.[A-Z]\w*)*", re.ASCII)


class ProfileParser:
    def __init__(self, cursor: Cursor, facts: list[Fact]) -> None:
        self._cursor, self._facts = cursor, facts
        self.directives: dict[str, Callable[[], None]] = {
            profile.FIRST_LINE: self._first_lines,
            profile.COMMENT: lambda: self._marks(profile.COMMENT, self._comment),
            profile.BRACKETS: lambda: self._marks(profile.BRACKETS, self._brackets),
            profile.QUOTES: lambda: self._marks(profile.QUOTES, lambda: (self._mark(),) * 2),
            profile.STYLE: self._style,
        }

    def _first_lines(self) -> None:
        cursor, globs = self._cursor, list[str]()
        while not globs or cursor.take_symbol(",") or not cursor.at_line_end():
            globs.append(self._text('a glob in quotes, like "#!sh"'))
        self._facts += (Fact(profile.FIRST_LINE, glob) for glob in globs)

    def _marks(self, topic: str, read_pair: Callable[[], tuple[str, str]]) -> None:
        cursor = self._cursor
        if cursor.take_word("none"):
            self._facts.append(Fact(topic))
            return
        self._facts.append(Fact(topic, *read_pair()))
        while cursor.take_symbol(",") or (topic != profile.COMMENT and not cursor.at_line_end()):
            self._facts.append(Fact(topic, *read_pair()))

    def _comment(self) -> tuple[str, str]:
        return self._mark(), self._mark() if self._cursor.sees_string() else ""

    def _brackets(self) -> tuple[str, str]:
        opener = self._mark()
        return opener, self._text(f'what closes {opener}, in quotes, as in %brackets "(" ")"')

    def _mark(self) -> str:
        return self._text("a mark in quotes, or `none`")

    def _text(self, what: str) -> str:
        cursor = self._cursor
        cursor.skip_blanks()
        start, text = cursor.at, cursor.string(what)
        if not (text.strip() and text.isprintable() and len(text) <= _LONGEST_TEXT):
            message = f"this must be 1 to {_LONGEST_TEXT} visible characters on one line"
            raise cursor.error(message, None, start, cursor.at)
        return text

    def _style(self) -> None:
        cursor, actions = self._cursor, ActionParser(self._cursor)
        role = actions.role(is_own=True)
        cursor.expect("=", 'write %style string.date = constant, textmate "constant.other.date"')
        while True:
            cursor.skip_blanks()
            column = self._column() if cursor.sees(_COLUMN) else LIKE
            value = actions.role() if column == LIKE else self._name_in(column)
            self._facts.append(Fact(profile.STYLE, role, column, value))
            if not cursor.take_symbol(","):
                return
            cursor.skip_space()

    def _column(self) -> str:
        cursor = self._cursor
        word = cursor.word("a host", _COLUMN)
        if word.text not in HOSTS:
            hint = suggest(word.text, HOSTS, "the hosts are " + ", ".join(HOSTS), word)
            raise cursor.error(f"unknown host `{word.text}`", hint, word.start, word.end)
        return word.text

    def _name_in(self, column: str) -> str:
        cursor = self._cursor
        cursor.skip_blanks()
        start, name = cursor.at, self._text("a name in quotes")
        first, *modifiers = name.split(".")
        if column == "pygments" and not _TOKEN_TYPE.fullmatch(name):
            hint = "write a token type like Name.Tag"
        elif column == "lsp" and first not in LSP_TYPES:
            hint = "start with one of " + ", ".join(LSP_TYPES)
        elif column == "lsp" and not set(modifiers) <= set(LSP_MODIFIERS):
            hint = "the modifiers are " + ", ".join(LSP_MODIFIERS)
        elif not _DOTTED.fullmatch(name):
            hint = "write words with dots between them"
        else:
            return name.removeprefix("Token.") if column == "pygments" else name
        raise cursor.error(f"{column} has no such name", hint, start, cursor.at)
