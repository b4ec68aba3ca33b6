"""What the generated scanners do where a file says nothing, and at the end of the text."""

from dataclasses import replace
from functools import partial

from lexls.automata.budget import Budget
from lexls.automata.charset import ANY, CharSet
from lexls.automata.regex import EMPTY, Chars
from lexls.dialects import words
from lexls.dialects.bounds import WORK_PER_RULE_AND_STATE
from lexls.dialects.drafts import Draft, in_state, leaves_state, regrouped
from lexls.dialects.languages import Languages, too_complex_at
from lexls.dialects.lowering.messages import UNEXPECTED
from lexls.dialects.lowering.outcomes import Choice, Decision, Outcome, outcomes, revise
from lexls.dialects.syntax.lexer_file import Clause, LexerFile
from lexls.dialects.words import mentions
from lexls.spec import actions as act
from lexls.spec.patterns import END_OF_TEXT


def name_states(file: LexerFile, budget: Budget) -> None:
    """Give each clause its states. With none, `<<EOF>>` is for every state that has no other."""
    ends = [clause for clause in file.clauses if clause.pattern == END_OF_TEXT]
    covered = {state for clause in ends if clause.states for state in file.states_of(clause)}
    named = []
    for clause in file.clauses:
        states = file.states_of(clause)
        if clause.pattern == END_OF_TEXT and not clause.states:
            states = [state for state in file.states if state not in covered] or states
            covered.update(states)
        with too_complex_at(clause.location):
            budget.spend(WORK_PER_RULE_AND_STATE * len(states))
        named.append(replace(clause, states=tuple(states)))
    file.clauses = named


def echo_rules(file: LexerFile, drafts: list[Draft], languages: Languages) -> list[Draft]:
    """flex copies to its output each character that no rule matches."""
    unmatched = dict.fromkeys(file.states, ANY)
    for draft in drafts:
        for state in draft.clause.states if (taken := draft.sure_characters()) else ():
            unmatched[state] -= taken
    groups: dict[CharSet, list[str]] = {}
    for state, characters in unmatched.items():
        if characters - CharSet.of("\r"):
            groups.setdefault(characters, []).append(state)
    return [
        Draft(
            Clause(Chars(rest), file.location, None, tuple(states)),
            languages.of(Chars(rest)),
            Outcome(),
        )
        for rest, states in groups.items()
    ]


def settle_endings(
    file: LexerFile, drafts: list[Draft], languages: Languages, first: str
) -> list[Draft]:
    result, covered = [], set()
    for draft in drafts:
        if not draft.is_end:
            result.append(
                replace(draft, decision=revise(draft.decision, partial(_hide_end, draft)))
            )
        elif states := [state for state in draft.clause.states if state not in covered]:
            covered.update(states)
            result += regrouped(draft, {state: _ending(draft, state, first) for state in states})
    pushes = any(_pushes(outcome) for draft in drafts for outcome in outcomes(draft.decision))
    is_strict = file.host.has_entry_points  # where no rule for `eof` means a failure
    open_ended = [state for state in file.states if state not in covered]
    if open_ended and (pushes or is_strict):
        failure = act.Report("error", "the text ends too soon", "opener")
        endings = {
            state: Outcome(report=failure if is_strict and state != first else None)
            for state in open_ended
        }
        ending = Draft(Clause(END_OF_TEXT, file.location, None), languages.of(EMPTY), Outcome())
        result += regrouped(ending, dict(endings))
    return result if pushes else [draft for draft in result if not _is_idle_end(draft)]


def _is_idle_end(draft: Draft) -> bool:
    ends = outcomes(draft.decision)
    return draft.is_end and not any(e.name or e.report or e.moves or e.indents for e in ends)


def _pushes(outcome: Outcome) -> bool:
    return outcome.delimiter is not None or any(isinstance(m, act.Push) for m in outcome.moves)


def _is_end_marker(name: str | None) -> bool:
    return mentions(name, words.END_OF_TEXT)


def _hide_end(draft: Draft, outcome: Outcome) -> Outcome:
    """A comment that runs into the end of the text is not the end marker."""
    is_long = draft.lexemes.length is None
    return (
        outcome._replace(name=None, is_token=False)
        if is_long and _is_end_marker(outcome.name)
        else outcome
    )


def _ending(draft: Draft, state: str, first: str) -> Decision:
    """The token that marks the end is left out, and so is an exception that does its job."""
    decision = in_state(draft.decision, state)
    usual = in_state(draft.decision, first) if first in draft.clause.states else None
    is_usual_stop = decision == usual and isinstance(usual, Outcome)

    def settle(outcome: Outcome) -> Outcome:
        goes_on = leaves_state(outcome, state) or (
            outcome.assigned and isinstance(decision, Choice)
        )
        if outcome.stops or not goes_on:
            outcome = outcome._replace(moves=(), assigned=())
        report = None if is_usual_stop else outcome.report
        if report:
            message = "unexpected end of text" if report.message == UNEXPECTED else report.message
            is_signal = message in words.END_OF_TEXT_MESSAGES
            report = (
                None
                if is_signal
                else act.Report(report.severity, message, "token" if state == first else "opener")
            )
        has_name = (goes_on or report) and not _is_end_marker(outcome.name)
        return outcome._replace(
            name=outcome.name if has_name else None,
            report=report,
            kept=None,
            more=False,
            may_pop_empty_stack=True,
        )

    return revise(decision, settle)
