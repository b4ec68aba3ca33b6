"""`yymore()` carries text into the next match, where it counts as the start of `yytext`.

The scanner sees only the match itself. So where an action depends on what is carried, two
variables keep its length and its first character.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from lexls.automata import regex as rx
from lexls.dialects.drafts import Draft
from lexls.dialects.languages import each_of
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.outcomes import (
    Choice,
    Decision,
    Outcome,
    choose,
    expressions_in,
    outcomes,
    revise,
)
from lexls.spec import actions as act

LENGTH, START = "carried length", "carried start"
_IS_NOTHING_CARRIED = act.Binary("==", act.Variable(LENGTH), act.Constant(0))
_FEW_STARTS = 4


def starts_by_state(drafts: list[Draft]) -> dict[str, set[str]]:
    """For each state that text is carried into, how such text may start. "" is any other way."""
    carriers = [(d, end) for d in drafts for end in outcomes(d.decision) if end.more]
    starts = {start for draft, _ in carriers for start in _starts(draft)}
    states = (s for draft, end in carriers for s in end.targets[-1:] or draft.clause.states)
    return dict.fromkeys(states, starts if len(starts) <= _FEW_STARTS else {""})


def _starts(draft: Draft) -> list[str]:
    first = draft.lexemes.first_characters
    return list(each_of(first)) if 0 < len(first) <= _FEW_STARTS else [""]


def by_start(starts: set[str], follow: Callable[[str], Decision]) -> Decision:
    """`follow` takes the length of the match for that of the whole text, which is put right."""
    usual, *others = sorted(starts)
    decision = follow(usual)
    for start in others:
        test = act.Binary("==", act.Variable(START), act.Constant(ord(start)))
        decision = choose(test, follow(start), decision)
    return _with_whole_length(decision)


def either(plain: Decision, carried: Decision) -> Decision:
    """The wording of a message is not worth the bookkeeping."""

    def unworded(outcome: Outcome) -> Outcome:
        return outcome._replace(report=outcome.report and replace(outcome.report, message=""))

    is_alike = revise(plain, unworded) == revise(carried, unworded)
    return plain if is_alike else Choice(_IS_NOTHING_CARRIED, plain, carried)


def _with_whole_length(decision: Decision) -> Decision:
    def whole(expression: act.Expression) -> act.Expression:
        is_length = expression == v.LEXEME_LENGTH
        return act.Binary("+", expression, act.Variable(LENGTH)) if is_length else expression

    if isinstance(decision, Choice):
        yes, no = _with_whole_length(decision.yes), _with_whole_length(decision.no)
        return Choice(act.map_expression(decision.test, whole), yes, no)
    kept = decision.kept
    if kept and kept != v.NOTHING_KEPT and v.LEXEME_LENGTH not in act.subexpressions(kept):
        kept = act.Binary("-", kept, act.Variable(LENGTH))
    assigned = tuple((name, act.map_expression(value, whole)) for name, value in decision.assigned)
    return decision._replace(kept=kept, assigned=assigned)


def with_bookkeeping(drafts: list[Draft]) -> list[Draft]:
    """`drafts`, which now set the two variables if any of them reads one."""
    read = {e for draft in drafts for e in expressions_in(draft.decision)}
    ends = (end for draft in drafts for end in outcomes(draft.decision))
    read.update(e for end in ends for _, value in end.assigned for e in act.subexpressions(value))
    if not read & {act.Variable(LENGTH), act.Variable(START)}:
        return drafts
    states = starts_by_state(drafts).keys()
    return [
        replace(draft, decision=revise(draft.decision, partial(_keep_books, draft)))
        if states & draft.clause.states or any(end.more for end in outcomes(draft.decision))
        else draft
        for draft in drafts
    ]


def _keep_books(draft: Draft, outcome: Outcome) -> Decision:
    if not outcome.more:
        return outcome.assigning(LENGTH, act.Constant(0))
    longer = act.Binary("+", act.Variable(LENGTH), outcome.kept or v.LEXEME_LENGTH)
    outcome = outcome.assigning(LENGTH, longer)
    *others, last = _starts(draft)
    first: Decision = outcome.assigning(START, act.Constant(ord(last or "\0")))
    for start in others:
        test = act.Matches(act.Text(), rx.concat(rx.literal(start), rx.ANYTHING))
        first = Choice(test, outcome.assigning(START, act.Constant(ord(start))), first)
    return Choice(_IS_NOTHING_CARRIED, first, outcome)
