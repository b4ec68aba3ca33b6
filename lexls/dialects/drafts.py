"""`Draft`: a rule on its way from a clause to the spec."""

from dataclasses import dataclass, replace

from lexls.automata.charset import CharSet
from lexls.dialects.languages import Language
from lexls.dialects.lowering.outcomes import (
    Choice,
    Decision,
    Outcome,
    StateAfter,
    choose,
    outcomes,
    revise,
)
from lexls.dialects.syntax.lexer_file import Clause
from lexls.spec import actions as act
from lexls.spec.patterns import END_OF_TEXT


@dataclass(frozen=True)
class Draft:
    clause: Clause  # which names every state that it applies in
    lexemes: Language
    decision: Decision
    reads_text: bool = False
    is_fallback: bool = False  # an empty match, which any other match beats

    @property
    def is_end(self) -> bool:
        return self.clause.pattern == END_OF_TEXT

    def within(self, states: list[str], decision: Decision) -> "Draft":
        return replace(self, clause=replace(self.clause, states=tuple(states)), decision=decision)

    def sure_characters(self) -> CharSet:
        """Those that it matches alone, wherever they stand."""
        may_fail = self.clause.context or self.clause.at_line_start or self.is_fallback
        if may_fail or any(outcome.rejects for outcome in outcomes(self.decision)):
            return CharSet()
        return self.lexemes.single_characters

    def cases(self) -> list[tuple[Outcome, Language]]:
        """Each outcome, with the lexemes that can lead to it."""
        found = []
        pending = [(self.decision, self.lexemes)]
        while pending:
            decision, lexemes = pending.pop()
            if isinstance(decision, Choice):
                yes, no = narrowed(lexemes, decision.test)
                pending += [(decision.no, no), (decision.yes, yes)]
            else:
                found.append((decision, lexemes))
        return found


def narrowed(lexemes: Language, test: act.Expression) -> tuple[Language, Language]:
    """The lexemes that may pass `test`, and those that may fail it."""
    if isinstance(test, act.Matches):
        return lexemes & test.pattern, lexemes - test.pattern
    return lexemes, lexemes


def regrouped(draft: Draft, decisions: dict[str, Decision]) -> list[Draft]:
    """`draft` with a decision for each state, as few drafts as that takes."""
    groups: dict[Decision, list[str]] = {}
    for state, decision in decisions.items():
        groups.setdefault(decision, []).append(state)
    return [draft.within(states, decision) for decision, states in groups.items()]


def in_state(decision: Decision, state: str) -> Decision:
    """`decision` without the tests that are settled by knowing the current state."""
    if isinstance(decision, Outcome):
        return decision
    yes, no = in_state(decision.yes, state), in_state(decision.no, state)
    match decision.test:
        case act.Binary("==", act.Current("state") as current, act.StateName(name)):
            if not isinstance(current, StateAfter):
                return yes if name == state else no
    return choose(decision.test, yes, no)


def leaves_state(outcome: Outcome, state: str) -> bool:
    return outcome.moves not in ((), (act.Begin(act.StateName(state)),))


def with_progress(draft: Draft, state: str) -> Decision:
    """Where a guess has left a rule that consumes and changes nothing, it must not run for ever."""

    def progressing(outcome: Outcome) -> Outcome:
        if not outcome.keeps_nothing or leaves_state(outcome, state) or outcome.assigned:
            return outcome
        return Outcome(rejects=True) if draft.is_fallback else outcome._replace(kept=None)

    return revise(in_state(draft.decision, state), progressing)
