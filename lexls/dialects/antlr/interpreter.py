"""Follows each way through a piece of a grammar's code. What its names mean is up to a subclass."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from lexls import effort
from lexls.dialects.antlr.commands import Assumption, Effect
from lexls.dialects.antlr.host_code import field_name
from lexls.dialects.antlr.values import Unknown, Value, as_number, calculate, negate
from lexls.dialects.host import code
from lexls.spec import actions as act

_MOST_STEPS = 5_000
_DEEPEST = 60


class UnreadableError(Exception):
    """What some code does cannot be told."""


class Way(NamedTuple):
    effect: Effect
    locals: Mapping[str, Value] = {}
    fields: Mapping[str, Value] = {}  # those whose values are known on this way
    value: Value = None  # of the last expression
    jump: str | None = None  # that is under way

    def giving(self, value: Value) -> "Way":
        return self._replace(value=value)


class Interpreter(ABC):
    def __init__(self, states: dict[str, str]) -> None:
        self._states = states
        self._steps = self._depth = 0

    @abstractmethod
    def read(self, way: Way, name: str) -> Value: ...

    @abstractmethod
    def write(self, way: Way, name: str, value: Value) -> Way: ...

    @abstractmethod
    def call(self, way: Way, callee: code.Node, arguments: Sequence[Value]) -> list[Way]: ...

    @abstractmethod
    def assume(self, doubt: Unknown) -> bool:
        """Which way to go where a condition is not known."""

    def settled(self, way: Way, condition: code.Node) -> Way:
        """A chance to give a value to a condition that has none."""
        return way

    def run(self, node: code.Node, way: Way) -> list[Way]:
        """Raises UnreadableError."""
        effort.spend(40)
        self._steps += 1
        if self._steps > _MOST_STEPS or self._depth > _DEEPEST:
            raise UnreadableError
        self._depth += 1
        try:
            return [way] if way.jump else list(self._run(node, way))
        finally:
            self._depth -= 1

    def enter(self, function: code.Function, way: Way, arguments: Sequence[Value]) -> list[Way]:
        names = (code.name_of(parameter) or "" for parameter in function.parameters)
        inside = way._replace(locals=dict(zip(names, arguments, strict=False)))
        return [
            end._replace(locals=way.locals, jump=None) for end in self.run(function.body, inside)
        ]

    def test(self, way: Way) -> Iterator[tuple[Way, bool]]:
        """Each way that the last value can turn out."""
        if isinstance(way.value, int):
            yield way, bool(way.value)
        elif condition := as_number(way.value):
            is_negated = isinstance(condition, act.Not)
            test = condition.operand if isinstance(condition, act.Not) else condition
            for holds in (True, False):
                effect = way.effect.then(Assumption(test, holds))
                yield way._replace(effect=effect), holds != is_negated
        else:
            yield way, self.assume(way.value if isinstance(way.value, Unknown) else Unknown())

    def _run(self, node: code.Node, way: Way) -> Iterator[Way]:
        match node:
            case code.Literal(value):
                yield way.giving(value)
            case code.Name(name) | code.Member(_, name):
                is_local = isinstance(node, code.Name) and name in way.locals
                yield way.giving(way.locals[name] if is_local else self.read(way, name))
            case code.Block(items):
                yield from self._sequence(items, way)
            case code.If(condition, then, otherwise):
                for after, holds in self._branches(condition, way):
                    yield from self.run(then if holds else otherwise, after)
            case code.Binary("&&" | "||" as sign, left, right):
                for after, holds in self._branches(left, way):
                    is_settled = holds == (sign == "||")
                    yield from [after.giving(holds)] if is_settled else self.run(right, after)
            case code.Binary(sign, left, right):
                for after, (one, other) in self._values([left, right], way):
                    yield after.giving(calculate(sign, one, other, self._states))
            case code.Unary("-", operand):
                yield from self.run(code.Binary("-", code.Literal(0), operand), way)
            case code.Unary("!", operand):
                yield from (after.giving(negate(after.value)) for after in self.run(operand, way))
            case code.Call(callee, arguments):
                for after, values in self._values(arguments, way):
                    yield from self.call(after, callee, values)
            case code.Declare(code.Name(name), value):
                for after in self.run(value or code.Literal(0), way):
                    yield _with_local(after, name)
            case code.Assign():
                yield from self._assign(node, way)
            case code.Switch():
                yield from self._switch(node, way)
            case code.Jump(kind, value):
                yield from (after._replace(jump=kind) for after in self.run(value, way))
            case code.Label() | code.Index() | code.Construct() | code.Items() | code.Unary():
                yield way.giving(Unknown())
            case _:
                raise UnreadableError

    def _sequence(self, items: Sequence[code.Node], way: Way) -> list[Way]:
        ways = [way]
        for item in items:
            ways = [after for before in ways for after in self.run(item, before)]
        return ways

    def _branches(self, condition: code.Node, way: Way) -> list[tuple[Way, bool]]:
        ways = (self.settled(after, condition) for after in self.run(condition, way))
        return [branch for after in ways for branch in self.test(after)]

    def _values(self, nodes: Sequence[code.Node], way: Way) -> list[tuple[Way, list[Value]]]:
        found: list[tuple[Way, list[Value]]] = [(way, [])]
        for node in nodes:
            found = [(w, [*values, w.value]) for at, values in found for w in self.run(node, at)]
        return found

    def _assign(self, node: code.Assign, way: Way) -> Iterator[Way]:
        name = field_name(node.target)
        value = code.Binary(node.operator, node.target, node.value) if node.operator else node.value
        for after in self.run(value, way):
            if isinstance(node.target, code.Name) and node.target.name in after.locals:
                after = _with_local(after, node.target.name)
            elif name:
                after = self.write(after, name, after.value)
            is_new = name and not node.gives_old_value
            yield after.giving(self.run(node.target, after)[0].value if is_new else Unknown())

    def _switch(self, node: code.Switch, way: Way) -> Iterator[Way]:
        items = node.body.items
        labels = [(at, item.value) for at, item in enumerate(items) if isinstance(item, code.Label)]
        pending = [way]
        entered: list[tuple[int, Way]] = []
        for at, value in labels:
            if value:
                test = code.Binary("==", node.subject, value)
                branches = [branch for each in pending for branch in self._branches(test, each)]
                entered += [(at, after) for after, holds in branches if holds]
                pending = [after for after, holds in branches if not holds]
        default = next((at for at, value in labels if not value), len(items))
        for at, start in [*entered, *((default, each) for each in pending)]:
            for end in self._sequence(items[at:], start):
                yield end._replace(jump=None) if end.jump == "break" else end


def _with_local(way: Way, name: str) -> Way:
    """An expression of the spec would be read too late, when its variables may have changed."""
    is_stable = way.value == act.Text() or not isinstance(way.value, act.Expression)
    return way._replace(locals={**way.locals, name: way.value if is_stable else Unknown()})
