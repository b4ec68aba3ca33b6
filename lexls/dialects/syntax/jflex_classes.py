"""The character classes of JFlex, and of JLex, where they neither nest nor have operators."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, CharSet
from lexls.dialects.syntax.jflex_properties import CLASS_NAMES
from lexls.dialects.syntax.pattern_parser import character, span
from lexls.spec.patterns import Difference, NoneOf

if TYPE_CHECKING:
    from lexls.dialects.syntax.jflex_patterns import JLexPatterns

NAMED_CLASS = rf"\[:({'|'.join(CLASS_NAMES)}):\]"
_OPERATOR = r"(?:&&|--|~~)(?!\])"
_MOST_NODES = 100


class ClassReader:
    def __init__(self, parser: JLexPatterns, is_jflex: bool) -> None:
        self._parser = parser
        self._cursor = parser.cursor
        self._is_jflex = is_jflex

    def read(self) -> rx.Regex:
        """What follows an opening bracket, through the closing one."""
        negated = self._cursor.take(r"\^")
        with self._parser.nested():
            members = self._union()
            while self._at_operator():
                operator = self._cursor.expect(r"(..)(\^(?!\]))?", "an operator")
                operand = _negation(self._union()) if operator[2] else self._union()
                members = _combine(operator[1], members, operand)
                # `~~` uses each operand twice, so a chain of them doubles and doubles.
                if next(islice(members.walk(), _MOST_NODES, None), None):
                    raise self._parser.error("this class has too many operators")
        self._cursor.expect(r"\]", "`]`")
        return _negation(members) if negated else members

    def _union(self) -> rx.Regex:
        cursor, start = self._cursor, self._cursor.position
        ranges: list[tuple[int, int]] = []
        others: list[rx.Regex] = []
        while not cursor.sees(r"\]") and (cursor.position == start or not self._at_operator()):
            self._parser.count_item()
            if self._is_jflex and cursor.take(r"\|\|"):
                continue
            member = self._member()
            if isinstance(member, rx.Chars) and not member.spelling:
                ranges += member.set.ranges()
            else:
                others.append(member)
        plain = [rx.Chars(CharSet.from_ranges(ranges))] if ranges or not others else []
        return rx.choice(*plain, *others)

    def _at_operator(self) -> bool:
        return self._is_jflex and self._cursor.sees(_OPERATOR) is not None

    def _member(self) -> rx.Regex:
        cursor, parser = self._cursor, self._parser
        if self._is_jflex:
            # JFlex's own scanner drops the blanks before a predefined class: `[ \d]` is `\d`.
            cursor.take(rf"[ \t]{{1,80}}(?={NAMED_CLASS}|\\[dDsSwW]|\\[pP]\{{)")
            if not cursor.sees(NAMED_CLASS) and cursor.take(r"\["):
                return self.read()
        if named := parser.named_set():
            return named
        if cursor.sees(r'"(?:\\.|[^"\\\n]){0,200}+".{0,200}?\]') and cursor.take('"'):
            return rx.Chars(CharSet.of(map(chr, parser.quoted())))
        start, first = cursor.position, parser.characters()[0]
        if self._at_operator() or not cursor.take(r"-(?![\]\[])"):
            return character(first)
        last = parser.characters()[0]
        parser.note_range(start, first, last)
        return rx.Chars(span(first, last))


def _negation(members: rx.Regex) -> rx.Regex:
    if isinstance(members, rx.Chars):
        return NoneOf(members.set) if members.set else rx.Chars(ANY)
    return Difference((rx.Chars(ANY), members))


def _combine(operator: str, left: rx.Regex, right: rx.Regex) -> rx.Regex:
    if operator == "&&":
        return rx.Intersection((left, right))
    if operator == "--":
        return Difference((left, right))
    return Difference((rx.Choice((left, right)), rx.Intersection((left, right))))
