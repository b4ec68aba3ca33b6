"""For each thing that can happen in a mode, the TextMate pattern that matches just where it does.

All the mode's rules go into one DFA, labelled by effect, so the longest match decides as it does
in the scanner. TextMate sees one line at a time, with its line break. A token that goes on past
that becomes a region, which resumes the DFA.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.charset import ANY, NEWLINE
from lexls.automata.dfa import Dfa
from lexls.automata.hopcroft import minimise
from lexls.automata.subset import determinise
from lexls.automata.thompson import thompson
from lexls.compiler.flatten import Flat, FlatRule
from lexls.export.textmate import shapes
from lexls.export.textmate.effects import (
    PLAIN,
    VERBATIM,
    Effect,
    Effects,
    delimiter_carried,
    delimiter_tested,
    reports_error,
)
from lexls.export.textmate.oniguruma import NEVER, either, longest_match
from lexls.spec import actions as act


class Pattern(NamedTuple):
    effect: Effect
    match: str
    until: str | None = None  # the end of a token that has filled its first line
    carries: bool = False  # group 1 is the delimiter
    is_empty: bool = False  # it may consume nothing
    paired: str | None = None  # `match`, where it repeats group 1 of its opener


class _Outcome(NamedTuple):
    effect: Effect
    consumed: str | None = None  # where that is not simply all that matched
    carries: bool = False
    is_empty: bool = False


class _Resumed(NamedTuple):
    state: int


class _Clause(NamedTuple):
    pattern: rx.Regex
    outcome: _Outcome
    at_line_start: bool


class PatternFinder:
    def __init__(self, flat: Flat, budget: Budget) -> None:
        self._flat, self._budget = flat, budget
        self._coarsen = shapes.coarsener(flat.expressions())

    def of_mode(self, number: int) -> list[Pattern]:
        """With fewer of its rules if need be. Raises TooComplexError if that does not help."""
        effects = Effects(self._flat, number)
        every = (self._flat.rules[index] for index in self._flat.modes[number].rules)
        rules = [
            (rule, effect)
            for rule in every
            if (effect := effects.of(rule)) and not (effect.move == "stay" and shapes.is_idle(rule))
        ]
        with suppress(TooComplexError):
            return self._of_rules(rules)
        rules = [
            (r, effect) for r, effect in rules if effect.move != "stay" or not reports_error(r)
        ]
        with suppress(TooComplexError):
            return self._of_rules(rules)
        return self._of_rules([(r, e) for r, e in rules if e not in (PLAIN, Effect(VERBATIM))])

    def _of_rules(self, rules: list[tuple[FlatRule, Effect]]) -> list[Pattern]:
        closers, clauses = [], []
        for rule, effect in rules:
            if effect.leaves and (closer := self._closer(rule, effect)):
                closers.append(closer)
            else:
                clauses.append(self._clause(rule, effect))
        # TextMate takes the first pattern that fits, so each need only beat those after it.
        staying = [clause for clause in clauses if clause.outcome.effect.move == "stay"]
        plain = [  # these only have to be stepped over, so their context does not matter
            _Clause(shapes.on_one_line(rule.token), _Outcome(PLAIN), rule.rule.at_line_start)
            for rule, effect in rules
            if effect == PLAIN
        ]
        return [
            *closers,
            *self._contest(clauses, lambda effect: effect.move != "stay"),
            *self._contest(staying, lambda effect: effect != PLAIN),
            *self._contest(plain, lambda effect: True),
        ]

    def _clause(self, rule: FlatRule, effect: Effect) -> _Clause:
        if effect == PLAIN:
            pattern = shapes.on_one_line(rule.pattern)
            return _Clause(pattern, _Outcome(effect), rule.rule.at_line_start)
        carried = self._around(rule, delimiter_carried(rule), lambda part: f"({part})")
        consumed = carried or self._consumed(rule, *shapes.split(rule))
        may_go_on = effect.scope and effect.move == "stay" and consumed is None
        pattern = rule.pattern if may_go_on else shapes.on_one_line(rule.pattern)
        outcome = _Outcome(effect, consumed, bool(carried), shapes.is_idle(rule))
        return _Clause(pattern, outcome, rule.rule.at_line_start)

    def _closer(self, rule: FlatRule, effect: Effect) -> Pattern | None:
        """The pattern for a way out that the mode's DFA cannot see."""
        if paired := self._around(rule, delimiter_tested(rule), lambda _: r"(?:\1)"):
            anchor = "^" * rule.rule.at_line_start
            context = f"(?={self._longest(rule.context)})" if rule.context else ""
            match = anchor + self._longest(rule.token) + context
            return Pattern(effect, match, paired=anchor + paired + context)
        if next_line := shapes.after_line_break(rule):
            whole = self._longest(rx.concat(*filter(None, next_line)))
            consumed = self._consumed(rule, *next_line)
            return Pattern(effect, "^" + (whole if consumed is None else f"(?={whole}){consumed}"))
        return None

    def _consumed(self, rule: FlatRule, head: rx.Regex, context: rx.Regex | None) -> str | None:
        if (count := shapes.kept(rule)) is not None:
            return self._longest(rx.Repeat(rx.Chars(ANY), 0, count))
        return f"{self._longest(head)}(?={self._longest(context)})" if context else None

    def _around(
        self, rule: FlatRule, delimiter: act.Text | None, mark: Callable[[str], str]
    ) -> str | None:
        parts = delimiter and shapes.around(rule.head, delimiter.capture)
        if not parts:
            return None
        before, within, after = map(self._longest, parts)
        return before + mark(within) + after

    def _longest(self, pattern: rx.Regex) -> str:
        dfa, alphabet = self._automaton([pattern], [[0]], lambda accepted: bool(accepted) or None)
        found = longest_match(dfa, {True}, alphabet, self._budget)
        return NEVER if found is None else found

    def _automaton(
        self,
        patterns: list[rx.Regex],
        starts: list[list[int]],
        label: Callable[[tuple[int, ...]], Hashable],
    ) -> tuple[Dfa, Alphabet]:
        patterns = [self._coarsen(pattern) for pattern in patterns]
        alphabet = Alphabet([*patterns, rx.Chars(NEWLINE)])
        nfa = thompson(patterns, alphabet, self._budget)
        return minimise(determinise(nfa, starts, label, self._budget)), alphabet

    def _contest(self, clauses: list[_Clause], wanted: Callable[[Effect], bool]) -> list[Pattern]:
        if not any(wanted(clause.outcome.effect) for clause in clauses):
            return []
        anywhere = [index for index, clause in enumerate(clauses) if not clause.at_line_start]
        whole, alphabet = self._automaton(
            [clause.pattern for clause in clauses],
            [list(range(len(clauses))), anywhere],
            lambda accepted: clauses[accepted[0]].outcome if accepted else None,
        )
        dfa = _cut_at_line_breaks(whole, alphabet.mask(NEWLINE))
        resumed = [label for label in dfa.labels if isinstance(label, _Resumed)]
        outcomes = list(dict.fromkeys(each for each in dfa.labels if isinstance(each, _Outcome)))
        unbroken = replace(dfa, labels=[None if each in resumed else each for each in dfa.labels])

        def find(within: Dfa, start: int, labels: Sequence[Hashable]) -> str | None:
            return longest_match(replace(within, starts=[start]), labels, alphabet, self._budget)

        patterns = []
        for label in resumed:
            effect = Effect(_next_outcome(whole, label.state).effect.scope)
            if wanted(effect) and (match := _by_column(find(dfa, s, [label]) for s in dfa.starts)):
                full_line = find(dfa, label.state, resumed) or NEVER
                last_line = find(unbroken, label.state, outcomes) or ""
                patterns.append(Pattern(effect, match, f"^(?!{full_line})(?:{last_line})?"))
        within = unbroken if patterns else dfa
        for outcome in filter(lambda each: wanted(each.effect), outcomes):
            if match := _by_column(find(within, start, [outcome]) for start in dfa.starts):
                effect, consumed, carries, is_empty = outcome
                match = match if consumed is None else f"(?={match}){consumed}"
                patterns.append(Pattern(effect, match, None, carries, is_empty))
        return patterns


