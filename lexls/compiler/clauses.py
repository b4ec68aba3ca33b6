"""Decides what the automaton looks for, and what it means when patterns accept together.

A test such as `text is {keywords}` becomes one more pattern beside its rule. Each state of the
automaton then knows the answer, so a word list costs nothing when scanning.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby

from lexls.automata import regex as rx
from lexls.automata.budget import TooComplexError
from lexls.compiler.captures import capture_plan
from lexls.compiler.flatten import Flat, FlatRule
from lexls.compiler.layout import Layout
from lexls.compiler.programs import Translator
from lexls.errors import Location, spec_error
from lexls.scanner.tables import Clause, Code


class Clauses:
    def __init__(self, flat: Flat, layout: Layout) -> None:
        self._flat, self._layout = flat, layout
        self.clauses: list[Clause] = []
        self.patterns: list[rx.Regex] = []  # each rule's own, then one for each settled test
        self._owners: list[int] = []
        self._firsts: list[int] = []
        self._by_answers: dict[tuple[int, ...], int | None] = {}
        self._by_content: dict[tuple[int, str], int] = {}
        self._parts = [self._parts_of(rule) for rule in flat.rules]
        self._tests = [r.settled_tests(p[2]) for r, p in zip(flat.rules, self._parts, strict=True)]
        for index, (rule, tests) in enumerate(zip(flat.rules, self._tests, strict=True)):
            self._firsts.append(len(self.patterns))
            self.patterns.append(rule.pattern)
            self.patterns += map(rule.passing, tests)
            self._owners += [index] * (1 + len(tests))
        self._firsts.append(len(self.patterns))

    def starts(self) -> Iterator[list[int]]:
        """The patterns for each mode: within a line, then at the start of one."""
        rules, firsts = self._flat.rules, self._firsts
        for mode in self._flat.modes:
            within = [index for index in mode.rules if not rules[index].rule.at_line_start]
            for active in (within, mode.rules):
                yield [p for index in active for p in range(firsts[index], firsts[index + 1])]

    def location(self, pattern: int) -> Location:
        return self._flat.rules[self._owners[pattern]].rule.location

    def label(self, accepted: tuple[int, ...]) -> tuple[int, ...] | None:
        """The clauses that could win, up to the first that has no guard."""
        label = []
        for _, patterns in groupby(accepted, self._owners.__getitem__):
            answers = tuple(patterns)
            if answers not in self._by_answers:
                with too_complex_at(self.location(answers[0])):
                    self._by_answers[answers] = self._clause(answers)
            if (index := self._by_answers[answers]) is not None:
                label.append(index)
                if self.clauses[index].guard is None:
                    break
        return tuple(label) or None

    def _clause(self, answers: tuple[int, ...]) -> int | None:
        owner = self._owners[answers[0]]
        flat_rule, rule = self._flat.rules[owner], self._flat.rules[owner].rule
        known = {test: p in answers for p, test in enumerate(self._tests[owner], answers[0] + 1)}
        self._layout.budget.spend(sum(10 + 5 * len(known) for _ in rule.expressions()))
        condition, body = (Translator(flat_rule, known, self._layout.automaton) for _ in range(2))
        guard = condition.value(rule.guard) if rule.guard else 1
        if guard == 0:
            return None
        guard = None if isinstance(guard, int) else guard
        clause = Clause(
            os.path.abspath(rule.location.source.path),
            rule.location.line,
            guard,
            guard is not None and condition.reads_text,
            body.program(rule.actions),
            body.reads_text,
            *self._parts[owner],
        )
        index = self._by_content.setdefault((owner, repr(clause)), len(self.clauses))
        if index == len(self.clauses):
            self.clauses.append(clause)
        return index

    def _parts_of(self, rule: FlatRule) -> tuple[int, int, bool, Code]:
        """What the scanner needs to take a match apart: head, tail, ambiguous and captures."""
        layout = self._layout
        with too_complex_at(rule.rule.location):
            captures = capture_plan(rule, layout.automaton)
            if rule.context is None:
                return 0, 0, False, captures
            head, tail = layout.automaton(rule.token), layout.automaton(rx.reverse(rule.context))
        extends_head = layout.symbols_after_accepting(head)
        ambiguous = bool(extends_head & layout.symbols_before_accepting(tail))
        return head, tail, ambiguous, captures


@contextmanager
def too_complex_at(location: Location) -> Iterator[None]:
    try:
        yield
    except TooComplexError as error:
        hint = "a count after a repeat, as in [01]* 1 [01]{24}, doubles the states at each step"
        raise spec_error(location, f"this rule needs {error}", hint) from None
