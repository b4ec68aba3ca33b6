"""Forks a path at a condition, and joins the two sides again wherever that loses nothing."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from lexls.automata.charset import CharSet
from lexls.dialects.host.code import Char, Node
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.conditions import answered, answers_of_choice
from lexls.dialects.lowering.guesses import skip_error
from lexls.dialects.lowering.logic import both, either, negate, truth
from lexls.dialects.lowering.paths import Continuation, Fork, Leaf, Path, Tree, leaves
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Piece, Runtime, Unknown, Value
from lexls.spec import actions as act

Side = Callable[[Path], Tree]
_LARGEST_CONDITION = 40


def branch(
    run: Run, path: Path, condition: Value, yes: Side, no: Side, test: Node | None = None
) -> Tree:
    """`test` is the code of the condition, by which an override can answer it."""
    run.step()
    condition = run.lexeme.concrete(condition)
    if isinstance(condition, Piece) and condition.is_character:
        condition = run.lexeme.is_among(condition, ~CharSet.of("\0"))
    verdict = truth(condition)
    if test and isinstance(verdict, Unknown):
        verdict = answered(run, verdict, test)
    if isinstance(verdict, Unknown):
        return _doubt(run, path, verdict, yes(path), no(path))
    if isinstance(verdict, Runtime):
        return _test(run, path, verdict.expression, yes, no)
    return yes(path) if verdict else no(path)


def each_character(run: Run, path: Path, value: Value, rest: Continuation) -> Tree:
    """Go on with a plain character in place of one of the lexeme, if it can only be a few."""
    value = run.lexeme.concrete(value) if isinstance(value, Piece) and value.is_character else value
    if not (isinstance(value, Piece) and value.is_character):
        return rest(path, value)
    piece = value

    def among(options: list[str], path: Path) -> Tree:
        first, *others = options
        if not others:
            return rest(path, Char(ord(first)))
        is_first = run.lexeme.is_among(piece, CharSet.of(first))
        return branch(run, path, is_first, lambda p: among([first], p), lambda p: among(others, p))

    options = run.lexeme.candidates(piece, path.lexemes)
    return among(options, path) if options else rest(path, piece)


def _test(run: Run, path: Path, test: act.Expression, yes: Side, no: Side) -> Tree:
    if isinstance(test, act.Not):
        return _test(run, path, test.operand, no, yes)
    if test in path.known:
        return yes(path) if path.known[test] else no(path)
    passed = path._replace(known={**path.known, test: True})
    failed = path._replace(known={**path.known, test: False})
    if isinstance(test, act.Matches):
        passed = passed._replace(lexemes=path.lexemes & test.pattern)
        if not passed.lexemes:
            return no(path)
        failed = failed._replace(lexemes=path.lexemes - test.pattern)
        if not failed.lexemes:
            return yes(path)
    elif isinstance(test, act.Binary) and test.right == v.DELIMITER.expression:
        passed = passed.doing(path.outcome._replace(closes_delimiter=True))
    return _rejoin(path, test, yes(passed), no(failed))


def _rejoin(before: Path, test: act.Expression, yes: Tree, no: Tree) -> Tree:
    if not (isinstance(yes, Leaf) and isinstance(no, Leaf) and _do_the_same(yes, no)):
        return Fork(test, yes, no)
    if (yes.path.locals, yes.path.store) != (no.path.locals, no.path.store):
        return Fork(test, yes, no)
    path = yes.path._replace(lexemes=before.lexemes, known=before.known)
    if yes.value == no.value:
        return Leaf(path, yes.value, yes.signal)
    held = Runtime(test, "bool")
    match yes.value, no.value:
        case True, bool() | Runtime(_, "bool"):
            merged = either(held, no.value)
        case bool() | Runtime(_, "bool"), False:
            merged = both(held, yes.value)
        case False, bool() | Runtime(_, "bool"):
            merged = both(negate(held), no.value)
        case _:
            return Fork(test, yes, no)
    size = len(list(act.subexpressions(merged.expression))) if isinstance(merged, Runtime) else 0
    return Leaf(path, merged, yes.signal) if size < _LARGEST_CONDITION else Fork(test, yes, no)


def _doubt(run: Run, before: Path, doubt: Unknown, yes: Tree, no: Tree) -> Tree:
    if _always_fails(yes, before) != _always_fails(no, before):
        other = no if _always_fails(yes, before) else yes
        if all(leaf.path.outcome.report == before.outcome.report for leaf in leaves(other)):
            skip_error(run, doubt, holds=other is yes)
            return other
    if isinstance(yes, Leaf) and isinstance(no, Leaf) and _do_the_same(yes, no):
        sides = [{**leaf.path.store, **leaf.path.locals, "": leaf.value} for leaf in (yes, no)]
        differing = sides[0].items() ^ sides[1].items()
        if not any(_is_telling(value) for _, value in differing):
            locals_ = _blend(doubt, yes.path.locals, no.path.locals)
            path = yes.path._replace(
                locals=locals_, store=_blend(doubt, yes.path.store, no.path.store)
            )
            return Leaf(path, _either_value(doubt, yes.value, no.value), yes.signal)
    if before.outcome.calls and _gives_up(yes, before) != _gives_up(no, before):
        other = no if _gives_up(yes, before) else yes
        if all(leaf.path.outcome.calls != before.outcome.calls for leaf in leaves(other)):
            doubt = replace(doubt, usual=int(other is yes))
    return Fork(doubt, yes, no)


def _gives_up(tree: Tree, before: Path) -> bool:
    """Whether it only hands on the news that an ocamllex rule did not find its closer."""
    is_idle = isinstance(tree, Leaf) and tree.path.outcome == before.outcome
    return is_idle and isinstance(tree, Leaf) and isinstance(tree.value, bool)


def _always_fails(tree: Tree, before: Path) -> bool:
    return all(leaf.path.outcome.report != before.outcome.report for leaf in leaves(tree))


def _do_the_same(one: Leaf, other: Leaf) -> bool:
    first, second = ((x.signal, x.path.outcome, x.path.inputs, x.path.state) for x in (one, other))
    return first == second and one.signal not in ("wait", "goto")


def _is_telling(value: Value) -> bool:
    """Whether it may yet name a token or a state, so that it is worth a path of its own."""
    is_named = isinstance(value, Unknown) and value.name is not None
    return (
        is_named
        or isinstance(value, v.Symbol | v.Built | v.Row | v.EntryPointCall | Char)
        or v.is_kind(value, "state")
        or v.is_kind(value, "bool")  # the half of `flag && test` that can be known
    )


def _blend(doubt: Unknown, yes: Mapping[str, Value], no: Mapping[str, Value]) -> dict[str, Value]:
    def value(side: Mapping[str, Value], name: str) -> Value:
        return side.get(name, Unknown(frozenset([name])))

    return {name: _either_value(doubt, value(yes, name), value(no, name)) for name in {**yes, **no}}


def _either_value(doubt: Unknown, yes: Value, no: Value) -> Value:
    if yes == no:
        return yes
    likely = Unknown() if doubt.usual is None else yes if doubt.usual else no
    usual = likely.usual if isinstance(likely, Unknown) else v.number(likely)
    blend = v.unknown_from(doubt, yes, no, usual=usual)
    return replace(blend, text=v.piece_in([yes, no]), answers=answers_of_choice(doubt, yes, no))
