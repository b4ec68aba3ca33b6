"""Parses patterns. Loosest first: `|`, then `&&` and `--`, sequence, `~` `!`, repeats."""

import re
from typing import NamedTuple

from lexls import effort, limits
from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.errors import Hint, SpecError
from lexls.fixes import change, insert
from lexls.spec import patterns as nodes
from lexls.spec.native import hints
from lexls.spec.native.classes import bracket_class, class_escape
from lexls.spec.native.cursor import CAPTURE, DEFINITION, DEFINITION_NAME, NAME, Cursor

HEADER_LINE = re.compile(rf"%|{DEFINITION_NAME.pattern}[ \t]*=")
END_OF_FILE = re.compile(r"<<EOF>>", re.IGNORECASE)
_COUNT = re.compile(r"\{ *([0-9]+) *(?:(,) *([0-9]*) *)?\}")
_REFERENCE = re.compile(rf"\{{ *({DEFINITION_NAME.pattern}) *\}}")
_LONE_BRACE = re.compile(r"\{[^}\n]*->")
_GROUP = re.compile(rf"\((?:\?(?:(-?i)?:|<({NAME.pattern})>))?")
_ITEM_START = re.compile(r"""[\w"'\\\[.({~!]|<<EOF>>""", re.IGNORECASE)
_CR, _LF = rx.literal("\r"), rx.literal("\n")


class Anchored(NamedTuple):
    pattern: rx.Regex
    context: rx.Regex | None
    at_line_start: bool


