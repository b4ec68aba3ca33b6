"""Carries out the actions that an importing spec gives for a helper with `%helper`."""

from collections.abc import Sequence
from functools import partial

from lexls.dialects.lowering import scanner_state as scanner
from lexls.dialects.lowering import storage
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import branch
from lexls.dialects.lowering.logic import both, either, negate
from lexls.dialects.lowering.operators import calculate
from lexls.dialects.lowering.paths import Leaf, Path, Tree, then
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Piece, Runtime, Unknown, Value
from lexls.spec import actions as act
from lexls.spec.model import INITIAL


def call_hinted(run: Run, path: Path, name: str, result: Value) -> Tree:
    run.setting.hints_used.add(name)
    tree = _perform_all(run, path, run.setting.hints.helpers[name])
    return then(tree, lambda after, _: Leaf(after, result))


def _perform_all(run: Run, path: Path, actions: Sequence[act.Action]) -> Tree:
    tree: Tree = Leaf(path)
    for action in actions:
        tree = then(tree, lambda p, _: _perform(run, p, action))  # noqa: B023
    return tree


def _perform(run: Run, path: Path, action: act.Action) -> Tree:
    run.step()
    outcome = path.outcome
    match action:
        case act.Emit(role, name):
            outcome = outcome._replace(role=role or outcome.role, name=name or outcome.name)
        case act.Report():
            outcome = outcome._replace(report=action)
        case act.More():
            outcome = outcome._replace(more=True)
        case act.Indent():
            outcome = outcome._replace(indents=True)
        case act.Begin(target):
            return Leaf(scanner.begin(run, path, _state(run, path, target)))
        case act.Push(target, delimiter):
            path = scanner.push(run, path, _state(run, path, target))
            outcome = path.outcome._replace(delimiter=act.Text() if delimiter else None)
        case act.Pop():
            return Leaf(scanner.pop(path))
        case act.Keep(count):
            return Leaf(scanner.keep(run, path, _value(run, path, count)))
        case act.Back(count):
            left = calculate(run, "-", scanner.length(run, path), _value(run, path, count))
            return Leaf(scanner.keep(run, path, left))
        case act.Assign(name, value):
            run.usage.wanted.add(name)
            return storage.write(run, path, name, _value(run, path, value), is_member=True)
        case act.If(condition, yes, no):
            sides = (partial(_perform_all, run, actions=side) for side in (yes, no))
            return branch(run, path, _value(run, path, condition), *sides)
    return Leaf(path.doing(outcome))


def _state(run: Run, path: Path, expression: act.Expression) -> Value:
    """A name that the file does not know may be a state of the importing spec."""
    if isinstance(expression, act.StateName | act.Variable) and _is_foreign(run, expression.name):
        return v.state(expression.name)
    return _value(run, path, expression)


def _is_foreign(run: Run, name: str) -> bool:
    run.usage.touched.add(name)
    is_variable = run.variables.is_assigned(name) or name in run.setting.program.variables
    return not (is_variable or name in run.file.states or name == INITIAL)


def _value(run: Run, path: Path, expression: act.Expression) -> Value:
    match expression:
        case act.Constant(value):
            return value
        case act.StateName(name) | act.Variable(name):
            if name in run.file.states or name == INITIAL:
                return v.state(name if name in run.file.states else next(iter(run.file.states)))
            if _is_foreign(run, name) and name not in run.setting.hints.constants:
                return Runtime(act.Variable(name), "int")
            return storage.read(run, path, name, is_member=True)
        case act.Current(what):
            return {"state": path.state, "nesting": v.NESTING, "delimiter": v.DELIMITER}[what]
        case act.Text(None):
            return Piece()
        case act.Length(act.Text(None)):
            return run.lexeme.length(Piece())
        case act.Matches(act.Text(None)):
            return Runtime(expression, "bool")
        case act.Not(operand):
            return negate(_value(run, path, operand))
        case act.Binary(sign, first, second):
            left, right = _value(run, path, first), _value(run, path, second)
            connect = {"and": both, "or": either}.get(sign)
            return connect(left, right) if connect else calculate(run, sign, left, right)
    return Unknown()
