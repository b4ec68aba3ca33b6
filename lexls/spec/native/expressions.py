"""Parses conditions and values. Names are read as variables until `lexls.spec.names` knows."""

import re
from collections.abc import Callable

from lexls import limits
from lexls.automata.regex import literal
from lexls.errors import Hint, Location
from lexls.fixes import change
from lexls.spec import actions as act
from lexls.spec.native.cursor import CAPTURE, INTEGER, STATE, VARIABLE, Cursor
from lexls.spec.native.patterns import PatternParser

BUILT_IN: dict[str, act.Expression] = {
    "true": act.Constant(True),
    "false": act.Constant(False),
    "text": act.Text(),
    "state": act.Current("state"),
    "nesting": act.Current("nesting"),
    "delimiter": act.Current("delimiter"),
}
RESERVED = {*BUILT_IN, "len", "and", "or", "not", "is", "if", "else", "as", "at", "with"}
# These names are not reserved: only the bracket makes one a function.
_CALL = re.compile(r"(after|int|lower)[ \t]*\(")
_OR, _AND = re.compile(r"or\b"), re.compile(r"and\b")
_COMPARISON = re.compile(r"[=!<>]=|[<>]")
_SUM = re.compile(r"\+|-(?!>)")


class ExpressionParser:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._operands = 0

    def expression(self) -> act.Expression:
        self._operands = 0
        return self._either()

    def _either(self) -> act.Expression:
        return self._chain(_OR, lambda: self._chain(_AND, self._negation))

    def _chain(
        self, sign: re.Pattern[str], operand: Callable[[], act.Expression]
    ) -> act.Expression:
        value = operand()
        while symbol := self._operator(sign):
            value = act.Binary(symbol, value, operand())
        return value

    def _operator(self, sign: re.Pattern[str]) -> str | None:
        self._cursor.skip_blanks()
        if found := self._cursor.match(sign):
            self._cursor.skip_space()
        return found[0] if found else None

    def _negation(self) -> act.Expression:
        if self._cursor.take_word("not"):
            with self._cursor.nested():
                return act.Not(self._negation())
        return self._comparison()

    def _comparison(self) -> act.Expression:
        cursor = self._cursor
        left = self._chain(_SUM, self._value)
        if cursor.take_word("is"):
            cursor.skip_space()
            return act.Matches(self.as_text(left), PatternParser(cursor).atom())
        symbol = self._operator(_COMPARISON)
        if symbol is None:
            if cursor.sees("="):
                raise cursor.error(
                    "`=` does not compare",
                    Hint("write ==", change(cursor.source.at(cursor.at), "==")),
                )
            return left
        if (
            symbol in ("==", "!=")
            and isinstance(left, act.Text | act.Variable)
            and cursor.sees_string()
        ):
            test = act.Matches(self.as_text(left), literal(cursor.string()))
            return test if symbol == "==" else act.Not(test)
        return act.Binary(symbol, left, self._chain(_SUM, self._value))

    def text(self) -> act.Expression:
        """What `with` carries."""
        self._operands = 0
        value = self._value()
        return self.as_text(value) if isinstance(value, act.Variable) else value

    def capture(self) -> act.Text:
        return self.as_text(self.name("`text` or a capture", CAPTURE))

    def as_text(self, value: act.Expression) -> act.Text:
        if isinstance(value, act.Variable):
            self._cursor.mention(self._cursor.mentions.pop().location, CAPTURE)
            return act.Text(value.name)
        if not isinstance(value, act.Text):
            raise self._cursor.error("only `text` or a capture can stand before this")
        return value

    def _value(self) -> act.Expression:
        cursor = self._cursor
        self._operands += 1
        if self._operands > limits.NESTING:
            raise cursor.error(f"an expression may have at most {limits.NESTING} parts")
        if cursor.sees_string():
            return act.Quoted(cursor.string())
        if call := cursor.match(_CALL):
            return self._call(call[1])
        measured = cursor.take_word("len")
        if measured or cursor.sees("("):
            cursor.expect("(")
            cursor.skip_space()
            with cursor.nested():
                inner = self._either()
            cursor.skip_space()
            cursor.expect(")")
            return act.Length(inner) if measured else inner
        if number := cursor.match(INTEGER):
            return act.Constant(int(number[0]))
        return self.name("a number or a name", VARIABLE, STATE, CAPTURE)

    def _call(self, function: str) -> act.Expression:
        cursor = self._cursor
        cursor.skip_space()
        value: act.Expression
        with cursor.nested():
            match function:
                case "after":
                    value = self._after()
                case "lower":
                    value = act.Lower(self.capture())
                case _:
                    value = act.Integer(self._either())
        cursor.skip_space()
        cursor.expect(")")
        return value

    def _after(self) -> act.After:
        cursor, targets, places = self._cursor, list[str](), list[Location]()
        while not targets or cursor.take_symbol(","):
            cursor.skip_space()
            if len(targets) >= limits.NESTING:
                raise cursor.error(f"an expression may have at most {limits.NESTING} parts")
            start, target = cursor.at, cursor.token_name("a token's name or role")
            places.append(cursor.since(start))
            targets.append("whitespace" if target == "skip" else target)
        return act.After(tuple(targets), tuple(places))

    def name(self, what: str, *kinds: str) -> act.Expression:
        word = self._cursor.word(what)
        if word.text in BUILT_IN:
            return BUILT_IN[word.text]
        self._cursor.mention(word, *kinds)
        return act.Variable(word.text)
