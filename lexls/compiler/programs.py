"""Translates a rule's guard and actions into instructions."""

from collections.abc import Callable, Iterable, Mapping
from typing import Self

from lexls.automata.regex import Regex
from lexls.compiler.flatten import FlatMode, FlatRule
from lexls.compiler.parts import Code, capture_parts
from lexls.compiler.pools import Pools
from lexls.lines import fold_line_breaks
from lexls.machine.instructions import (
    DELIMITER,
    EMPTY_TEXT,
    OTHER_SCRATCH,
    SCRATCH,
    TOKEN_TEXT,
    Instruction,
    Op,
)
from lexls.machine.tables import AT_OPENER, AT_PUSHER, AT_TOKEN, LARGEST_VALUE
from lexls.spec import actions as act

_OPERATORS = {
    "+": [Op.ADD],
    "-": [Op.SUBTRACT],
    "==": [Op.EQUAL],
    "!=": [Op.EQUAL, Op.NOT],
    "<": [Op.LESS],
    ">=": [Op.LESS, Op.NOT],
    ">": [Op.GREATER],
    "<=": [Op.GREATER, Op.NOT],
    "and": [Op.AND],
    "or": [Op.OR],
}
_ANCHORS = {"token": AT_TOKEN, "opener": AT_OPENER, "pusher": AT_PUSHER}
_CURRENT = {"state": Op.CURRENT_MODE, "nesting": Op.NESTING}


def constant(code: Code) -> int | None:
    """The value that `code` pushes, if it is always the same."""
    return code[0].a if len(code) == 1 and code[0].op == Op.NUMBER else None


def reads_text(code: Code) -> bool:
    texts = {Op.LENGTH: 1, Op.INTEGER: 1, Op.SAME: 2, Op.MATCHES: 1, Op.LOWER: 2}
    return any(
        text >= TOKEN_TEXT for op, *operands in code for text in operands[: texts.get(op, 0)]
    )


