"""Turns an action that reads on with `input()` into states and rules.

The action is followed with one more character each time. Where it then waits for the next one,
with the values it has in hand, is a state. States that behave alike are merged at the end.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from itertools import pairwise

from lexls.automata import regex as rx
from lexls.automata.charset import MAX_CODE_POINT, CharSet
from lexls.dialects.bounds import STEPS_PER_FILE
from lexls.dialects.drafts import Draft
from lexls.dialects.languages import Languages
from lexls.dialects.lowering.outcomes import Decision, Outcome, outcomes, revise
from lexls.dialects.lowering.run import Findings, Setting
from lexls.spec import actions as act
from lexls.spec.patterns import END_OF_TEXT

_MOST_STATES = 60
_MOST_RESTARTS = 12
_END_MARKS = (-1, 0)  # what `input()` gives at the end of the text depends on flex's version


class InputLoop:
    def __init__(
        self,
        follow: Callable[[Sequence[int]], Decision],
        setting: Setting,
        findings: Findings,
        languages: Languages,
    ) -> None:
        self._follow = follow
        self._setting = setting
        # One loop may use a third of the steps that are left, so the file still loads.
        self._last_step = setting.steps + (STEPS_PER_FILE - setting.steps) // 3
        self._findings = findings
        self._languages = languages
        self._classes: list[CharSet] = []
        self._rows: dict[Hashable, list[Decision]] = {}  # for each class, and then for the end

    def unroll(self, opener: Draft, name: str) -> list[Draft]:
        for _ in range(_MOST_RESTARTS):
            if self._explore():
                break
        names = {place: f"{name} {number}" for place, number in self._merge().items()}

        def enter(outcome: Outcome) -> Outcome:
            if not outcome.waits_at:
                return outcome
            target = names.get(outcome.waits_at)
            moves = (act.Push(act.StateName(target)),) if target else ()
            return Outcome(report=outcome.report, kept=outcome.kept, moves=moves)

        drafts = [replace(opener, decision=revise(self._follow(()), enter))]
        for state, place in {state: place for place, state in names.items()}.items():
            drafts += self._drafts(opener, state, self._rows[place], names)
        is_kept = any(end.is_token for draft in drafts for end in outcomes(draft.decision))
        return [replace(draft, reads_text=is_kept) for draft in drafts]

    def _explore(self) -> bool:
        """False if it was cut short by learning that the code tells more cases apart."""
        findings = self._findings

        def knowledge() -> tuple[int, int, int]:
            return len(findings.boundaries), len(findings.tested), len(findings.counted)

        before = knowledge()
        bounds = sorted({1, MAX_CODE_POINT + 1, *(b for b in findings.boundaries if 1 < b <= 128)})
        self._classes = [CharSet(pair) for pair in pairwise(bounds)]
        self._rows = {}
        feeds: dict[Hashable, tuple[int, ...]] = dict.fromkeys(_places(self._follow(())), ())
        for place in (order := list(feeds)):
            if self._setting.steps > self._last_step:
                findings.unread("this loop over `input()` is too intricate to follow in full")
                break
            row = [self._follow((*feeds[place], first)) for first in bounds[:-1]]
            if knowledge() != before:
                return False
            for first, decision in zip(bounds, row, strict=False):
                for reached in _places(decision):
                    if reached not in feeds and len(feeds) < _MOST_STATES:
                        feeds[reached] = (*feeds[place], first)
                        order.append(reached)
                    elif reached not in feeds:
                        findings.unread("this loop counts further than is followed")
            self._rows[place] = [*row, self._at_end(feeds[place])]
        return True

    def _at_end(self, feed: tuple[int, ...]) -> Decision:
        endings = (self._follow((*feed, mark)) for mark in _END_MARKS)
        return next((ending for ending in endings if not _places(ending)), Outcome())

    def _merge(self) -> dict[Hashable, int]:
        numbers = dict.fromkeys(self._rows, 0)
        while True:
            groups: dict[Hashable, int] = {}
            refined = {}
            renamed = {place: str(number) for place, number in numbers.items()}
            for place, row in self._rows.items():
                behaviour = tuple(_piece(decision, "", renamed) for decision in row)
                refined[place] = groups.setdefault((numbers[place], behaviour), len(groups))
            if refined == numbers:
                return numbers
            numbers = refined

    def _drafts(
        self, opener: Draft, state: str, row: list[Decision], names: dict[Hashable, str]
    ) -> list[Draft]:
        *steps, ending = (_piece(decision, state, names) for decision in row)
        groups: dict[Decision, CharSet] = {}
        for members, step in zip(
            [self._classes[0] | CharSet.of("\0"), *self._classes[1:]], steps, strict=True
        ):
            groups[step] = groups.get(step, CharSet()) | members
        rules: list[tuple[rx.Regex, Decision]] = [
            (
                rx.Repeat(rx.Chars(members), 1, None) if step == Outcome() else rx.Chars(members),
                step,
            )
            for step, members in groups.items()
        ]
        clause = replace(opener.clause, states=(state,), context=None, at_line_start=False)
        return [
            Draft(replace(clause, pattern=pattern), self._languages.of(pattern), step)
            for pattern, step in [*rules, (END_OF_TEXT, ending)]
        ]


def _places(decision: Decision) -> list[Hashable]:
    return [outcome.waits_at for outcome in outcomes(decision) if outcome.waits_at]


def _piece(decision: Decision, state: str, names: dict[Hashable, str]) -> Decision:
    """What one character does. The action's own effects are all left to the last one."""

    def step(outcome: Outcome) -> Outcome:
        if not outcome.waits_at:
            return outcome._replace(moves=(act.Pop(), *outcome.moves), delimiter=None)
        target = names.get(outcome.waits_at, state)
        moves = () if target == state else (act.Begin(act.StateName(target)),)
        return Outcome(report=outcome.report, kept=outcome.kept, moves=moves)

    return revise(decision, step)
