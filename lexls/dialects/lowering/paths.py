"""The ways through an action, while it is being followed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from lexls.dialects.languages import Language
from lexls.dialects.lowering.outcomes import Outcome
from lexls.dialects.lowering.values import Case, Piece, Unknown, Value
from lexls.spec import actions as act


class Path(NamedTuple):
    """How things stand at one point on one way through."""

    lexemes: Language  # those that lead here
    state: Value
    locals: Mapping[str, Value]
    store: Mapping[str, Value] = {}  # the variables that have been assigned on the way
    known: Mapping[act.Expression, bool] = {}  # the tests that have been made on the way
    outcome: Outcome = Outcome()
    note: str | None = None  # the last message that was put aside, for an error token to use
    inputs: int = 0  # how many characters `input()` has given
    has_lexeme: bool = True
    case: Case | None = None  # that the lexeme has been put into, in place
    terminator: Piece | None = None  # where a NUL has been written into it

    def doing(self, outcome: Outcome) -> Path:
        return self._replace(outcome=outcome)

    def binding(self, names: Mapping[str, Value]) -> Path:
        return self._replace(locals={**self.locals, **names})


class Leaf(NamedTuple):
    path: Path
    value: Value = None
    signal: str | None = None  # the kind of a `Jump` that is under way, or `stop` or `wait`


class Fork(NamedTuple):
    test: act.Expression | Unknown
    yes: Tree
    no: Tree


Tree = Leaf | Fork
Continuation = Callable[[Path, Value], Tree]


def each_leaf(tree: Tree, change: Callable[[Leaf], Tree]) -> Tree:
    if isinstance(tree, Fork):
        return Fork(tree.test, each_leaf(tree.yes, change), each_leaf(tree.no, change))
    return change(tree)


def then(tree: Tree, rest: Continuation) -> Tree:
    """Go on with `rest` wherever no jump is under way."""
    if isinstance(tree, Fork):
        return Fork(tree.test, then(tree.yes, rest), then(tree.no, rest))
    return tree if tree.signal else rest(tree.path, tree.value)


def leaves(tree: Tree) -> Iterator[Leaf]:
    if isinstance(tree, Fork):
        yield from leaves(tree.yes)
        yield from leaves(tree.no)
    else:
        yield tree
