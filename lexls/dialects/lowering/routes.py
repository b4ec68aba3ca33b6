"""How the states connect after a first reading, so that a second can avoid its dead ends."""

from collections.abc import Mapping, Sequence
from math import inf
from typing import NamedTuple

from lexls.dialects.drafts import Draft
from lexls.dialects.lowering.outcomes import Outcome, outcomes
from lexls.spec import actions as act


class Routes(NamedTuple):
    stranded: frozenset[str] = frozenset()  # states that only branches in doubt would enter
    distances: Mapping[str, int] | None = None  # moves back to the first state; a trap has none

    def distance(self, end: Outcome, states: Sequence[str]) -> float:
        """From where `end` leaves a scanner that was in one of `states`."""
        if self.distances is None or _goes_back(end):
            return 0
        return max(self.distances.get(state, inf) for state in end.targets[-1:] or states)


def survey(drafts: Sequence[Draft], home: str, forgone: Mapping[str, str]) -> Routes:
    """`forgone` has the states that a branch in doubt enters, each with the text that would."""
    ends = (end for draft in drafts for end in outcomes(draft.decision))
    entered = {home, *(state for end in ends for state in (*end.targets, *end.calls))}
    stranded = (s for s in forgone.keys() - entered if _is_lenient(drafts, s, forgone[s]))
    return Routes(frozenset(stranded), _distances(drafts, home))


def _is_lenient(drafts: Sequence[Draft], state: str, mark: str) -> bool:
    """Whether the state takes a plain letter, or else the mark that opens it, with no error."""
    own = [draft for draft in drafts if state in draft.clause.states and not draft.is_end]
    taker = next((draft for text in ("q", mark) for draft in own if text in draft.lexemes), None)
    return taker is not None and not any(e.is_error or e.stops for e in outcomes(taker.decision))


def _distances(drafts: Sequence[Draft], home: str) -> dict[str, int]:
    """Neither an error nor the end of the text counts as a way."""
    sources: dict[str, set[str]] = {}
    for draft in drafts:
        for end in () if draft.is_end else outcomes(draft.decision):
            for target in () if end.is_error else [home] if _goes_back(end) else end.targets[-1:]:
                sources.setdefault(target, set()).update(draft.clause.states)
    distances, order = {home: 0}, [home]
    for target in order:  # grows
        for state in sources.get(target, set()) - distances.keys():
            distances[state] = distances[target] + 1
            order.append(state)
    return distances


def _goes_back(end: Outcome) -> bool:
    """By a pop, or to a state that was saved."""
    last = end.moves[-1] if end.moves else None
    is_saved = isinstance(last, act.Begin) and not isinstance(last.state, act.StateName)
    return is_saved or isinstance(last, act.Pop)
