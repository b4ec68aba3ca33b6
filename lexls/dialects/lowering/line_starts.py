"""flex keeps a flag for `^`, where a spec looks at the character before.

The two differ after `yy_set_bol`, and after `yyless`, which leaves the flag as the whole match set
it. There a variable overrules the text for one match.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

from lexls.automata import regex as rx
from lexls.dialects.drafts import Draft, leaves_state
from lexls.dialects.lowering.outcomes import Choice, Decision, Outcome, choose, outcomes, revise
from lexls.spec import actions as act

FLAG = "line start"
AS_IN_TEXT, ON, OFF = act.Constant(0), act.Constant(1), act.Constant(-1)
ENDS_LINE = act.Matches(act.Text(), rx.concat(rx.ANYTHING, rx.literal("\n")))


def flag_of(outcome: Outcome) -> act.Expression | None:
    return dict(outcome.assigned).get(FLAG)


def flagged(drafts: list[Draft], states: Collection[str]) -> list[Draft]:
    """`drafts`, which now set the flag just where it could overrule a `^`."""
    anchored = {s for draft in drafts if draft.clause.at_line_start for s in draft.clause.states}

    def settle(draft: Draft, outcome: Outcome) -> Decision:
        if anchored.isdisjoint(_states_after(draft, outcome, states)):
            return outcome._replace(assigned=tuple(a for a in outcome.assigned if a[0] != FLAG))
        if flag_of(outcome) or not _may_differ(draft, outcome):
            return outcome
        on, off = outcome.assigning(FLAG, ON), outcome.assigning(FLAG, OFF)
        if ord("\n") not in draft.lexemes.last_characters:
            return off
        return choose(ENDS_LINE, on, off) if len(draft.lexemes.last_characters) > 1 else on

    return [replace(d, decision=revise(d.decision, partial(settle, d))) for d in drafts]


def _may_differ(draft: Draft, outcome: Outcome) -> bool:
    if not outcome.kept or draft.is_fallback or draft.is_end:
        return False
    if not outcome.keeps_nothing:
        return ord("\n") in draft.lexemes.characters
    # A rule that changes nothing else comes of a guess, and must not pass for making progress.
    moves_on = any(leaves_state(outcome, state) for state in draft.clause.states)
    return moves_on or bool(outcome.assigned) or draft.clause.at_line_start


def enforced(drafts: list[Draft], states: Collection[str]) -> list[Draft]:
    """`drafts`, in which `^` heeds the flag, and each match clears it."""
    setters = [(d, end) for d in drafts for end in outcomes(d.decision) if flag_of(end)]
    values = {flag_of(end) for _, end in setters}
    affected = {state for draft, end in setters for state in _states_after(draft, end, states)}
    return [
        rule
        for draft in drafts
        for rule in (
            [draft] if affected.isdisjoint(draft.clause.states) else _heeding(draft, values)
        )
    ]


def _heeding(draft: Draft, values: set[act.Expression | None]) -> Iterator[Draft]:
    def cleared(outcome: Outcome) -> Outcome:
        is_left = outcome.rejects or flag_of(outcome) or draft.is_end
        return outcome if is_left else outcome.assigning(FLAG, AS_IN_TEXT)

    decision, rejection = revise(draft.decision, cleared), Outcome(rejects=True)
    if not draft.clause.at_line_start:
        yield replace(draft, decision=decision)
        return
    is_on, is_off = (act.Binary("==", act.Variable(FLAG), value) for value in (ON, OFF))
    yield replace(
        draft, decision=Choice(is_off, rejection, decision) if OFF in values else decision
    )
    if ON in values:
        anywhere = replace(draft.clause, at_line_start=False)
        yield replace(draft, clause=anywhere, decision=Choice(is_on, decision, rejection))


def _states_after(draft: Draft, outcome: Outcome, states: Collection[str]) -> Collection[str]:
    match outcome.moves[-1:]:
        case ():
            return draft.clause.states
        case (act.Begin(act.StateName(name)) | act.Push(act.StateName(name)),):
            return [name]
    return states
