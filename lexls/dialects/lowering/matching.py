"""OCaml's `match` and `try`."""

from collections.abc import Sequence
from dataclasses import replace

from lexls.dialects.host import code
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import Side, branch
from lexls.dialects.lowering.comparisons import compare
from lexls.dialects.lowering.logic import all_of, any_of, both
from lexls.dialects.lowering.operators import calculate
from lexls.dialects.lowering.paths import Leaf, Path, Tree, each_leaf, then
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Built, Runtime, Symbol, Unknown, Value


def match(run: Run, node: code.Match, path: Path) -> Tree:
    def dispatch(leaf: Leaf) -> Tree:
        if leaf.signal == "throw":
            return _try_cases(
                run, node.subject, node.handlers, leaf.path, leaf.value, lambda _: leaf
            )
        if leaf.signal or not node.cases:
            return leaf
        return _try_cases(run, node.subject, node.cases, leaf.path, leaf.value, None)

    names = {case.pattern.name for case in node.cases if isinstance(case.pattern, code.Construct)}
    wanted_before, run.wants_option = run.wants_option, bool(names & {"Some", "None"})
    subjects = run.evaluate(node.subject, path)
    run.wants_option = wanted_before
    return each_leaf(subjects, dispatch)


def _try_cases(
    run: Run,
    subject: code.Node,
    cases: Sequence[code.Case],
    path: Path,
    value: Value,
    otherwise: Side | None,
) -> Tree:
    """With no `otherwise`, the cases are taken to cover every value."""
    text = run.lexeme.concrete(value)
    run.step(len(cases) // 20)
    for index, case in enumerate(cases):
        if isinstance(text, str) and getattr(case.pattern, "value", text) != text:
            continue  # most of a long list of keywords goes this quick way
        names: dict[str, Value] = {}
        fits = _fits(run, case.pattern, value, names)
        if index == len(cases) - 1 and not otherwise:
            fits = True
        if fits is not False:
            break
    else:
        return otherwise(path) if otherwise else Leaf(path, Unknown())

    def later(path: Path) -> Tree:
        return _try_cases(run, subject, cases[index + 1 :], path, value, otherwise)

    def body(path: Path) -> Tree:
        return run.evaluate(case.body, path)

    def guarded(path: Path) -> Tree:
        guard = run.evaluate(case.guard or code.Literal(True), path.binding(names))
        return then(guard, lambda p, holds: branch(run, p, holds, body, later, case.guard))

    return branch(run, path, fits, guarded, later, code.Binary("==", subject, case.pattern))


def bindings_for(run: Run, pattern: code.Node, value: Value) -> dict[str, Value]:
    names: dict[str, Value] = {}
    _fits(run, pattern, value, names)
    return names


def _fits(run: Run, pattern: code.Node, value: Value, names: dict[str, Value]) -> Value:
    """Whether `value` matches `pattern`, whose variables are put into `names`."""
    run.step()
    match pattern:
        case code.Name(name):
            names[name] = value
            return True
        case code.Literal(constant):
            return constant is None or compare(run, "==", value, constant)
        case code.Construct("|", options):
            return any_of(_fits(run, option, value, names) for option in options)
        case code.Construct(name, []):
            return compare(run, "==", value, Symbol(name))
        case code.Construct(name, parts):
            return _fits_parts(run, name, parts, value, names)
        case code.Items(parts):
            return _fits_parts(run, "", parts, value, names)
        case code.Binary("as", inner, alias):
            return both(_fits(run, alias, value, names), _fits(run, inner, value, names))
        case code.Binary("..", code.Literal(first), code.Literal(last)):
            return both(compare(run, ">=", value, first), compare(run, "<=", value, last))
        case code.Binary("::", head, rest):
            head_fits = _fits(run, head, Unknown(), names)
            rest_fits = _fits(run, rest, calculate(run, "-", value, 1), names)
            return both(compare(run, ">", value, 0), both(head_fits, rest_fits))
    return v.unknown_from(value)


def _fits_parts(
    run: Run, name: str, parts: Sequence[code.Node], value: Value, names: dict[str, Value]
) -> Value:
    if isinstance(value, Built) and (value.name, len(value.items)) == (name, len(parts)):
        verdicts = [_fits(run, *pair, names) for pair in zip(parts, value.items, strict=True)]
        return all_of(verdicts)
    inside = replace(v.unknown_from(value), text=v.piece_in([value]))
    for part in parts:
        _fits(run, part, inside, names)
    if isinstance(value, Runtime | int) and not name:  # a list, known only by its length
        return compare(run, "==", value, len(parts))
    return False if isinstance(value, Built | Symbol) else v.unknown_from(value)
