"""flex's pattern syntax. A pattern ends at the first blank outside quotes and classes."""

import re
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import NamedTuple

from lexls import limits
from lexls.automata import regex as rx
from lexls.automata.charset import ANY, NEWLINE
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.flex_classes import read_character, read_class
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.dialects.syntax.pattern_parser import COUNTS, SIGNS, PatternParser, character
from lexls.errors import spec_error
from lexls.fixes import suggest
from lexls.spec.patterns import DOT, Caseless, Reference

NAME = r"[A-Za-z_][A-Za-z0-9_-]*"
_USE = rf"\{{({NAME})\}}"
_END = r"[ \t]|$"
_FLAGS = r"(?i:\?([isx]*)(?:-([isx]*))?:)"
_UP_TO_SLASH = r'(?:"(?:\\.|[^"\\\n])*+"|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^]\n])*+\]|\\.|[^\s/"[])*+/'
_ANCHORED = re.compile(rf"\^|.*\$[ \t]*(?:$|(?<=[ \t])/\*)|{_UP_TO_SLASH}")


@dataclass
class FlexHeader:
    """What the first section says about patterns."""

    definitions: dict[str, re.Match[str]] = field(default_factory=dict)  # groups: name, text
    anchored: set[str] = field(default_factory=set)  # those that have `^`, `$` or `/`
    lex_compat: bool = False
    posix_compat: bool = False

    def define(self, line: re.Match[str]) -> None:
        self.definitions[line[1]] = line
        if _ANCHORED.match(line[2]):
            self.anchored.add(line[1])


class Anchored(NamedTuple):
    pattern: rx.Regex
    at_line_start: bool = False
    context: rx.Regex | None = None


class _Paste(NamedTuple):
    name: str
    outer: Cursor  # just after the `{name}`
    is_grouped: bool


