"""What a rule's actions read, set and lead to, as far as their wording shows."""

from collections.abc import Iterable, Iterator

from lexls.compiler.flatten import Flat, FlatRule
from lexls.spec import actions as act
from lexls.spec.after import PASSED_OVER, is_under

Program = tuple[act.Action, ...]


def step(action: act.Assign) -> int | None:
    """What it adds to its variable: -2 stands for any sum but a constant step."""
    itself = act.Variable(action.variable)
    match action.value:
        case act.Binary("+" | "-" as sign, left, act.Constant(by)) if left == itself:
            return by if sign == "+" else -by
        case act.Binary("+", act.Constant(by), right) if right == itself:
            return by
        case act.Constant():
            return None
    return -2


def adds_text(action: act.Assign) -> bool:
    parts = list(act.subexpressions(action.value))
    is_measured = any(isinstance(part, act.Length | act.Integer) for part in parts)
    return is_measured and act.Variable(action.variable) in parts


def is_simple(test: act.Expression) -> bool:
    """Whether it compares one quantity with constants."""
    if not isinstance(test, act.Binary) or test.operator not in act.COMPARISONS:
        return False
    return sum(not isinstance(p, act.Constant | act.Binary) for p in act.subexpressions(test)) == 1


def sliced(rule: FlatRule, variables: set[int]) -> Program:
    actions = rule.rule.actions
    has_role = any(isinstance(a, act.Emit) and a.role and not a.capture for a in actions)

    def kept(action: act.Action) -> Iterable[act.Action]:
        match action:
            case act.Emit(role, _, capture) if not rule.scope.after:
                return [act.Emit(role, None, capture)] if role else []
            case act.Report():
                return [] if has_role else [act.Report("error", "")]
            case act.Assign(name):
                return [action] if rule.scope.variables[name] in variables else []
            case act.If(_, then, otherwise) if then == otherwise:
                return then
        return [] if isinstance(action, act.Indent) else [action]

    return act.rewrite(actions, kept)


def variables_in(rule: FlatRule, values: Iterable[act.Expression]) -> Iterator[int]:
    for value in values:
        if isinstance(value, act.Variable):
            yield rule.scope.variables[value.name]
        elif isinstance(value, act.After):
            yield rule.scope.after[value]


def reads_and_sets(rule: FlatRule, program: Program) -> tuple[set[int], frozenset[int]]:
    """The variables that it may read before it sets them, and those that it always sets."""
    reads = set(variables_in(rule, act.subexpressions(rule.rule.guard) if rule.rule.guard else ()))
    sets: set[int] = set()
    for action in program:
        reads |= set(variables_in(rule, act.expressions([action]))) - sets
        if isinstance(action, act.Assign):
            sets.add(rule.scope.variables[action.variable])
        elif isinstance(action, act.Embed):
            sets |= {mode.variable for mode in rule.scope.choosers}
    if all(map(_is_seen, act.walk(program))):
        sets |= set(rule.scope.after.values())
    return reads, frozenset(sets)


def _is_seen(action: act.Action) -> bool:
    """Whether it leaves the token one that `after` looks at."""
    if isinstance(action, act.Emit):
        return not is_under(action.role or "", PASSED_OVER)
    return not isinstance(action, act.Keep | act.Back | act.More)


def changes_of(rule: FlatRule) -> Iterator[tuple[bool, int | None]]:
    """Whether each is a push, and to which mode, unless a variable names that."""
    for action in act.walk(rule.rule.actions):
        if isinstance(action, act.Begin | act.Push):
            name = action.state.name if isinstance(action.state, act.StateName) else ""
            yield isinstance(action, act.Push), rule.scope.modes.get(name)


def targets_of(rule: FlatRule, program: Program, pushers: set[int]) -> Iterator[int]:
    """The modes that it may lead to."""
    for action in act.walk(program):
        match action:
            case act.Begin(act.StateName(name)) | act.Push(act.StateName(name)):
                yield rule.scope.modes[name]
            case act.Pop():
                yield from pushers.intersection(rule.scope.modes.values())
            case act.Begin() | act.Push() | act.Dequeue():
                yield from rule.scope.modes.values()


def pushing_modes(flat: Flat) -> set[int]:
    """The modes that can be under the top of the stack."""
    found = set()
    for number, mode in enumerate(flat.modes):
        for rule in (flat.rules[index] for index in mode.rules):
            actions = list(act.walk(rule.rule.actions))
            if any(isinstance(action, act.Queue) for action in actions):
                found |= set(mode.scope.modes.values())
            elif pushes := [n for n, action in enumerate(actions) if isinstance(action, act.Push)]:
                before = tuple(a for a in actions[: pushes[-1]] if not isinstance(a, act.If))
                found |= {number, *targets_of(rule, before, set())}
    return found
