"""Parses the syntax of Rust's regex crate."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from lexls import effort, limits
from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.dialects.rust.assertions import Assertion
from lexls.dialects.rust.classes import ANY_CASE, ClassParser, in_any_case
from lexls.dialects.rust.literals import Literal
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.pattern_parser import character
from lexls.dialects.syntax.utf8 import Decoder, byte
from lexls.errors import Location, Source, SpecError, spec_error
from lexls.fixes import suggest

_COUNT = r"\{\s*+([0-9]{1,9})\s*+(,\s*+([0-9]{1,9})?\s*+)?\}"
_ASSERTION = r"[$^]|\\(?:b\{(?:start|end)(?:-half)?\}|[AzbB<>])"
_FLAGS = r"\?([imsuxRU]*)(?:-([imsuxRU]+))?([:)])"
_WORK_PER_ITEM = 150


@dataclass
class Parsed:
    """A regex, with the places of what one tool or the other does not honour."""

    pattern: rx.Regex = rx.EMPTY  # a class has its `spelling`, and a literal has none
    lazy_repeats: list[Location] = field(default_factory=list)
    named_groups: list[Location] = field(default_factory=list)
    subpatterns: set[str] = field(default_factory=set)
    has_bytes: bool = False


def parse_regex(
    literal: Literal, case: str = "", subpatterns: Mapping[str, Literal] | None = None
) -> Parsed:
    """`case` is `ANY_CASE`, `ASCII_CASE` or nothing. Raises SpecError."""
    effort.blame(literal.location)
    parsed = Parsed()
    parsed.pattern = _Parser(literal, frozenset(case), 0, subpatterns or {}, parsed).whole()
    if parsed.has_bytes:
        parsed.pattern = Decoder({}).decode(parsed.pattern)
    return parsed


def fixed_text(literal: Literal, case: str = "") -> rx.Regex:
    effort.blame(literal.location)
    codes = (byte(ord(c)) if literal.is_bytes else ord(c) for c in literal.text)
    items = [character(code) for code in codes]
    if case:
        is_unicode = case == ANY_CASE and not literal.is_bytes
        items = [rx.Chars(in_any_case(item.set, is_unicode)) for item in items]
    return Decoder({}).decode(rx.concat(*items)) if literal.is_bytes else rx.concat(*items)


class _Parser(ClassParser):
    def __init__(
        self,
        literal: Literal,
        flags: frozenset[str],
        depth: int,
        subpatterns: Mapping[str, Literal],
        parsed: Parsed,
    ) -> None:
        flags = flags - {"u"} if literal.is_bytes else flags | {"u"}
        super().__init__(Cursor(Source("", literal.text)), flags, depth)
        self._literal, self._subpatterns, self._parsed = literal, subpatterns, parsed

    def whole(self) -> rx.Regex:
        try:
            pattern = self._choice()
            if not self.cursor.at_end:
                raise self.error("this `)` closes nothing", "for the character, write `\\)`")
        except SpecError as error:
            problems = (p._replace(location=self._in_file(p.location)) for p in error.problems)
            raise SpecError(problems) from None
        self._parsed.has_bytes |= self.has_bytes
        return pattern

    def _in_file(self, place: Location) -> Location:
        is_own = place.source is self.cursor.source
        return self._literal.place_of(place.start, place.end) if is_own else place

    def _choice(self) -> rx.Regex:
        options = [self._sequence()]
        while self.cursor.take(r"\|"):
            options.append(self._sequence())
        return rx.choice(*options)

    def _sequence(self) -> rx.Regex:
        items = []
        self.skip_blanks()
        while self.cursor.next not in ("", "|", ")"):
            effort.spend(_WORK_PER_ITEM)
            if (atom := self._atom()) is not None:
                items.append(self._repeated(atom))
            self.skip_blanks()
        return rx.concat(*items)

    def _repeated(self, item: rx.Regex) -> rx.Regex:
        self.skip_blanks()
        start = self.cursor.position
        if self.cursor.next not in ("*", "+", "?", "{"):
            return item
        least, most = self._bounds()
        if bool(self.cursor.take(r"\?")) != ("U" in self.flags):
            self._parsed.lazy_repeats.append(self._in_file(self.cursor.since(start)))
        with self.nested():
            return self._repeated(rx.Repeat(item, least, most))

    def _bounds(self) -> tuple[int, int | None]:
        start = self.cursor.position
        if sign := self.cursor.take(r"[*+?]"):
            return rx.REPEATS[sign[0]]
        if not (count := self.cursor.take(_COUNT)):
            raise self.error("this `{` starts no count", "for the character, write `\\{`")
        least = int(count[1])
        most = int(count[3]) if count[3] else None if count[2] else least
        if max(least, most or 0) > limits.REPETITION:
            raise self.error(f"a count may be at most {limits.REPETITION:,}", "use * or +", start)
        if most is not None and most < least:
            raise self.error("these counts are in the wrong order", start=start)
        return least, most

    def _atom(self) -> rx.Regex | None:
        """None for `(?i)` and the like."""
        start, first = self.cursor.position, self.cursor.next
        if first in "*+?{":
            hint = f"for the character, write `\\{first}`"
            raise self.error(f"`{first}` has nothing to repeat", hint)
        if first == "(":
            return self._group()
        if sign := self.cursor.take(_ASSERTION):
            return Assertion(sign[0], self.flags, self._in_file(self.cursor.since(start)))
        if (members := self._class()) is not None:
            return rx.Chars(members, self.cursor.since(start).text)
        code = self.character()
        if self._literal.is_bytes and ord(first) > 0x7F:
            code, self.has_bytes = byte(code), True
        return rx.Chars(self.folded(character(code).set))

    def _class(self) -> CharSet | None:
        if self.cursor.take(r"\."):
            breaks = "" if "s" in self.flags else "\r\n" if "R" in self.flags else "\n"
            return self.negated(CharSet.of(breaks))
        return self.bracketed() if self.cursor.next == "[" else self.named_class()

    def _group(self) -> rx.Regex | None:
        start, outer = self.cursor.position, self.flags
        self.cursor.position += 1
        self.skip_blanks()
        if name := self.cursor.take(r"\?&(\w+)\)"):
            return self._subpattern(name[1], start)
        if self.cursor.take(r"\?<?[=!]"):
            raise self.error("the regex crate has no look-around", start=start)
        if self.cursor.take(r"\?P?<[^\W\d][\w.\[\]]*>"):
            self._parsed.named_groups.append(self._in_file(self.cursor.since(start)))
        elif self.cursor.next == "?":
            flags = self.cursor.take(_FLAGS)
            if not flags or flags[0] == "?)":
                raise self.error("expected flags from `imsuxRU`, and then `:` or `)`")
            self.flags = outer.union(flags[1]).difference(flags[2] or "")
            if flags[3] == ")":
                return None
        with self.nested():
            body = self._choice()
        self.flags = outer
        if not self.cursor.take(r"\)"):
            hint = "for the character, write `\\(`"
            raise spec_error(self.cursor.source.at(start), "this `(` is never closed", hint)
        return body

    def _subpattern(self, name: str, start: int) -> rx.Regex:
        """logos pastes its text in, so it takes on the flags of the place."""
        if name not in self._subpatterns:
            usage = f'logos declares one first, by #[logos(subpattern {name} = r"...")]'
            hint = suggest(name, self._subpatterns, usage)
            raise self.error(f"there is no subpattern `{name}`", hint, start)
        self._parsed.subpatterns.add(name)
        effort.spend(20 * len(self._subpatterns))
        others = {key: each for key, each in self._subpatterns.items() if key != name}
        with self.nested():
            literal = self._subpatterns[name]
            return _Parser(literal, self.flags, self.depth, others, self._parsed).whole()