class Translator:
    """Folds in the tests whose answers are `known`, and drops the branches they rule out."""

    def __init__(
        self,
        rule: FlatRule,
        parts: Mapping[str | None, int],
        known: Mapping[act.Matches, bool],
        pools: Pools,
        automaton: Callable[[Regex], int],
    ) -> None:
        self._rule, self._parts, self._known = rule, parts, known
        self._pools, self._automaton = pools, automaton

    @classmethod
    def for_inspection(cls, rule: FlatRule, known: Mapping[act.Matches, bool]) -> Self:
        """Its code belongs to no tables: a test that is not `known` names the dead row."""
        return cls(rule, capture_parts(rule), known, Pools(), lambda pattern: 0)

    def program(self, actions: Iterable[act.Action]) -> Code:
        return [instruction for action in actions for instruction in self._action(action)]

    def _action(self, action: act.Action) -> Code:
        pools = self._pools
        match action:
            case act.Emit():
                return self._style(action)
            case act.Begin(state):
                return [*self.value(state), Instruction(Op.BEGIN)]
            case act.Push(state, delimiter) | act.Queue(state, delimiter):
                code, text = self._text(delimiter or act.Current("delimiter"))
                op = Op.PUSH if isinstance(action, act.Push) else Op.QUEUE
                return [*code, *self.value(state), Instruction(op, text)]
            case act.Dequeue():
                return [Instruction(Op.DEQUEUE)]
            case act.Embed(name):
                return [i for mode in self._rule.scope.choosers for i in self._choose(mode, name)]
            case act.Pop():
                return [Instruction(Op.POP)]
            case act.Report(severity, message, anchor):
                report = pools.report(severity, message, _ANCHORS[anchor])
                return [Instruction(Op.REPORT, report)]
            case act.Assign(name, value):
                return [*self.value(value), Instruction(Op.STORE, self._rule.scope.variables[name])]
            case act.Keep(count):
                return [*self.value(count), Instruction(Op.KEEP)]
            case act.Back(count):
                return [*self.value(count), Instruction(Op.BACK)]
            case act.More():
                return [Instruction(Op.MORE)]
            case act.Indent():
                return [Instruction(Op.INDENT)]
            case act.If(condition, then, otherwise):
                return self._branch(self.value(condition), then, otherwise)

    def _style(self, emit: act.Emit) -> Code:
        string, part, name = self._pools.string, self._parts[emit.capture], emit.name or ""
        code = [Instruction(Op.STYLE, part, string(emit.role or ""), string(name))]
        for filled, test in self._rule.scope.fillings(emit):
            code += _only_if(
                self.value(test), [Instruction(Op.STYLE, part, 0, string(name, filled))]
            )
        return code

    def _choose(self, mode: FlatMode, name: act.Text) -> Code:
        """Of two grammars with one name, the earlier is stored last."""

        def store(first_mode: int) -> Code:
            return [Instruction(Op.MODE, first_mode), Instruction(Op.STORE, mode.variable)]

        code = store(mode.embeds or 0)
        for names, first_mode in reversed(mode.choices):
            code += _only_if(self.value(act.Matches(name, names)), store(first_mode))
        return code

    def _branch(
        self, test: Code, then: Iterable[act.Action], otherwise: Iterable[act.Action]
    ) -> Code:
        if (truth := constant(test)) is not None:
            return self.program(then if truth else otherwise)
        first, second = self.program(then), self.program(otherwise)
        first += [Instruction(Op.SKIP, len(second))] * bool(second)
        return [*test, Instruction(Op.SKIP_UNLESS, len(first)), *first, *second]

    def value(self, expression: act.Expression) -> Code:
        scope = self._rule.scope
        match expression:
            case act.Constant(value):
                return _number(value)
            case act.StateName(name):
                return [Instruction(Op.MODE, scope.modes[name])]
            case act.Variable(name):
                return [Instruction(Op.LOAD, scope.variables[name])]
            case act.Current(what) if what in _CURRENT:
                return [Instruction(_CURRENT[what])]
            case act.After():
                return [Instruction(Op.LOAD, scope.after[expression])]
            case act.Length(text) | act.Integer(text):
                code, operand = self._text(text)
                op = Op.LENGTH if isinstance(expression, act.Length) else Op.INTEGER
                return [*code, Instruction(op, operand)]
            case act.Matches() if expression in self._known:
                return _number(self._known[expression])
            case act.Matches(text):
                row = self._automaton(self._rule.tests[expression])
                return [Instruction(Op.MATCHES, self._parts[text.capture], row)]
            case act.Not(operand):
                truth = constant(inner := self.value(operand))
                return [*inner, Instruction(Op.NOT)] if truth is None else _number(not truth)
            case act.Binary(
                symbol,
                act.Text() | act.Quoted() | act.Lower() | act.Current("delimiter") as left,
                right,
            ):
                (first, a), (second, b) = self._text(left), self._text(right, OTHER_SCRATCH)
                same = [*first, *second, Instruction(Op.SAME, a, b)]
                return same if symbol == "==" else [*same, Instruction(Op.NOT)]
            case act.Binary(symbol, left, right):
                return _binary(symbol, self.value(left), self.value(right))
        raise TypeError(f"{expression} is no number, truth value or state")

    def _text(self, text: act.Expression, scratch: int = SCRATCH) -> tuple[Code, int]:
        """The code that makes a text, if it has to be made, and the operand for it."""
        match text:
            case act.Text(capture):
                return [], self._parts[capture]
            case act.Lower(act.Text(capture)):
                return [Instruction(Op.LOWER, scratch, self._parts[capture])], scratch
            case act.Quoted(spelling):
                code, rest = [], EMPTY_TEXT
                for character in reversed(fold_line_breaks(spelling)):
                    code.append(Instruction(Op.PREFIX, scratch, ord(character), rest))
                    rest = scratch
                return code, rest
        return [], DELIMITER


def _only_if(test: Code, code: Code) -> Code:
    if (truth := constant(test)) is not None:
        return code if truth else []
    return [*test, Instruction(Op.SKIP_UNLESS, len(code)), *code]


def _number(value: int) -> Code:
    """An importer's arithmetic can go a little past what an operand holds."""
    part = max(-LARGEST_VALUE, min(int(value), LARGEST_VALUE))
    code = [Instruction(Op.NUMBER, part)]
    return code if part == value else [*_number(value - part), *code, Instruction(Op.ADD)]


def _binary(symbol: str, left: Code, right: Code) -> Code:
    if symbol in ("and", "or"):
        decisive = symbol == "or"
        known = [bool(side) for side in (constant(left), constant(right)) if side is not None]
        if decisive in known:
            return _number(decisive)
        if len(known) == 2:
            return _number(not decisive)
    return [*left, *right, *map(Instruction, _OPERATORS[symbol])]
