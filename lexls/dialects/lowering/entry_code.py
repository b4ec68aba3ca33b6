"""The code that runs when a scanner is made, and each time that it is asked for a token.

The first is `YY_USER_INIT` or `%init`. The second stands before flex's first rule, and so runs at
the start and after each action that returns. Each is followed like a rule that matches anywhere.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from lexls.automata.charset import ANY
from lexls.automata.regex import Chars
from lexls.dialects.drafts import Draft
from lexls.dialects.host import code
from lexls.dialects.host.parser import HostParser
from lexls.dialects.lowering.clause_reader import ClauseReader
from lexls.dialects.lowering.outcomes import (
    Choice,
    Decision,
    Outcome,
    StateAfter,
    expressions_in,
    outcomes,
    revise,
)
from lexls.dialects.lowering.run import Findings
from lexls.dialects.lowering.substitution import Known, given
from lexls.dialects.lowering.variables import Variables
from lexls.dialects.syntax.lexer_file import Clause, LexerFile
from lexls.errors import Location
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading

_STATE, _NESTING = act.Current("state"), act.Current("nesting")


def clauses_of(file: LexerFile) -> list[Clause]:
    places = [*file.initialisers, *filter(None, [file.entry_code])]
    return [Clause(Chars(ANY), place, place, tuple(file.states)) for place in places]


def parse(parser: HostParser, file: LexerFile, place: Location) -> code.Node:
    """The variables before the first rule are the actions' too, and start anew unless static."""
    parsed, _ = parser.read_action(re.sub(r"%[{}]", "", place.text))
    if place != file.entry_code:
        return parsed
    static = set(re.findall(r"\w+", " ".join(re.findall(r"\bstatic\b[^;]*", place.text))))
    # A token that it returns has no text, and the next call goes on from there.
    returns = (n for n in parsed.walk() if isinstance(n, code.Jump) and n.kind == "return")
    changes: dict[code.Node, code.Node] = dict.fromkeys(returns, code.Jump("return"))
    pending = [parsed]
    for node in pending:
        if isinstance(node, code.Block):
            pending += node.items
        elif isinstance(node, code.Declare):
            is_reset = isinstance(node.value, code.Literal) and not node.is_constant
            is_reset &= code.name_of(node.target) not in static
            assignment = code.Assign(node.target, node.value or code.Block())
            changes[node] = assignment if is_reset else code.Block()
    return code.rewritten(parsed, changes)


def keep_only_known(findings: Findings) -> None:
    """A constructor may set up anything. Where a value is not known, the declared one will do."""
    findings.doubts.clear()
    for name, values in list(findings.usage.writes.items()):
        values.discard(None)
        if not values:
            del findings.usage.writes[name]


class EntryCode:
    def __init__(self, file: LexerFile, readers: list[ClauseReader], variables: Variables) -> None:
        self._file = file
        self._variables = variables
        self._effects = {reader.clause.location: self._effect(reader) for reader in readers}

    def _effect(self, reader: ClauseReader) -> Decision:
        """It bears on the whole text, so none of it may rest on a guess."""
        decision, findings = reader.drafts[0].decision, reader.findings
        is_guessed = any(guess.name == "unknown-state" for guess in findings.guesses)
        if not _has_effect(decision) or not (is_guessed or findings.doubts or reader.drafts[1:]):
            return decision
        findings.doubts.clear()
        message = "it cannot be known what this code does before a token is read"
        taken, places = Reading("it is taken to do nothing"), (findings.place,)
        self._file.guesses.append(Guess("unread-action", "entry code", places, message, taken))
        return Outcome()

    def applied(self, drafts: list[Draft], first: str) -> tuple[list[Draft], str]:
        """The drafts and the first state. The variables get their first values."""
        stack = [first]
        for effect in self._effects.values():
            self._run_at_start(effect, stack)
        if stack[1:]:
            uncover = partial(_uncovering, stack[-2])
            drafts = [d if _tests_after_pop(d) else _revised(d, uncover) for d in drafts]
        if self._file.entry_code:
            effect = self._after_first_call(self._effects[self._file.entry_code], drafts)
            if _has_effect(effect):
                drafts = [_revised(draft, partial(_then, effect, draft)) for draft in drafts]
        return drafts, stack[-1]

    def _first_values(self, names: set[str]) -> Known:
        states = list(self._file.states)
        return {act.Variable(name): self._variables.initial(name, states) for name in names}

    def _run_at_start(self, effect: Decision, stack: list[str]) -> None:
        place: Known = {_STATE: act.StateName(stack[-1]), _NESTING: act.Constant(len(stack) - 1)}
        outcome = given({**self._first_values(self._variables.tracked), **place}, effect)
        if isinstance(outcome, Choice):
            return
        for name, value in outcome.assigned:
            if isinstance(value, act.Constant | act.StateName):
                self._variables.first_values[name] = value
        for move in outcome.moves:
            match move:
                case act.Begin(act.StateName(name)):
                    stack[-1] = name
                case act.Push(act.StateName(name)):
                    stack.append(name)

    def _after_first_call(self, effect: Decision, drafts: list[Draft]) -> Decision:
        """Without what hangs on a variable that never changes again, as in `if (first)`."""
        changed = {name for d in drafts for end in outcomes(d.decision) for name, _ in end.assigned}
        read = {each.name for each in expressions_in(effect) if isinstance(each, act.Variable)}
        fixed = self._first_values(read - changed)
        later = given(fixed, effect)
        writes = (pair for outcome in outcomes(later) for pair in outcome.assigned)
        stay_fixed = all(fixed.get(act.Variable(name), value) == value for name, value in writes)
        return later if stay_fixed else effect


def _has_effect(decision: Decision) -> bool:
    return any(outcome.moves or outcome.assigned for outcome in outcomes(decision))


def _revised(draft: Draft, change: Callable[[Outcome], Decision]) -> Draft:
    return draft if draft.is_end else replace(draft, decision=revise(draft.decision, change))


def _tests_after_pop(draft: Draft) -> bool:
    return any(isinstance(each, StateAfter) for each in expressions_in(draft.decision))


def _uncovering(state: str, outcome: Outcome) -> Decision:
    """A spec starts with an empty stack, so a pop from that leads to what was pushed over."""
    if outcome.moves[:1] != (act.Pop(),):
        return outcome
    begun = outcome._replace(moves=(act.Begin(act.StateName(state)), *outcome.moves[1:]))
    return Choice(act.Binary("==", _NESTING, act.Constant(0)), begun, outcome)


def _then(effect: Decision, draft: Draft, outcome: Outcome) -> Decision:
    if not outcome.is_token or outcome.stops or outcome.rejects:
        return outcome
    state = _state_after(draft, outcome)

    def joined(entry: Outcome) -> Outcome:
        result = outcome
        for move in entry.moves if entry.moves != (act.Begin(state),) else ():
            result = result.moved(move)
        for name, value in entry.assigned:
            result = result.assigning(name, value)
        return result

    assigned: Known = {act.Variable(name): value for name, value in outcome.assigned}
    return revise(given({**assigned, _STATE: state}, effect), joined)


def _state_after(draft: Draft, outcome: Outcome) -> act.Expression:
    if not outcome.moves:
        first, *others = draft.clause.states
        return _STATE if others else act.StateName(first)
    last = outcome.moves[-1]
    return StateAfter("state", outcome.moves) if isinstance(last, act.Pop) else last.state
