"""Blocks, conditions, switches and loops."""

from functools import partial

from lexls.dialects import words
from lexls.dialects.host import code
from lexls.dialects.lowering import scanner_state as scanner
from lexls.dialects.lowering import storage
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import branch
from lexls.dialects.lowering.buffers import fold_case
from lexls.dialects.lowering.comparisons import compare
from lexls.dialects.lowering.logic import any_of, truth
from lexls.dialects.lowering.paths import Fork, Leaf, Path, Tree, each_leaf, then
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Unknown, Value
from lexls.spec.actions import COMPARISONS

_MOST_ROUNDS = 300


def block(run: Run, node: code.Block, path: Path, start: int = 0) -> Tree:
    tree: Tree = Leaf(path)
    for item in node.items[start:]:
        if isinstance(tree, Leaf) and tree.signal:
            break
        run.findings.statements.add(item)
        tree = then(tree, lambda p, _: run.evaluate(item, p))  # noqa: B023
    labels = {x.name: i for i, x in enumerate(node.items) if isinstance(x, code.Label) and x.name}

    def land(leaf: Leaf) -> Tree:
        if leaf.signal != "goto" or not isinstance(leaf.value, str) or leaf.value not in labels:
            return leaf
        # A jump back is a loop. It is followed only for as long as it reads new input.
        if labels[leaf.value] < start and leaf.path.inputs == path.inputs:
            return Leaf(leaf.path)
        return block(run, node, leaf.path, labels[leaf.value] + 1)

    return each_leaf(tree, land) if labels else tree


def condition(run: Run, node: code.Node, path: Path) -> Tree:
    if path.inputs:
        run.findings.tested.update(filter(None, map(code.name_of, node.walk())))
    return question(run, node, path)


def is_test(node: code.Call | code.Binary | code.Unary) -> bool:
    if isinstance(node, code.Call):
        return words.ends_with(code.name_of(node.function), words.ASSERTS)
    return node.operator == "!" or node.operator in COMPARISONS


def used_value(run: Run, node: code.Node, path: Path) -> Tree:
    """Where it is returned or stored, `stream.fail()` tells how a local object is."""
    match node:
        case code.Call(code.Member(code.Name(owner)), []) if owner in path.locals:
            return question(run, node, path)
    return run.evaluate(node, path)


def question(run: Run, node: code.Node, path: Path) -> Tree:
    """A call whose answer is tested reports nothing, whatever it is called."""
    was_testing, run.is_testing = run.is_testing, True
    tree = run.evaluate(node, path)
    run.is_testing = was_testing
    return tree


def if_else(run: Run, node: code.If, path: Path) -> Tree:
    def choose(path: Path, holds: Value) -> Tree:
        yes, no = (partial(run.evaluate, side) for side in (node.then, node.otherwise))
        return branch(run, path, holds, yes, no, node.condition)

    return then(condition(run, node.condition, path), choose)


def switch(run: Run, node: code.Switch, path: Path) -> Tree:
    cases: dict[int, list[code.Node]] = {}  # by where their statements start
    default = start = len(node.body.items)
    for index, item in reversed(list(enumerate(node.body.items))):
        if not isinstance(item, code.Label) or item.name:
            start = index
        elif item.value is None:
            default = index
        else:
            cases.setdefault(start, []).append(item.value)

    def dispatch(path: Path, subject: Value, left: list[int]) -> Tree:
        while left:
            position, *left = left
            tests = (compare(run, "==", subject, run.plain_value(x, path)) for x in cases[position])
            if (fits := any_of(tests)) is not False:
                enter = partial(block, run, node.body, start=position)
                later = partial(dispatch, subject=subject, left=left)
                test = code.Binary("==", node.subject, cases[position][-1])
                return branch(run, path, fits, enter, later, test)
        return block(run, node.body, path, default)

    subjects = condition(run, node.subject, path)
    return _catch(then(subjects, lambda p, subject: dispatch(p, subject, sorted(cases))), "break")


def loop(run: Run, node: code.Loop, path: Path) -> Tree:
    run.open_loops += 1
    tree = fold_case(run, node, path) or _loop(run, node, path)
    run.open_loops -= 1
    return tree


def _loop(run: Run, node: code.Loop, path: Path) -> Tree:
    if node.tests_first:
        return _catch(_repeat(run, node, path), "break")
    first_round = _catch(run.evaluate(node.body, path), "continue")
    return _catch(then(first_round, lambda p, _: _repeat(run, node, p)), "break")


def _repeat(run: Run, node: code.Loop, path: Path) -> Tree:
    """Go round for as long as it is certain whether to."""
    for _ in range(0 if run.is_shallow else _MOST_ROUNDS):
        tested = condition(run, node.condition, path)
        if isinstance(tested, Leaf) and tested.signal:
            return tested
        holds = truth(run.lexeme.concrete(tested.value)) if isinstance(tested, Leaf) else Unknown()
        if not isinstance(tested, Leaf) or not isinstance(holds, bool):
            break
        if not holds:
            return Leaf(tested.path)
        after = _round(run, node, tested.path)
        if isinstance(after, Fork):
            before = path.inputs
            return then(after, lambda p, _: (_repeat if p.inputs > before else _skim)(run, node, p))  # noqa: B023
        if after.signal:
            return after
        path = after.path
    return _skim(run, node, path)


def _round(run: Run, node: code.Loop, path: Path) -> Tree:
    body = _catch(run.evaluate(node.body, path), "continue")
    return then(body, lambda p, _: run.evaluate(node.step, p))


def _skim(run: Run, node: code.Loop, path: Path) -> Tree:
    """A loop of unknown length may or may not run, and leaves unknown all that it assigns."""
    calls = [code.name_of(x.function) for x in node.body.walk() if isinstance(x, code.Call)]
    if calls == ["unput"] and not path.inputs:
        return Leaf(scanner.keep_unknown(run, path))
    for part in node.walk():
        run.step()
        if isinstance(part, code.Assign):
            path = storage.forget(run, path, part.target)
    if run.is_shallow:
        return Leaf(path)

    def once(path: Path) -> Tree:
        ended = _catch(_round(run, node, path), "break")
        return then(ended, lambda p, _: Leaf(p._replace(locals=path.locals, store=path.store)))

    def maybe(path: Path, holds: Value) -> Tree:
        return branch(run, path, v.unknown_from(holds, usual=0), once, Leaf, node.condition)

    return then(condition(run, node.condition, path), maybe)


def _catch(tree: Tree, signal: str) -> Tree:
    return each_leaf(tree, lambda x: x._replace(signal=None) if x.signal == signal else x)
