"""Numbers the states and variables of a spec and its embedded grammars, and expands its rules."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lexls import effort, limits
from lexls.automata import regex as rx
from lexls.automata.charset import ANY, END, END_OF_TEXT
from lexls.errors import Location, Problem, SpecError, spec_error
from lexls.machine.tables import LARGEST_VALUE, NO_VARIABLE
from lexls.spec import actions as act
from lexls.spec.after import after_tests, lexemes_named
from lexls.spec.expansion import Expander
from lexls.spec.model import INITIAL, Embedding, Rule, Spec, State
from lexls.spec.patterns import DOT, Caseless

_SOMETHING = rx.Repeat(rx.Chars(ANY | END), 1, None)


@dataclass
class Scope:
    """The numbers for one grammar's names."""

    spec: Spec
    modes: dict[str, int]
    variables: dict[str, int]
    is_quiet: bool
    after: dict[act.After, int] = field(default_factory=dict)  # the variable that answers each
    choosers: list[FlatMode] = field(default_factory=list)  # the modes that `embed` chooses for

    def fillings(self, emit: act.Emit) -> Iterator[tuple[str, act.Matches]]:
        """Each name in an `after` test that one like `{TEXT}` can become, and when it does."""
        if emit.name and "{" in emit.name:
            for target in dict.fromkeys(target for test in self.after for target in test.targets):
                effort.spend(100)
                if lexemes := lexemes_named(emit.name, target):
                    yield target, act.Matches(act.Text(emit.capture), lexemes)


@dataclass
class FlatMode:
    name: str
    state: State
    scope: Scope
    rules: list[int] = field(default_factory=list)
    embeds: int | None = None  # the first mode of the embedded grammar, until another is chosen
    variable: int = NO_VARIABLE  # that holds it
    choices: list[tuple[rx.Regex, int]] = field(default_factory=list)  # names, and a first mode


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

    @property
    def scopes(self) -> list[Scope]:
        return list({id(mode.scope): mode.scope for mode in self.modes}.values())

    def expressions(self) -> list[rx.Regex]:
        """Every pattern that any automaton will be built from, for choosing the alphabet."""
        groups = ((rule.pattern, *rule.tests.values()) for rule in self.rules)
        return [pattern for group in groups for pattern in group]


def _both(left: rx.Regex, right: rx.Regex) -> rx.Regex:
    return rx.Intersection((rx.Concat((left,)), right))  # wrapped, in case it is a complement


def flatten(spec: Spec) -> Flat:
    flattener = _Flattener()
    flattener.add(spec, is_quiet=False)
    flattener.expand_rules()
    return flattener.flat


class _Flattener:
    def __init__(self) -> None:
        self.flat, self._expander = Flat(), Expander()
        self._added: dict[tuple[int, bool], int] = {}

    def add(self, spec: Spec, is_quiet: bool) -> int:
        """Add a grammar, unless it is there already, and give the number of its first mode."""
        flat = self.flat
        if (id(spec), is_quiet) in self._added:
            return self._added[id(spec), is_quiet]
        first = self._added[id(spec), is_quiet] = len(flat.modes)
        names = [INITIAL, *(name for name in spec.states if name != INITIAL)]
        scope = Scope(spec, {name: n for n, name in enumerate(names, first)}, {}, is_quiet)
        prefix = f"{spec.name}." if flat.modes and spec is not flat.modes[0].scope.spec else ""
        modes = [FlatMode(prefix + name, spec.states[name], scope) for name in names]
        flat.modes += modes
        if len(flat.modes) > limits.STATES:
            message = f"a spec and its embedded grammars may have at most {limits.STATES:,} states"
            raise spec_error(flat.modes[limits.STATES].state.location, message)
        for name, declaration in spec.variables.items():
            value = declaration.initial
            if isinstance(value, act.StateName):
                scope.variables[name] = self._variable(scope.modes[value.name], is_mode=True)
            else:
                limited = max(-LARGEST_VALUE, min(value.value, LARGEST_VALUE))
                scope.variables[name] = self._variable(limited)
        scope.after = {test: self._variable(0) for test in after_tests(spec)}
        for mode in modes:
            if mode.state.embeds:
                self._embed(mode, mode.state.embeds)
        return first

    def _variable(self, value: int, is_mode: bool = False) -> int:
        self.flat.variables.append((value, is_mode))
        return len(self.flat.variables) - 1

    def _embed(self, mode: FlatMode, embedding: Embedding) -> None:
        is_quiet = embedding.is_quiet or mode.scope.is_quiet
        grammars = [grammar or mode.scope.spec for grammar in embedding.grammars]
        if embedding.otherwise:
            mode.choices = [(_names(each), self.add(each, is_quiet)) for each in grammars]
            mode.scope.choosers.append(mode)
            grammars = [_plain_text(embedding.otherwise, mode.state.location)]
        mode.embeds = self.add(grammars[0], is_quiet)
        mode.variable = self._variable(mode.embeds, is_mode=True)

    def expand_rules(self) -> None:
        flat, problems = self.flat, list[Problem]()
        rules = [(scope, rule) for scope in flat.scopes for rule in scope.spec.rules]
        for scope, rule in rules:
            effort.spend(300 + 3 * len(scope.spec.states))
            try:
                flat.rules.append(self._expanded(rule, scope))
            except SpecError as error:
                problems += error.problems
                if self._expander.is_spent or len(problems) >= limits.PROBLEMS_PER_SPEC:
                    break
            else:
                for name in scope.spec.states_of(rule):
                    flat.modes[scope.modes[name]].rules.append(len(flat.rules) - 1)
        if problems:
            raise SpecError(dict.fromkeys(problems))

    def _expanded(self, rule: Rule, scope: Scope) -> FlatRule:
        def expand(pattern: rx.Regex) -> rx.Regex:
            return self._expander.expand(pattern, scope.spec, rule.location)

        tests = {test: expand(test.pattern) for test in _tests(rule, scope)}
        context = rule.context and expand(rule.context)
        return FlatRule(rule, scope, expand(rule.pattern), context, tests)


def _tests(rule: Rule, scope: Scope) -> Iterator[act.Matches]:
    """Those that the rule writes, and those that its actions imply."""
    yield from (value for value in rule.expressions() if isinstance(value, act.Matches))
    for action in act.walk(rule.actions) if scope.after or scope.choosers else ():
        if isinstance(action, act.Emit):
            yield from (test for _, test in scope.fillings(action))
        elif isinstance(action, act.Embed):
            for names, _ in (choice for mode in scope.choosers for choice in mode.choices):
                effort.spend(20 * sum(1 for _ in names.walk()))
                yield act.Matches(action.name, names)


def _names(spec: Spec) -> rx.Regex:
    """What a text may call a grammar: its name, an alias, or the suffix of its files."""
    suffixes = (glob[2:] for glob in spec.files if re.fullmatch(r"\*\.[\w+#-]+", glob))
    return Caseless(rx.choice(*map(rx.literal, (spec.name, *spec.aliases, *suffixes))))


def _plain_text(role: str, location: Location) -> Spec:
    """A grammar in which each line is a token."""
    line = rx.concat(rx.Repeat(DOT, 0, None), rx.Repeat(rx.literal("\n"), 0, 1))
    return Spec(
        "text", (Rule(line, (act.Emit(role),), location),), {INITIAL: State(False, location)}
    )
