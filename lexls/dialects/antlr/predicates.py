"""What a predicate comes to: a guard, the start of a line, or a guess."""

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.dialects.antlr.commands import Assumption, Effect
from lexls.dialects.antlr.doubts import Doubts
from lexls.dialects.antlr.grammar import Code, Literal, Production
from lexls.dialects.antlr.interpreter import UnreadableError, Way
from lexls.dialects.antlr.last_token import LastToken
from lexls.dialects.antlr.lexer_class import LexerClass, Setting
from lexls.dialects.antlr.values import AT_LINE_START, Column, Unknown, Value
from lexls.spec import actions as act

_MOST_TESTS = 20


class Condition(NamedTuple):
    guard: act.Expression | bool
    at_line_start: bool = False
    is_guessed: bool = False

    @property
    def always_holds(self) -> bool:
        return self.guard is True and not self.at_line_start


def both(left: act.Expression, right: act.Expression) -> act.Expression:
    return act.Binary("and", left, right)


class Predicate(LexerClass):
    def __init__(
        self, setting: Setting, last_token: LastToken, doubts: Doubts, rule: Production, code: Code
    ) -> None:
        super().__init__(setting)
        self._last_token, self._doubts, self._rule, self._code = last_token, doubts, rule, code
        self._is_guessed = self._is_in_method = False
        if (before := _distance(code, rule.body, 1)) is not None:
            self.column = Column(before)
        if _distance(code, rule.body, -1) == 0 and not rule.is_fragment:
            self.text = act.Text()

    def condition(self) -> Condition:
        written = " ".join(self._code.location.text.split())
        if (given := self.setting.condition(written)) is not None:
            return Condition(given)
        with suppress(UnreadableError):
            ends = self.run(self.setting.host.tree(self._code), Way(Effect(self._rule.name)))
            passing = [way.effect.steps for end in ends for way, holds in self.test(end) if holds]
            return self._joined(passing)
        return Condition(
            self._doubts.condition(self._rule, written, True, is_name=False), is_guessed=True
        )

    def assume(self, doubt: Unknown) -> bool:
        if self._is_in_method or doubt.cause is None:
            raise UnreadableError
        self._is_guessed = True
        preferred = not doubt.is_negated if doubt.usual is None else doubt.usual
        return self._doubts.condition(self._rule, doubt.cause, preferred) != doubt.is_negated

    def write(self, way: Way, name: str, value: Value) -> Way:
        raise UnreadableError

    def call_own(self, way: Way, name: str, arguments: Sequence[Value]) -> list[Way]:
        if not arguments and (test := self._last_token.test(name)):
            return [way.giving(test)]
        was_in_method, self._is_in_method = self._is_in_method, True
        try:
            return super().call_own(way, name, arguments)
        except UnreadableError:
            return [way.giving(Unknown(name))]
        finally:
            self._is_in_method = was_in_method

    def _joined(self, passing: list[tuple[act.Action | Assumption, ...]]) -> Condition:
        at_line_start = bool(passing) and all((AT_LINE_START, True) in way for way in passing)
        options = []
        for way in passing:
            steps = (step for step in way if isinstance(step, Assumption))
            tests = [s.test if s.holds else act.Not(s.test) for s in steps]
            options.append([test for test in tests if not at_line_start or test != AT_LINE_START])
        parts = [part for tests in options for t in tests for part in act.subexpressions(t)]
        if AT_LINE_START in parts or sum(map(len, options)) > _MOST_TESTS:
            raise UnreadableError
        if not options or not all(options):
            return Condition(bool(options), at_line_start, self._is_guessed)
        alternatives = (reduce(both, tests) for tests in options)
        guard = reduce(lambda left, right: act.Binary("or", left, right), alternatives)
        return Condition(guard, at_line_start, self._is_guessed)


def _distance(code: Code, node: rx.Regex, direction: int) -> int | None:
    """Its characters from the start, or for -1 from the end, if only literals are there."""
    passed = 0
    for part in node.children()[::direction] if isinstance(node, rx.Variadic) else ():
        if (inside := _distance(code, part, direction)) is not None:
            return passed + inside
        if isinstance(node, rx.Concat):
            if not isinstance(part, Literal):
                return None
            passed += len(part.text)
    return 0 if node == code else None