class PatternParser:
    """Leaves the cursor at the end of the last item, before any space."""

    def __init__(self, cursor: Cursor, in_header: bool = False) -> None:
        self._cursor, self._in_header = cursor, in_header

    def anchored(self) -> Anchored:
        """A rule's whole pattern, with `^`, `/` and `$`."""
        at_line_start = self._take("^")
        pattern = self.pattern()
        context = [self.pattern()] if self._take("/") else []
        if self._take("$"):
            context.append(nodes.END_OF_LINE)
        return Anchored(pattern, rx.concat(*context) if context else None, at_line_start)

    def pattern(self, may_be_empty: bool = False) -> rx.Regex:
        options = [self._boolean(may_be_empty)]
        while self._take("|"):
            options.append(self._boolean(may_be_empty))
        return rx.choice(*options)

    def stray(self, expected: str) -> SpecError:
        """The error for whatever stands next, where a pattern has no place for it."""
        cursor = self._cursor
        start = cursor.at
        if not self._skip() or not cursor.peek():
            cursor.at = start
            cursor.skip_blanks()
            return cursor.unexpected(expected)
        character = cursor.peek()
        hint: str = hints.stray(cursor.source.at(cursor.at))
        if character in "^$/":
            words = f"`{character}` goes around a rule's whole pattern; {hint}"
            hint = Hint(words, *Hint.fixes_of(hint))
        elif cursor.sees("->"):
            hint = (
                "rules go after a line with %%" if self._in_header else "finish the pattern first"
            )
        return cursor.unexpected(expected, hint)

    def _skip(self) -> bool:
        """Move to the next item. False if that is on a line which starts something else."""
        cursor = self._cursor
        new_line = cursor.at_line_end()
        cursor.skip_space()
        return not (self._in_header and new_line and cursor.sees(HEADER_LINE))

    def _sees(self, expected: str | re.Pattern[str]) -> bool:
        """Move up to `expected` if it comes next, and otherwise stay."""
        start = self._cursor.at
        if self._skip() and self._cursor.sees(expected):
            return True
        self._cursor.at = start
        return False

    def _take(self, symbol: str) -> bool:
        return self._sees(symbol) and self._cursor.take(symbol)

    def _boolean(self, may_be_empty: bool) -> rx.Regex:
        effort.spend(50)
        wanted, unwanted = [self._sequence(may_be_empty)], []
        while True:
            if self._take("&&"):
                wanted.append(self._sequence(False))
            elif self._take("--"):
                unwanted.append(self._sequence(False))
            else:
                break
        pattern = rx.Intersection(tuple(wanted)) if wanted[1:] else wanted[0]
        return nodes.Difference((pattern, *unwanted)) if unwanted else pattern

    def _sequence(self, may_be_empty: bool) -> rx.Regex:
        items = []
        while self._sees(_ITEM_START):
            items.append(self._item())
        if not items and not may_be_empty:
            raise self.stray("a pattern")
        return _with_crlf_as_one(items)

    def _item(self) -> rx.Regex:
        effort.spend(150)
        cursor = self._cursor
        for symbol, node in (("~", nodes.UpTo), ("!", rx.Complement)):
            if cursor.take(symbol):
                if not self._sees(_ITEM_START):
                    raise self.stray(f"a pattern after `{symbol}`")
                with cursor.nested():
                    return node(self._item())
        start = cursor.at
        return self._repeated(self.atom(), start)

    def _repeated(self, item: rx.Regex, start: int) -> rx.Regex:
        cursor = self._cursor
        if cursor.text[cursor.at : cursor.at + 2] in ("*?", "+?"):
            hint = hints.lazy_repeat(cursor.since(start))
            cursor.remark("lazy-repeat", cursor.at, "this repeat is not lazy", hint)
        counts = next((counts for sign, counts in rx.REPEATS.items() if self._take(sign)), None)
        if counts is None and not self._sees(_COUNT):
            return item
        with cursor.nested():
            return self._repeated(rx.Repeat(item, *(counts or self._count())), start)

    def _count(self) -> tuple[int, int | None]:
        cursor, start = self._cursor, self._cursor.at
        found = cursor.match(_COUNT)
        assert found
        if any(len(n) > 9 or int(n) > limits.REPETITION for n in (found[1], found[3]) if n):
            message = f"a count may be at most {limits.REPETITION:,}"
            fix = change(cursor.since(start), "+" if found[1].strip("0") else "*")
            raise cursor.error(message, Hint("use * or +", fix), start, cursor.at)
        least = int(found[1])
        most = int(found[3]) if found[3] else None if found[2] else least
        if most is not None and most < least:
            meant = f"{{{most},{least}}}"
            hint = Hint(f"write {meant}", change(cursor.since(start), meant))
            raise cursor.error("this count runs backwards", hint, start, cursor.at)
        return least, most

    def atom(self) -> rx.Regex:
        cursor, start = self._cursor, self._cursor.at
        if cursor.sees_string():
            return _with_crlf_as_one([rx.literal(character) for character in cursor.string()])
        if cursor.sees("["):
            return bracket_class(cursor)
        if cursor.sees("("):
            return self._group()
        if cursor.sees("{"):
            return self._reference()
        if cursor.take("."):
            return nodes.DOT
        if cursor.match(END_OF_FILE):
            return nodes.END_OF_TEXT
        if (characters := class_escape(cursor)) is not None:
            return rx.Chars(characters, cursor.since(start).text)
        if not cursor.sees(_ITEM_START) or cursor.peek() in "~!":
            raise cursor.unexpected("a pattern")
        return rx.Chars(CharSet.of(cursor.character(is_bare=True)))

    def _reference(self) -> rx.Regex:
        cursor, start = self._cursor, self._cursor.at
        if found := cursor.match(_REFERENCE):
            cursor.mention(cursor.source.at(*found.span(1)), DEFINITION)
            return nodes.Reference(found[1], cursor.since(start))
        hint = 'write {name} for a definition, {2,5} after an item, or "{"; actions go after ->'
        if cursor.sees(_LONE_BRACE):
            hint = Hint(hint, change(cursor.source.at(start), '"{"'))
        raise cursor.error("this `{` starts neither a definition's name nor a count", hint)

    def _group(self) -> rx.Regex:
        cursor, start = self._cursor, self._cursor.at
        opener = cursor.match(_GROUP)
        assert opener
        if cursor.sees("?"):
            hint = "groups are (r), (?i: r) and (?<name> r); for lookahead, write r / s"
            if cursor.text.startswith(("?<=", "?<!"), cursor.at):
                hint = (
                    "nothing looks behind: let the rule before `begin` a state, or match both"
                    " parts and give a capture (?<name> r) a role of its own"
                )
            raise cursor.error("unknown kind of group", hint, start, start + 3)
        if opener[2]:
            cursor.mention(cursor.source.at(*opener.span(2)), CAPTURE, declares=True)
        with cursor.nested():
            body = self.pattern(may_be_empty=True)
        if not self._take(")"):
            end = cursor.at
            if self._skip() and cursor.peek() and not cursor.sees("->"):
                raise self.stray("`)`")
            cursor.at = end
            closing = [insert(cursor.source, end, ")")] * (end > start + 1)
            quoting = [change(cursor.source.at(start), '"("')] * (opener[0] == "(")
            hint = Hint('add `)`; for the character itself, write "("', *closing, *quoting)
            raise cursor.error("this `(` is never closed", hint, start)
        if opener[2]:
            return rx.Capture(body, opener[2])
        return nodes.Caseless(body, opener[1] == "i") if opener[1] else body


def _with_crlf_as_one(items: list[rx.Regex]) -> rx.Regex:
    r"""Patterns see every line break as `\n`, so `\r\n` would otherwise never match."""
    pairs = zip(items, [*items[1:], None], strict=False)
    return rx.concat(*(item for item, following in pairs if (item, following) != (_CR, _LF)))
