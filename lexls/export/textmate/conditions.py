"""Works out a rule's expressions ahead of time, for all the matches that give the same answers."""

import re
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, CharSet
from lexls.automata.languages import Language, Languages
from lexls.export.textmate import notes
from lexls.export.textmate.lexemes import Answers, Lexeme
from lexls.export.textmate.model import Carried, Echo, Part
from lexls.export.textmate.stacks import Stack
from lexls.spec import actions as act

_LONGEST_MEASURED = 32
_LENGTHS_TRIED = 5
_TEXTS = act.Text | act.Lower | act.Quoted
_DELIMITER = act.Current("delimiter")


class Length(NamedTuple):
    """That of a part, plus a number. It is not measured until it has to be."""

    capture: str | None
    plus: int = 0


class Conditions:
    """Whether a part repeats a carried delimiter is no answer, but is assumed, as `echoes` says."""

    def __init__(
        self, lexeme: Lexeme, answers: Answers, stack: Stack, echoes: bool, languages: Languages
    ) -> None:
        self._lexeme, self._answers, self._stack = lexeme, answers, stack
        self._echoes, self._languages = echoes, languages
        self.echo: Echo | None = None

    def number(self, expression: act.Expression) -> int:
        return self.measured(self.value(expression))

    def value(self, expression: act.Expression) -> int | Length:
        scope, stack = self._lexeme.rule.scope, self._stack
        match expression:
            case act.Constant(value):
                return int(value)
            case act.StateName(name):
                return scope.modes[name]
            case act.Variable(name):
                return stack.read(scope.variables[name])
            case act.After():
                return stack.read(scope.after[expression])
            case act.Current(what):
                return stack.mode() if what == "state" else stack.nesting()
            case act.Length(of) if isinstance(text := self.text(of), Part):
                return Length(text.capture)
            case act.Length(of):
                return len(self._spelt(of, notes.DELIMITER))
            case act.Integer(of):
                return int(re.findall("[0-9]{0,9}", self._spelt(of, notes.NUMBER))[0] or 0)
            case act.Matches(part):
                return self._lexeme.holds(
                    self._answers, part.capture, self._lexeme.tested(expression)
                )
            case act.Not(operand):
                return not self.number(operand)
            case act.Binary("and", left, right):
                return self._both(left, right)
            case act.Binary("or", left, right):
                return bool(self.number(left) or self.number(right))
            case act.Binary(symbol, left, right) if isinstance(left, _TEXTS) or left == _DELIMITER:
                return self._are_same(self.text(left), self.text(right)) == (symbol == "==")
            case act.Binary(symbol, left, right):
                return self._binary(symbol, left, right)
        raise TypeError(f"{expression} is no number, truth value or state")

    def text(self, expression: act.Expression) -> str | Carried | Part:
        match expression:
            case act.Text(capture):
                return Part(capture)
            case act.Lower(act.Text(capture)):
                return Part(capture, is_lowered=True)
            case act.Quoted(spelling):
                return spelling
        return self._stack.delimiter()

    def spelling(self, part: Part) -> str | None:
        """None if it could be too many texts."""
        texts = self._lexeme.texts(part.capture)
        few = self._lexeme.spellings(texts, part.is_lowered)
        if few is None:
            few = self._lexeme.spellings(self.possible(part), part.is_lowered)
        spelt = (
            x for x in few or () if self.holds(part.capture, _spellings_of(x, part.is_lowered))
        )
        return next(spelt, None)

    def possible(self, part: Part) -> Language:
        return self._lexeme.possible(self._answers, part.capture)

    def holds(self, capture: str | None, pattern: rx.Regex) -> bool:
        return self._lexeme.holds(self._answers, capture, self._languages.of(pattern))

    def is_at_most(self, capture: str | None, length: int) -> bool:
        if length > _LONGEST_MEASURED:
            self._stack.doubts.append(notes.LENGTH)
            return True
        return length >= 0 and self.holds(capture, rx.Repeat(rx.Chars(ANY), 0, length))

    def measured(self, value: int | Length) -> int:
        if isinstance(value, int):
            return value
        shortest = max(0, self._lexeme.texts(value.capture).shortest - 1)  # END has no length
        for length in range(shortest, shortest + _LENGTHS_TRIED + 1):
            if self.is_at_most(value.capture, length):
                return length + value.plus
        self._stack.doubts.append(notes.LENGTH)
        return length + value.plus

    def _both(self, left: act.Expression, right: act.Expression) -> bool:
        """If the right is surely false, no doubt about the left matters."""
        doubts, echo = self._stack.doubts, self.echo
        before = len(doubts)
        is_true = self.number(left)
        if not is_true and len(doubts) == before and self.echo == echo:
            return False
        between, left_echo = len(doubts), self.echo
        is_right_true = self.number(right)
        if not is_right_true and len(doubts) == between and self.echo == left_echo:
            del doubts[before:]
            self.echo = echo
        return bool(is_true and is_right_true)

    def _binary(self, symbol: str, left: act.Expression, right: act.Expression) -> int | Length:
        if symbol in act.MIRRORED and left == act.Length(_DELIMITER):
            symbol, left, right = act.MIRRORED[symbol], right, left
        if (echoes := self._is_as_long(symbol, left, right)) is not None:
            return echoes
        one, other = self.value(left), self.value(right)
        if symbol in act.MIRRORED and isinstance(one, int):
            symbol, one, other = act.MIRRORED[symbol], other, one
        if isinstance(one, int) or not isinstance(other, int):
            return act.ARITHMETIC[symbol](self.measured(one), self.measured(other))
        if symbol not in act.MIRRORED:
            return one._replace(plus=act.ARITHMETIC[symbol](one.plus, other))
        limit = other - one.plus
        is_less = symbol not in (">", "<=") and self.is_at_most(one.capture, limit - 1)
        is_more = symbol not in ("<", ">=") and not self.is_at_most(one.capture, limit)
        return act.ARITHMETIC[symbol](is_more - is_less, 0)

    def _is_as_long(self, symbol: str, left: act.Expression, right: act.Expression) -> bool | None:
        """Between runs of one character, to compare lengths is to compare texts."""
        if right != act.Length(_DELIMITER) or not isinstance(left, act.Length):
            return None
        part, carried = self.text(left.of), self._stack.delimiter()
        if not isinstance(part, Part) or not isinstance(carried, Carried):
            return None
        symbols = self.possible(part).symbols | carried.language.symbols
        if symbol not in ("==", "!=", ">=", "<") or len(self._characters(symbols)) != 1:
            return None
        self.echo = Echo(part, may_be_longer=symbol in (">=", "<"))
        return self._echoes == (symbol in ("==", ">="))

    def _are_same(self, one: str | Carried | Part, other: str | Carried | Part) -> bool:
        if isinstance(other, Part) and not isinstance(one, Part):
            one, other = other, one
        if one == other:
            return True
        if isinstance(one, Part) and isinstance(other, str):
            return self.holds(one.capture, _spellings_of(other, one.is_lowered))
        if isinstance(one, Part) and isinstance(other, Carried):
            return self._repeats(one, other)
        if isinstance(one, Part) and isinstance(other, Part):
            if (known := self.spelling(other)) is not None:
                return self._are_same(one, known)
            self._stack.doubts.append(notes.LENGTH)
        for carried, spelt in ((one, other), (other, one)):
            if isinstance(carried, Carried) and isinstance(spelt, str):
                may_be = self._overlap(carried.language, _spellings_of(spelt, carried.is_lowered))
                self._stack.doubts += [notes.DELIMITER] * may_be
        return False

    def _repeats(self, part: Part, carried: Carried) -> bool:
        texts = self._lexeme.texts(part.capture)
        fits = not self._languages.without(carried.language, texts)
        if not fits or part.is_lowered != carried.is_lowered or self.echo not in (None, Echo(part)):
            self._stack.doubts.append(notes.UNLIKE)
        self.echo = Echo(part)
        return self._echoes

    def _spelt(self, expression: act.Expression, doubt: str) -> str:
        text = self.text(expression)
        known = self.spelling(text) if isinstance(text, Part) else text
        if isinstance(known, str):
            return known
        self._stack.doubts.append(doubt)
        return ""

    def _characters(self, mask: int) -> CharSet:
        return self._languages.alphabet.characters(mask)

    def _overlap(self, language: Language, pattern: rx.Regex) -> bool:
        return bool(self._languages.both(language, self._languages.of(pattern)))


def _spellings_of(text: str, is_lowered: bool) -> rx.Regex:
    if not is_lowered:
        return rx.literal(text)
    if text != text.lower():
        return rx.NOTHING
    cases = (letter + letter.upper() * (len(letter.upper()) == 1) for letter in text)
    return rx.concat(*(rx.Chars(CharSet.of(each)) for each in cases))
