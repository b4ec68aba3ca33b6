"""Finds the methods that only ask what the last token was, as in "can a regex start here?".

A superclass keeps track of that by overriding `nextToken`. So the override is followed once for
each type of token, and then the method: the types that change its answer make an `after` test.
"""

from functools import cached_property

from lexls.dialects.antlr.commands import Effect
from lexls.dialects.antlr.host_code import assigned_in
from lexls.dialects.antlr.interpreter import UnreadableError, Way
from lexls.dialects.antlr.lexer_class import LexerClass, Setting
from lexls.dialects.antlr.values import Token, Value
from lexls.dialects.host import code
from lexls.spec import actions as act

NEXT_TOKEN = "nextToken"


class LastToken:
    def __init__(self, setting: Setting) -> None:
        self._setting, self._program = setting, setting.host.program
        self._tests: dict[str, act.Expression | None] = {}

    def test(self, method: str) -> act.Expression | None:
        if method not in self._tests:
            try:
                self._tests[method] = self._test(method)
            except UnreadableError:
                self._tests[method] = None
        return self._tests[method]

    def _test(self, method: str) -> act.Expression | None:
        if NEXT_TOKEN not in self._program.functions:
            return None
        usual = self._answer(method, self._start)
        tokens = tuple(t for t, way in self._after.items() if self._answer(method, way) != usual)
        test = act.After(tokens)
        return None if not tokens else act.Not(test) if usual else test

    @cached_property
    def _start(self) -> Way:
        """With the first values of the fields that only `nextToken` changes."""
        methods = self._program.functions
        others = (m for name in methods.keys() - {NEXT_TOKEN, "reset"} for m in methods[name])
        own = set(assigned_in(methods[NEXT_TOKEN])).difference(assigned_in(others))
        fields: dict[str, Value] = {}
        for name in own & self._program.variables.keys():
            value = self._program.variables[name].value
            fields[name] = value.value if isinstance(value, code.Literal) else None
        return Way(Effect(""), fields=fields)

    @cached_property
    def _after(self) -> dict[str, Way]:
        return {
            token: _only(_Replay(self._setting, token).call_own(self._start, NEXT_TOKEN, []))
            for token in self._setting.vocabulary.tokens
        }

    def _answer(self, method: str, way: Way) -> bool:
        answer = _only(_Replay(self._setting, "").call_own(way, method, [])).value
        if not isinstance(answer, int | None):
            raise UnreadableError
        return bool(answer)


class _Replay(LexerClass):
    def __init__(self, setting: Setting, token: str) -> None:
        super().__init__(setting)
        self._token = token

    def call_outside(self, way: Way, name: str) -> Way:
        if name != NEXT_TOKEN:
            raise UnreadableError
        return way.giving(Token(self._token))

    def write(self, way: Way, name: str, value: Value) -> Way:
        return way._replace(fields={**way.fields, name: value}) if name in way.fields else way


def _only(ways: list[Way]) -> Way:
    if len(ways) > 1:
        raise UnreadableError
    return ways[0]