def _by_column(matches: Iterable[str | None]) -> str | None:
    """One pattern from that for the start of a line and that for anywhere else."""
    first, later = matches
    if first == later:
        return first
    return either([f"^{first}"] * bool(first) + [f"(?!^){later}"] * bool(later))


def _cut_at_line_breaks(whole: Dfa, line_break: int) -> Dfa:
    """Where a token could go on after a line break, it ends there, labelled with how to resume."""
    dfa, ends = deepcopy(whole), dict[int, int]()
    for source, edges in enumerate(whole.edges):
        for target, mask in edges.items():
            if mask & line_break and whole.edges[target]:
                if target not in ends:
                    label = whole.labels[target]  # if it can leave here, it had better
                    leaves = isinstance(label, _Outcome) and label.effect.leaves
                    ends[target] = dfa.add_state(label if leaves else _Resumed(target))
                del dfa.edges[source][target]
                dfa.add_edge(source, line_break, ends[target])
                if mask != line_break:
                    dfa.add_edge(source, mask ^ line_break, target)
    return dfa


def _next_outcome(dfa: Dfa, start: int) -> _Outcome:
    """The nearest one past `start`. A minimal DFA has no state that leads to none."""
    pending = list(dfa.edges[start])
    for state in pending:
        if isinstance(label := dfa.labels[state], _Outcome):
            return label
        pending += [target for target in dfa.edges[state] if target not in pending]
    raise AssertionError("the DFA is not minimal")
