"""Carries out the actions that an importing spec gives for a helper with `%helper`."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import chain, repeat

from lexls.dialects.lowering import scanner_state as scanner
from lexls.dialects.lowering import storage
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import branch
from lexls.dialects.lowering.containers import state_in
from lexls.dialects.lowering.logic import both, either, negate
from lexls.dialects.lowering.operators import calculate
from lexls.dialects.lowering.paths import Leaf, Path, Tree, then
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.token_names import token_name
from lexls.dialects.lowering.values import Piece, Runtime, Unknown, Value
from lexls.spec import actions as act
from lexls.spec.model import INITIAL


def call_hinted(run: Run, path: Path, name: str, arguments: list[Value], result: Value) -> Tree:
    hints = run.setting.hints
    run.setting.hints_used.add(name)
    values = chain(arguments, repeat(Unknown()))
    call = _Call(run, dict(zip(hints.parameters.get(name, ()), values, strict=False)))
    return then(call.perform(path, hints.helpers[name]), lambda after, _: Leaf(after, result))


class _Call:
    def __init__(self, run: Run, arguments: Mapping[str, Value]) -> None:
        self._run = run
        self._arguments = arguments

    def perform(self, path: Path, actions: Sequence[act.Action]) -> Tree:
        tree: Tree = Leaf(path)
        for action in actions:
            tree = then(tree, lambda p, _: self._perform(p, action))  # noqa: B023
        return tree

    def _perform(self, path: Path, action: act.Action) -> Tree:
        run, outcome = self._run, path.outcome
        run.step()
        match action:
            case act.Emit(role, name):
                if name and name in self._arguments:
                    name = token_name(self._arguments[name])
                outcome = outcome._replace(role=role or outcome.role, name=name or outcome.name)
            case act.Report():
                outcome = outcome._replace(report=action)
            case act.More():
                outcome = outcome._replace(more=True)
            case act.Indent():
                outcome = outcome._replace(indents=True)
            case act.Begin(target):
                return Leaf(scanner.begin(run, path, self._state(path, target)))
            case act.Push(target, delimiter):
                path = scanner.push(run, path, self._state(path, target))
                outcome = path.outcome._replace(delimiter=act.Text() if delimiter else None)
            case act.Pop():
                return Leaf(scanner.pop(path))
            case act.Keep(count):
                return Leaf(scanner.keep(run, path, self._value(path, count)))
            case act.Back(count):
                left = calculate(run, "-", scanner.length(run, path), self._value(path, count))
                return Leaf(scanner.keep(run, path, left))
            case act.Assign(name, value):
                run.usage.wanted.add(name)
                return storage.write(run, path, name, self._value(path, value), is_member=True)
            case act.If(condition, yes, no):
                first, second = (partial(self.perform, actions=side) for side in (yes, no))
                return branch(run, path, self._value(path, condition), first, second)
        return Leaf(path.doing(outcome))

    def _state(self, path: Path, expression: act.Expression) -> Value:
        """A name that the file does not know may be a state of the importing spec."""
        if isinstance(expression, act.StateName | act.Variable) and self._is_foreign(
            expression.name
        ):
            return v.state(expression.name)
        value = self._value(path, expression)
        return state_in([value]) or value

    def _is_foreign(self, name: str) -> bool:
        run = self._run
        run.usage.touched.add(name)
        is_variable = run.variables.is_assigned(name) or name in run.setting.program.variables
        is_given = name in self._arguments or name in run.setting.hints.constants
        return not (is_variable or is_given or name in run.file.states or name == INITIAL)

    def _value(self, path: Path, expression: act.Expression) -> Value:
        run = self._run
        match expression:
            case act.Constant(value):
                return value
            case act.StateName(name) | act.Variable(name):
                return self._named(path, name)
            case act.Current(what):
                return {"state": path.state, "nesting": v.NESTING, "delimiter": v.DELIMITER}[what]
            case act.Text(None):
                return Piece()
            case act.Length(operand):
                text = self._value(path, operand)
                if isinstance(text, Piece | str):
                    return len(text) if isinstance(text, str) else run.lexeme.length(text)
            case act.Matches(act.Text(None)):
                return Runtime(expression, "bool")
            case act.Matches(act.Text(str(name)), pattern):
                if isinstance(text := self._arguments.get(name), Piece):
                    return run.lexeme.matches(text, pattern)
                if isinstance(text, str):
                    return bool(path.lexemes.of_word(text) & pattern)
            case act.Not(operand):
                return negate(self._value(path, operand))
            case act.Binary(sign, first, second):
                left, right = self._value(path, first), self._value(path, second)
                connect = {"and": both, "or": either}.get(sign)
                return connect(left, right) if connect else calculate(run, sign, left, right)
        return Unknown()

    def _named(self, path: Path, name: str) -> Value:
        states = self._run.file.states
        if name in self._arguments:
            return self._arguments[name]
        if name in states or name == INITIAL:
            return v.state(name if name in states else next(iter(states)))
        if self._is_foreign(name):
            return Runtime(act.Variable(name), "int")
        return storage.read(self._run, path, name, is_member=True)
