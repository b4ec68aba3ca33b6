"""Translates a rule's actions into the nested lists that the scanner's interpreter runs."""

from collections.abc import Callable, Iterable, Mapping

from lexls.automata.regex import Regex
from lexls.compiler.flatten import FlatRule
from lexls.scanner.tables import Code
from lexls.spec import actions as act


class Translator:
    """Folds in the tests whose answers are `known`, and drops the branches they rule out."""

    def __init__(
        self, rule: FlatRule, known: Mapping[act.Matches, bool], automaton: Callable[[Regex], int]
    ) -> None:
        self._rule, self._known, self._automaton = rule, known, automaton
        self.reads_text = False

    def program(self, actions: Iterable[act.Action]) -> list[Code]:
        return [code for action in actions for code in self._action(action)]

    def _action(self, action: act.Action) -> list[Code]:
        match action:
            case act.Emit(role, name, capture):
                return [["emit", role, name, capture]]
            case act.Begin(state):
                return [["begin", self.value(state)]]
            case act.Push(state, delimiter):
                return [["push", self.value(state), delimiter and self.value(delimiter)]]
            case act.Pop():
                return [["pop"]]
            case act.Report(severity, message, at_opener):
                return [["report", severity, message, at_opener]]
            case act.Assign(name, value):
                return [["set", self._rule.scope.variables[name], self.value(value)]]
            case act.Keep(count):
                return [["keep", self.value(count)]]
            case act.Back(count):
                return [["back", self.value(count)]]
            case act.More():
                return [["more"]]
            case act.Indent():
                return [["indent"]]
            case act.If(condition, then, otherwise):
                test = self.value(condition)
                if isinstance(test, int):
                    return self.program(then if test else otherwise)
                return [["if", test, self.program(then), self.program(otherwise)]]

    def value(self, expression: act.Expression) -> Code:
        scope = self._rule.scope
        match expression:
            case act.Constant(value):
                return int(value)
            case act.StateName(name):
                return scope.modes[name]
            case act.Variable(name):
                return ["variable", scope.variables[name]]
            case act.Current(what):
                return [what]
            case act.Text(capture):
                self.reads_text = True
                return ["text", capture]
            case act.Length(operand):
                return ["len", self.value(operand)]
            case act.Matches(text):
                if expression in self._known:
                    return int(self._known[expression])
                self.reads_text = True
                return ["matches", text.capture, self._automaton(self._rule.tests[expression])]
            case act.Not(operand):
                inner = self.value(operand)
                return int(not inner) if isinstance(inner, int) else ["not", inner]
            case act.Binary(symbol, left, right):
                return _folded(symbol, self.value(left), self.value(right))


def _folded(symbol: str, left: Code, right: Code) -> Code:
    if symbol in ("and", "or"):
        decisive = symbol == "or"
        known = [bool(side) for side in (left, right) if isinstance(side, int)]
        if decisive in known:
            return int(decisive)
        if len(known) == 2:
            return int(not decisive)
    return [symbol, left, right]
