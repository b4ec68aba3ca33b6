"""States that cannot be reached or left, and text that no rule of a state covers.

Every branch of every rule that can win is taken to be possible, so there are more ways in and
out here than in truth, never fewer.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from lexls.errors import Edit, Fix, Hint
from lexls.fixes import declare_in_importer
from lexls.spec import actions as act
from lexls.spec.model import INITIAL, Rule, Spec
from lexls.spec.native import override_lines as lines
from lexls.workbench.lint.contest import text_of
from lexls.workbench.lint.finding import Example, Finding, note, warning
from lexls.workbench.lint.guesses import spelt_out
from lexls.workbench.lint.mending import in_actions
from lexls.workbench.lint.subject import Subject
from lexls.workbench.specimens import words_of
from lexls.workbench.wording import line_of, quoted

_TRIES = 3


class Moves(NamedTuple):
    """What some rules may do to the stack."""

    begun: frozenset[str] = frozenset()
    pushed: frozenset[str] = frozenset()
    pops: bool = False
    digs: bool = False  # pops, and then changes the state that it has uncovered


class StateGraph:
    def __init__(self, subject: Subject) -> None:
        self._subject, spec = subject, subject.spec
        stored = _stored_states(spec)
        self._moves = [_moves(rule, stored) for rule in spec.rules]
        self._live = self._by_state(subject.standings.wins.__contains__)
        self._in_time = self._by_state(self._acts_before_end)
        reached = self._closure([INITIAL], lambda moves: moves.begun | moves.pushed)
        self.reached = [state for state in spec.states if state in reached]
        self.shared = {s for s in spec.states if s not in reached and self._is_shared(s)}
        pushers = (moves for moves in self._moves if moves.pushed)
        stacked = {state for moves in pushers for state in moves.pushed | moves.begun}
        self._stacked = self._closure(stacked, lambda moves: moves.begun)

    def unreachable(self) -> Iterator[Finding]:
        subject, spec = self._subject, self._subject.spec
        for name in spec.states.keys() - self.reached - self.shared:
            location = spec.states[name].location
            if location.source is not subject.home or subject.is_foreign(location):
                continue  # an import may go partly unused, and a parser may enter any state
            moves = zip(spec.rules, self._moves, strict=True)
            entry = next((rule for rule, m in moves if name in m.begun | m.pushed), None)
            hint = f"add `push {name}` or `begin {name}` to a rule"
            if entry:
                hint = f"{line_of(entry.location, subject.home)} would enter it, but never runs"
            message = f"state {name} is never reached"
            yield Finding("unreachable-state", warning(location, message, hint))

    def inescapable(self) -> Iterator[Finding]:
        spec = self._subject.spec
        # A call that was not read may be the way out, and is a finding already.
        doubted = {s for guess in spec.guesses if guess.name == "unread-call" for s in guess.states}
        for name in self.reached:
            if name in (INITIAL, *doubted) or self._can_be_left(name) or self._is_main(name):
                continue
            if self._in_time[name].pops:
                hint = f"`pop` has nothing to return to: enter it with `push {name}`, not `begin`"
                native = (
                    r.location for r in spec.rules if not self._subject.is_foreign(r.location)
                )
                begins = in_actions(spec, native, rf"\b(begin)[ \t]+{name}\b")
                if edits := tuple(Edit(each, "push") for each in begins):
                    hint = Hint(hint, Fix(f"Enter it with `push {name}`", edits))
            else:
                way = "pop" if name in self._stacked else "begin INITIAL"
                hint = f"add `{way}` to the rule that ends it"
            lead = next(self._subject.prover.leads(name), None)
            example = Example("", name, lead)
            once = f" once {quoted(lead)} has entered it" if lead else ""
            message = f"state {name} is never left{once}"
            problem = warning(location := spec.states[name].location, message, hint)
            if self._subject.is_foreign(location):
                problem = note(location, message, self._way_out(name))
            yield Finding("inescapable-state", problem, example)

    def uncovered(self) -> Iterator[Finding]:
        subject, contest = self._subject, self._subject.contest
        ways = contest.ways_out(lambda field: bool(field.matching))
        for name in self.reached:
            state, start = subject.spec.states[name], contest.line_starts[name]
            texts = [contest.character(gap) for gap in [contest.missing(start)] if gap]
            for _, character, target in contest.arrivals_from(start):
                if character and target in ways and not contest.fields[target].matching:
                    texts.append(character + text_of(ways, target))
            texts.sort(key=lambda text: (len(text), not text.isprintable()))
            for text in () if state.embeds else texts[:_TRIES]:
                example = subject.prover.example(name, text, None)
                if example.lead is not None:  # or the state may only be entered before other text
                    where = f" of state {name}" if example.lead else ""
                    message = f"no rule{where} matches {example}, so it becomes an error token"
                    yield Finding("uncovered-input", note(state.location, message), example)
                    break

    def _way_out(self, name: str) -> Hint | None:
        """If outside code leaves the state, its own shortest pattern is likely the closer."""
        spec = self._subject.spec
        own = [rule for rule in spec.rules if rule.code and name in rule.states]
        if not own:
            return None
        closer = min(
            own, key=lambda r: (len(r.states), not words_of(r.pattern), len(r.location.text))
        )
        move = act.Pop() if name in self._stacked else act.Begin(act.StateName(INITIAL))
        line = spelt_out(spec, self._subject.addresses.shorten(lines.extend(closer.location, move)))
        return Hint(line, declare_in_importer(line))

    def _can_be_left(self, name: str) -> bool:
        moves = self._in_time[name]
        if moves.begun - {name} or (moves.pops and name in self._stacked):
            return True
        if not moves.pushed - {name}:
            return False
        above = self._closure(moves.pushed, lambda moves: moves.begun | moves.pushed)
        inner = [self._live[state] for state in above]
        return any(m.digs for m in inner) or not any(m.pops for m in inner)

    def _is_main(self, name: str) -> bool:
        """Whether the text falls through to it, as after a state that only looks for `#!`."""
        spec = self._subject.spec
        return name not in self._stacked and any(
            name in moves.begun and rule.gives_back() and spec.applies(rule, INITIAL)
            for rule, moves in zip(spec.rules, self._moves, strict=True)
        )

    def _is_shared(self, name: str) -> bool:
        """Whether `%use` has copied its rules into another state."""
        subject, rules = self._subject, self._subject.spec.rules
        applying = set(subject.contest.rules_in[name])
        own = [index for index in applying if name in rules[index].states] or applying
        places = {rules[index].location for index in own}
        return not all(applying.issuperset(subject.copies[place]) for place in places)

    def _acts_before_end(self, index: int) -> bool:
        standings, rule = self._subject.standings, self._subject.spec.rules[index]
        leaves_text = rule.context is not None or rule.gives_back()
        return index in standings.wins_before_end or (index in standings.wins and leaves_text)

    def _by_state(self, counts: Callable[[int], bool]) -> dict[str, Moves]:
        moving = {i for i, moves in enumerate(self._moves) if any(moves) and counts(i)}
        by_state = {}
        for name, rules in self._subject.contest.rules_in.items():
            found = {self._moves[index] for index in moving.intersection(rules)}
            by_state[name] = Moves(
                frozenset().union(*{moves.begun for moves in found}),
                frozenset().union(*{moves.pushed for moves in found}),
                any(moves.pops for moves in found),
                any(moves.digs for moves in found),
            )
        return by_state

    def _closure(self, first: Iterable[str], onward: Callable[[Moves], frozenset[str]]) -> set[str]:
        found = set(first)
        pending = list(found)
        while pending and len(found) < len(self._live):
            fresh = onward(self._live[pending.pop()]) - found
            found |= fresh
            pending += fresh
        return found


def _moves(rule: Rule, stored: frozenset[str]) -> Moves:
    def targets(*kinds: type[act.Begin | act.Push | act.Queue]) -> frozenset[str]:
        values = [action.state for action in changes if isinstance(action, kinds)]
        named = frozenset(value.name for value in values if isinstance(value, act.StateName))
        return named if all(isinstance(v, act.StateName) for v in values) else named | stored

    changes = [
        a
        for a in act.walk(rule.actions)
        if isinstance(a, act.Begin | act.Push | act.Queue | act.Pop)
    ]
    return Moves(
        targets(act.Begin),
        targets(act.Push, act.Queue),
        act.Pop() in changes,
        act.Pop() in changes[:-1],
    )


def _stored_states(spec: Spec) -> frozenset[str]:
    """The states that a variable, or `state`, may stand for: any that an action names."""
    values = [value for rule in spec.rules for value in act.expressions(rule.actions)]
    values += [variable.initial for variable in spec.variables.values()]
    return frozenset({INITIAL, *(v.name for v in values if isinstance(v, act.StateName))})
