"""`Outcome`: all that one way through an action does. `Decision`: the tests that choose one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from lexls.spec import actions as act

Move = act.Begin | act.Push | act.Pop


class Outcome(NamedTuple):
    """Its expressions mean what they did when the rule matched. States have the file's names."""

    is_token: bool = False
    name: str | None = None
    role: str | None = None
    report: act.Report | None = None
    moves: tuple[Move, ...] = ()
    assigned: tuple[tuple[str, act.Expression], ...] = ()
    kept: act.Expression | None = None
    more: bool = False
    rejects: bool = False
    is_lost: bool = False  # it moves the reading position by an amount that cannot be known
    stops: bool = False  # the real scanner would go no further
    delimiter: act.Text | act.Quoted | None = (
        None  # text that is stored, to be compared with a later lexeme
    )
    closes_delimiter: bool = False
    may_pop_empty_stack: bool = False  # from a stack of the file's own, which may be empty
    indents: bool = False
    calls: tuple[str, ...] = ()  # of ocamllex entry points, in order
    waits_at: Hashable = None  # for `input()`: where the action stands, and with what in hand

    @property
    def is_error(self) -> bool:
        return self.report is not None and self.report.severity == "error"

    @property
    def keeps_nothing(self) -> bool:
        return self.kept == act.Constant(0)

    @property
    def targets(self) -> list[str]:
        """The states that it is known to enter."""
        entered = (move.state for move in self.moves if not isinstance(move, act.Pop))
        return [state.name for state in entered if isinstance(state, act.StateName)]

    def assigning(self, name: str, value: act.Expression) -> Outcome:
        values = {**dict(self.assigned), name: value}
        return self._replace(assigned=tuple((each, values[each]) for each in sorted(values)))

    def moved(self, move: Move) -> Outcome:
        last = self.moves[-1] if self.moves else None
        if isinstance(move, act.Begin) and isinstance(last, act.Begin | act.Push):
            merged = move if isinstance(last, act.Begin) else act.Push(move.state, last.delimiter)
            return self._replace(moves=(*self.moves[:-1], merged))
        return self._replace(moves=(*self.moves, move))


@dataclass(frozen=True)
class StateAfter(act.Current):
    """The state that a pop uncovers. It can be tested only once `moves` have been made."""

    moves: tuple[Move, ...]


@dataclass(frozen=True)
class Choice:
    test: act.Expression
    yes: Decision
    no: Decision


Decision = Outcome | Choice


def choose(test: act.Expression, yes: Decision, no: Decision) -> Decision:
    return yes if yes == no else Choice(test, yes, no)


def outcomes(decision: Decision) -> Iterator[Outcome]:
    if isinstance(decision, Choice):
        yield from outcomes(decision.yes)
        yield from outcomes(decision.no)
    else:
        yield decision


def revise(decision: Decision, change: Callable[[Outcome], Decision]) -> Decision:
    if isinstance(decision, Choice):
        return choose(decision.test, revise(decision.yes, change), revise(decision.no, change))
    return change(decision)


def retest(decision: Decision, change: act.Change) -> Decision:
    if not isinstance(decision, Choice):
        return decision
    yes, no = retest(decision.yes, change), retest(decision.no, change)
    return Choice(act.map_expression(decision.test, change), yes, no)


def expressions_in(decision: Decision) -> Iterator[act.Expression]:
    """All that `decision` reads, apart from the values that it assigns."""
    if isinstance(decision, Choice):
        yield from act.subexpressions(decision.test)
        yield from expressions_in(decision.yes)
        yield from expressions_in(decision.no)
        return
    yield from act.expressions(decision.moves)
    for expression in (decision.kept, decision.delimiter):
        yield from act.subexpressions(expression) if expression else ()


def depth_of(decision: Decision) -> int:
    if isinstance(decision, Choice):
        return 1 + max(depth_of(decision.yes), depth_of(decision.no))
    return 0
