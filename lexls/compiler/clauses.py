"""Decides what the automaton looks for, and what it means when patterns accept together.

A test such as `text is {keywords}` becomes one more pattern beside its rule. Each state of the
automaton then knows the answer, so a word list costs nothing when scanning.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.budget import TooComplexError
from lexls.compiler.flatten import Flat, FlatRule
from lexls.compiler.layout import Layout
from lexls.compiler.parts import Division
from lexls.compiler.pools import Pools
from lexls.compiler.programs import Translator, constant, reads_text
from lexls.errors import Location, spec_error
from lexls.machine.instructions import Instruction, Op
from lexls.machine.python.state import Arena


class Program(NamedTuple):
    """What a rule does, given the answers to its settled tests."""

    rule: int  # in `Flat.rules`
    code: tuple[Instruction, ...]
    is_guarded: bool


Label = tuple[int, ...]  # programs, best first


class Clauses:
    def __init__(self, flat: Flat, layout: Layout) -> None:
        self._flat, self._layout = flat, layout
        self.programs, self.pools = Arena[Program](), Pools()
        self.patterns: list[rx.Regex] = []  # each rule's own, then one for each settled test
        self._owners: list[int] = []
        self._firsts: list[int] = []
        self._by_answers: dict[tuple[int, ...], int | None] = {}
        self.divisions = [self._division(rule) for rule in flat.rules]
        pairs = zip(flat.rules, self.divisions, strict=True)
        self._tests = [rule.settled_tests(division.is_ambiguous) for rule, division in pairs]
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

    def label(self, accepted: tuple[int, ...]) -> Label | None:
        """The programs that could win, up to the first that has no guard."""
        label = []
        for _, patterns in groupby(accepted, self._owners.__getitem__):
            answers = tuple(patterns)
            if answers not in self._by_answers:
                with too_complex_at(self.location(answers[0])):
                    self._by_answers[answers] = self._program(answers)
            if (index := self._by_answers[answers]) is not None:
                label.append(index)
                if not self.programs[index].is_guarded:
                    break
        return tuple(label) or None

    def _program(self, answers: tuple[int, ...]) -> int | None:
        owner = self._owners[answers[0]]
        flat_rule, division = self._flat.rules[owner], self.divisions[owner]
        rule, layout = flat_rule.rule, self._layout
        known = {test: p in answers for p, test in enumerate(self._tests[owner], answers[0] + 1)}
        layout.budget.spend(sum(10 + 5 * len(known) for _ in rule.expressions()))
        translator = Translator(flat_rule, division.parts, known, self.pools, layout.automaton)
        test = translator.value(rule.guard) if rule.guard else []
        if constant(test) == 0:
            return None
        guard = [*test, Instruction(Op.GUARD)] if test and constant(test) is None else []
        parts = division.context + division.captures
        # A guard on the state alone goes first, so that failing costs no look at the text.
        opening = parts + guard if reads_text(guard) else guard + parts
        code = (*opening, *translator.program(rule.actions), Instruction(Op.STOP))
        layout.budget.spend(5 * len(code))
        return self.programs.number(Program(owner, code, bool(guard)))

    def _division(self, rule: FlatRule) -> Division:
        with too_complex_at(rule.rule.location):
            return Division(rule, self._layout)


@contextmanager
def too_complex_at(location: Location) -> Iterator[None]:
    try:
        yield
    except TooComplexError as error:
        hint = "a count after a repeat, as in [01]* 1 [01]{24}, doubles the states at each step"
        raise spec_error(location, f"this rule needs {error}", hint) from None
