"""Numbers the states and variables of a spec and its embedded grammars, and expands its rules."""

from __future__ import annotations

from dataclasses import dataclass, field

from lexls import effort, limits
from lexls.automata import regex as rx
from lexls.automata.charset import ANY, END, END_OF_TEXT
from lexls.errors import Problem, SpecError, spec_error
from lexls.machine.tables import LARGEST_VALUE
from lexls.spec import actions as act
from lexls.spec.expansion import Expander
from lexls.spec.model import INITIAL, Rule, Spec, State

_SOMETHING = rx.Repeat(rx.Chars(ANY | END), 1, None)


@dataclass
class Scope:
    """The numbers for one grammar's names."""

    spec: Spec
    modes: dict[str, int]
    variables: dict[str, int]


@dataclass
class FlatMode:
    name: str
    state: State
    scope: Scope
    rules: list[int] = field(default_factory=list)
    embeds: int | None = None


@dataclass
class FlatRule:
    rule: Rule
    scope: Scope
    head: rx.Regex  # as written, so it may match the empty string
    context: rx.Regex | None
    tests: dict[act.Matches, rx.Regex]

    @property
    def token(self) -> rx.Regex:
        return _both(self.head, _SOMETHING) if rx.nullable(self.head) else self.head

    @property
    def pattern(self) -> rx.Regex:
        """All that counts towards the longest match."""
        return rx.concat(self.token, self.context) if self.context else self.token

    def passing(self, test: act.Matches) -> rx.Regex:
        """The matches of this rule for which a settled test is true."""
        token = _both(self.token, self.tests[test])
        return rx.concat(token, self.context) if self.context else token

    def settled_tests(self, ambiguous: bool = True) -> list[act.Matches]:
        """Those that the automaton can run: with a context, only if it can start in one place."""
        sets = (node.set for node in self.head.walk() if isinstance(node, rx.Chars))
        if (
            not self.tests
            or (self.context and ambiguous)
            or any(END_OF_TEXT in each for each in sets)
        ):
            return []
        return [test for test in self.tests if test.text.capture is None]


@dataclass
class Flat:
    modes: list[FlatMode] = field(default_factory=list)
    rules: list[FlatRule] = field(default_factory=list)
    variables: list[tuple[int, bool]] = field(default_factory=list)  # first value, is a state

    def expressions(self) -> list[rx.Regex]:
        """Every pattern that any automaton will be built from, for choosing the alphabet."""
        groups = ((rule.pattern, *rule.tests.values()) for rule in self.rules)
        return [pattern for group in groups for pattern in group]


def _both(left: rx.Regex, right: rx.Regex) -> rx.Regex:
    return rx.Intersection((rx.Concat((left,)), right))  # wrapped, in case it is a complement


def flatten(spec: Spec) -> Flat:
    flat, problems = Flat(), list[Problem]()
    _add(flat, spec, Expander(), {}, problems)
    if problems:
        raise SpecError(dict.fromkeys(problems))
    return flat


def _add(
    flat: Flat, spec: Spec, expander: Expander, added: dict[int, int], problems: list[Problem]
) -> int:
    """Add a grammar, unless it is there already, and give the number of its first mode."""
    if id(spec) in added:
        return added[id(spec)]
    prefix = f"{spec.name}." if flat.modes else ""
    names = [INITIAL, *(name for name in spec.states if name != INITIAL)]
    scope = Scope(
        spec,
        {name: len(flat.modes) + index for index, name in enumerate(names)},
        {name: len(flat.variables) + index for index, name in enumerate(spec.variables)},
    )
    added[id(spec)] = len(flat.modes)
    modes = {name: FlatMode(prefix + name, spec.states[name], scope) for name in names}
    flat.modes += modes.values()
    if len(flat.modes) > limits.STATES:
        message = f"a spec and its embedded grammars may have at most {limits.STATES:,} states"
        raise spec_error(flat.modes[limits.STATES].state.location, message)
    for declaration in spec.variables.values():
        first = declaration.initial
        if isinstance(first, act.StateName):
            flat.variables.append((scope.modes[first.name], True))
        else:
            flat.variables.append((max(-LARGEST_VALUE, min(first.value, LARGEST_VALUE)), False))

    for rule in spec.rules:
        effort.spend(300 + 3 * len(spec.states))
        try:
            flat.rules.append(_expanded(rule, scope, expander))
        except SpecError as error:
            problems += error.problems
            if expander.is_spent or len(problems) >= limits.PROBLEMS_PER_SPEC:
                raise SpecError(dict.fromkeys(problems)) from None
        else:
            for name in spec.states_of(rule):
                modes[name].rules.append(len(flat.rules) - 1)
    for mode in modes.values():
        if mode.state.embeds:
            mode.embeds = _add(flat, mode.state.embeds, expander, added, problems)
    return scope.modes[INITIAL]


def _expanded(rule: Rule, scope: Scope, expander: Expander) -> FlatRule:
    def expand(pattern: rx.Regex) -> rx.Regex:
        return expander.expand(pattern, scope.spec, rule.location)

    tests = {e: expand(e.pattern) for e in rule.expressions() if isinstance(e, act.Matches)}
    return FlatRule(rule, scope, expand(rule.pattern), rule.context and expand(rule.context), tests)
