"""Turns a text in some state into a whole input, by trying inputs on the real scanner."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from lexls.compiler.pipeline import compile_spec
from lexls.errors import Location, SpecError
from lexls.machine.tables import Tables
from lexls.scanner.tokens import Token
from lexls.spec import actions as act
from lexls.spec.model import INITIAL, Spec
from lexls.workbench.lint.contest import Contest
from lexls.workbench.lint.finding import Example
from lexls.workbench.lint.standings import Standings
from lexls.workbench.trace import Match, Tracer

_LONGEST_INPUT = 300
_LEADS_PER_STATE = 4
_SEARCH_WORK = 40_000  # matches made while looking for ways into states
_PROOF_WORK = 60_000  # and while trying examples
_CHANGES = (act.Begin, act.Push, act.Queue, act.Dequeue, act.Pop, act.Assign)


class Prover:
    def __init__(
        self, spec: Spec, tables: Tables | None, contest: Contest, standings: Standings
    ) -> None:
        self._spec, self._tables = spec, tables
        self._contest, self._standings = contest, standings
        self._work = 0

    @property
    def is_spent(self) -> bool:
        return self._work > _SEARCH_WORK + _PROOF_WORK

    def example(self, state: str, text: str, winner: Location | None) -> Example:
        """`text`, after a lead with which it is taken by the rule `winner`, or by none."""
        for lead in self.leads(state):
            for match in self.scan(lead + text)[0]:
                is_taken = match.is_of(winner) if winner else match.rule is None
                if is_taken and match.start == len(lead) and match.mode == state:
                    return Example(text, state, lead)
        return Example(text, state, None)

    def leads(self, state: str) -> Iterator[str]:
        """Texts that may leave the scanner in `state`, shortest first."""
        if state == INITIAL:
            yield ""
        else:
            leads = self._leads[state]
            yield from leads
            yield from (lead + gap for lead in leads[:1] for gap in " \n")

    def scan(self, text: str) -> tuple[list[Match], list[Token]]:
        """Gives nothing once the work allowed is done."""
        if self.is_spent or len(text) > _LONGEST_INPUT or self._tracer is None:
            return [], []
        matches, tokens = self._tracer.scan(text)
        self._work += 3 + len(matches) + len(text) // 16
        return matches, tokens

    @cached_property
    def _tracer(self) -> Tracer | None:
        try:
            return Tracer(self._tables or compile_spec(self._spec))
        except SpecError:
            return None

    @cached_property
    def _leads(self) -> dict[str, list[str]]:
        """Breadth first over the scanner's states, by texts that rules with actions win."""
        leads: dict[str, list[str]] = defaultdict(list)
        pending, seen = [(INITIAL, "")], {0}
        limit = self._work + _SEARCH_WORK
        for state, lead in pending:  # grows
            for move in self._moves(state):
                if self._work > limit or self.is_spent:
                    return leads
                self._work += 1
                for match in self.scan(lead + move)[0]:
                    name, text = match.mode, (lead + move)[: match.start]
                    if len(leads[name]) < _LEADS_PER_STATE and text not in leads[name]:
                        if match.state not in seen or not leads[name][1:]:
                            leads[name].append(text)
                        if match.state not in seen and name in self._contest.rules_in:
                            pending.append((name, text))
                        seen.add(match.state)
        return leads

    def _moves(self, state: str) -> list[str]:
        texts = (self._changing_texts.get(rule) for rule in self._contest.rules_in[state])
        return sorted(dict.fromkeys(filter(None, texts)), key=len)

    @cached_property
    def _changing_texts(self) -> dict[int, str]:
        return {
            rule: self._standings.winning_text(arrival)[1]
            for rule, arrival in self._standings.wins.items()
            if any(isinstance(a, _CHANGES) for a in act.walk(self._spec.rules[rule].actions))
        }