class FlexPatterns(PatternParser):
    """Reads on in the text of each definition that may mean something else in its place."""

    def __init__(
        self,
        cursor: Cursor,
        file: LexerFile,
        header: FlexHeader,
        in_definition: bool = False,
        pastes: bool = True,
    ) -> None:
        super().__init__(cursor, file)
        self.pasted: set[str] = set()
        self._header = header
        self._in_definition = in_definition
        self._pastes = pastes
        self._open: list[_Paste] = []
        self._in_context = False
        self._flags = self._usual_flags = frozenset("i" if file.caseless else "")
        if header.lex_compat or header.posix_compat:
            self.repeat_operator = SIGNS

    def anchored(self) -> Anchored:
        self.skip_blanks()
        at_line_start = self.cursor.take(r"\^") is not None
        pattern = self._enclosed() if self._in_definition else self.choice()
        self._in_context = self.cursor.take("/") is not None
        context = self.choice() if self._in_context else None
        if self.cursor.take(r"\$"):
            context = rx.concat(*filter(None, (context, rx.Chars(NEWLINE))))
            self.skip_blanks()
        if not self.cursor.sees(_END):
            raise self.cursor.unexpected("the end of the pattern")
        return Anchored(pattern, at_line_start, context)

    def skip_blanks(self) -> None:
        while True:
            self.cursor.take(r"(?:\(\?#[^)]*\)?)*")
            if "x" in self._flags:
                blank = r"[ \t]" if self._open or self._in_definition else r"\s"
                self.cursor.take(rf"(?:{blank}+|/\*[\s\S]*?(?:\*/|\Z)|\(\?#[^)]*\)?)*")
            if self._open and not self._open[-1].is_grouped and self.cursor.sees(_END):
                self.cursor = self._open.pop().outer
            elif (use := self.cursor.sees(_USE)) and self._needs_no_parentheses(use):
                self._paste(use, is_grouped=False)
            else:
                return

    def _needs_no_parentheses(self, use: re.Match[str]) -> bool:
        ends_context = self._in_context and "x" not in self._flags and self._ends_at(use.end())
        is_bare = self._header.lex_compat or use[1] in self._header.anchored or ends_context
        return self._pastes and is_bare

    def _ends_at(self, position: int) -> bool:
        """Whether a blank follows, once the definitions are pasted in."""
        if self._open and (self._in_definition or any(p.is_grouped for p in self._open)):
            return False
        places = [Cursor(self.cursor.source, position), *(paste.outer for paste in self._open)]
        return all(place.sees(_END) for place in places)

    def _paste(self, use: re.Match[str], is_grouped: bool) -> None:
        text, names = self._definition(use), [paste.name for paste in self._open]
        if use[1] in names:
            cycle = " -> ".join([*names[names.index(use[1]) :], use[1]])
            raise spec_error(self.cursor.span(use, 1), f"{use[0]} uses itself: {cycle}")
        if len(names) == limits.NESTING:
            raise self.too_deep()
        self.cursor.position = use.end()
        self.count_item()
        self.pasted.add(use[1])
        self._open.append(_Paste(use[1], self.cursor, is_grouped))
        self.cursor = text

    def _definition(self, use: re.Match[str]) -> Cursor:
        if use[1] not in (written := self._header.definitions):
            place = self.cursor.span(use, 1)
            hint = suggest(use[1], written, "define it before %%", place)
            raise spec_error(place, f"{use[0]} is not defined", hint)
        return Cursor(self.cursor.source, written[use[1]].start(2))

    def ends_sequence(self) -> bool:
        if self.cursor.next == "$":
            return self._ends_at(self.cursor.position + 1)
        return self.cursor.sees(r"[ \t\n/]|\{[0-9]") is not None

    def sequence(self) -> rx.Regex:
        """In lex and POSIX, a count repeats all that stands before it."""
        pattern = super().sequence()
        with ExitStack() as levels:
            while bounds := self.repeat_bounds(COUNTS):
                levels.enter_context(self.nested())
                self.skip_blanks()
                pattern = rx.concat(rx.Repeat(pattern, *bounds), *self.items())
        return pattern

    def atom(self) -> rx.Regex:
        cursor = self.cursor
        if flags := cursor.take(rf"\({_FLAGS}"):
            return self._with_flags(flags, self.group)
        if cursor.take(r"\("):
            return self.group()
        if cursor.take('"'):
            return self._quoted()
        if cursor.sees(r"\["):
            return read_class(self, caseless="i" in self._flags)
        if cursor.take(r"\."):
            return rx.Chars(ANY) if "s" in self._flags else DOT
        if use := cursor.take(_USE):
            return self._use(use)
        if cursor.take(r"\{"):
            cursor.expect(NAME, "the name of a definition")
            raise cursor.unexpected("`}`")
        self.note_look_alike()
        return character(read_character(self))

    def _use(self, use: re.Match[str]) -> rx.Regex:
        if self._flags == self._usual_flags or not self._pastes:
            self._definition(use)
            return Reference(use[1], self.cursor.span(use, 1))
        self._paste(use, is_grouped=True)
        with self.nested():
            body = self._enclosed()
        self.cursor.expect(_END, "the end of the definition")
        self.cursor = self._open.pop().outer
        return body

    def _enclosed(self) -> rx.Regex:
        """A definition is pasted in parentheses, which make a group with flags of `?i:word`."""
        flags = self.cursor.take(_FLAGS)
        return self._with_flags(flags, self.choice) if flags else self.choice()

    def _with_flags(self, flags: re.Match[str], read: Callable[[], rx.Regex]) -> rx.Regex:
        on, off = flags[1].lower(), (flags[2] or "").lower()
        outer, self._flags = self._flags, self._flags.union(on).difference(off)
        body = read()
        self._flags = outer
        return Caseless(body, "i" not in off) if "i" in on + off else body

    def _quoted(self) -> rx.Regex:
        characters = []
        while not self.cursor.take('"'):
            characters.append(character(read_character(self)))
        return rx.concat(*characters)
