"""Follows one action. Where a condition is not known, it guesses only if that could matter."""

from contextlib import suppress

from lexls import effort
from lexls.dialects import words
from lexls.dialects.antlr.doubts import Doubts
from lexls.dialects.antlr.grammar import Production
from lexls.dialects.antlr.interpreter import UnreadableError, Way
from lexls.dialects.antlr.lexer_class import LexerClass, Setting
from lexls.dialects.antlr.values import Unknown
from lexls.dialects.host import code
from lexls.dialects.host.spelling import spelt
from lexls.spec import actions as act

_OWN_FIELDS = {"_type", "_channel", "_mode", "Type", "Channel"}


class Action(LexerClass):
    def __init__(self, setting: Setting, doubts: Doubts, rule: Production) -> None:
        super().__init__(setting)
        self._doubts, self._rule, self.text = doubts, rule, act.Text()
        self._may_guess = True
        self._is_way_out = False  # whether the condition at hand leads to a `popMode`

    def run(self, node: code.Node, way: Way) -> list[Way]:
        if not (self._may_guess and isinstance(node, code.If | code.Loop)):
            return super().run(node, way)
        if self._only_keeps_books(node):
            return self._without_guessing(node, way)
        if isinstance(node, code.If):
            self._is_way_out = self._pops(node.then) and not self._pops(node.otherwise)
        return super().run(node, way)

    def settled(self, way: Way, condition: code.Node) -> Way:
        doubt = way.value
        if not isinstance(doubt, Unknown):
            return way
        if not doubt.cause and (given := self.setting.condition(spelt(condition))) is not None:
            return way.giving(given)
        if not self._may_guess:
            raise UnreadableError
        # A mode that is never left would spoil the rest of the text.
        preferred = self._is_way_out != doubt.is_negated if doubt.usual is None else doubt.usual
        if doubt.cause:
            value = self._doubts.condition(self._rule, doubt.cause, preferred)
            return way.giving(value != doubt.is_negated)
        written = spelt(condition)
        return way.giving(self._doubts.condition(self._rule, written, self._is_way_out, False))

    def call_outside(self, way: Way, name: str) -> Way:
        if not _only_looks(name):
            self._doubts.helper(self._rule, name)
        return super().call_outside(way, name)

    def _without_guessing(self, node: code.Node, way: Way) -> list[Way]:
        self._may_guess = False
        try:
            with suppress(UnreadableError):
                return super().run(node, way)
        finally:
            self._may_guess = True
        self.setting.lost.update(self.setting.host.assigned_under(node))
        return [way.giving(Unknown())]

    def _only_keeps_books(self, node: code.Node) -> bool:
        """Whether it changes nothing but fields, and goes on to what follows it."""
        host, hints = self.setting.host, self.setting.hints
        for part in node.walk():
            effort.spend(20)
            if isinstance(part, code.Jump):
                return False
        if host.consumes(node):
            return False
        others = host.methods_under([node]) - (host.program.functions.keys() - hints.helpers.keys())
        return all(map(_only_looks, others)) and _OWN_FIELDS.isdisjoint(host.assigned_under(node))

    def _pops(self, node: code.Node) -> bool:
        return any(name.lower() == "popmode" for name in self.setting.host.methods_under([node]))


def _only_looks(method: str) -> bool:
    return words.starts_with(method, words.OBSERVES, words.GETS)
