"""Which variables can change a colour, where, and how many of their values have to be told apart.

TextMate has none, so each combination of values becomes a state of its own. A counter is followed
up to the last value that a condition can tell from the next, and TextMate's stack holds the rest.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lexls.compiler.flatten import Flat, FlatRule, Scope
from lexls.export.textmate.programs import (
    Program,
    adds_text,
    changes_of,
    is_simple,
    pushing_modes,
    reads_and_sets,
    sliced,
    step,
    targets_of,
    variables_in,
)
from lexls.spec import actions as act

_LARGEST_COUNT = 8
_SOME = 4  # values to follow where no constant says how many matter
_LOCAL = act.Emit | act.If | act.Report | act.Keep | act.Back | act.More


class Variables:
    """A variable is known by its number in `Flat.variables`."""

    def __init__(self, flat: Flat, ignored: Iterable[int] = ()) -> None:
        self._flat = flat
        self.names = {n: name for scope in flat.scopes for name, n in scope.variables.items()}
        self.ignored = set(ignored)  # these keep their first values
        self._slice()
        self.ceilings = self._ceilings()  # of those that are added to
        large = {n for n, ceiling in self.ceilings.items() if ceiling > _LARGEST_COUNT}
        large |= {
            n for n, action in self._assignments() if n in self.ceilings and adds_text(action)
        }
        if large:
            self.ignored |= large
            self._slice()
            self.ceilings = self._ceilings()
        steps = {(n, step(action)) for n, action in self._assignments()}
        self.counters = {n for n in self.ceilings if (n, -1) in steps and (n, 1) in steps}
        self.rising = set(self.ceilings) - {n for n, by in steps if by is not None and by < 0}
        deepest = max([1, *(self._ceiling(rule, act.Current("nesting")) for rule in flat.rules)])
        self.deepest, self.follows_nesting = min(deepest, _LARGEST_COUNT), deepest <= _LARGEST_COUNT
        reads = (rule.scope for rule in flat.rules if act.Current("delimiter") in self.read(rule))
        self._with_delimiters = {id(scope) for scope in reads}
        self._live = self._liveness()
        self._changes = [
            {each for n in mode.rules for each in changes_of(flat.rules[n])} for mode in flat.modes
        ]
        self._only_compared: dict[tuple[int, act.Expression], bool] = {}

    def program(self, rule: FlatRule) -> Program:
        """The actions that bear on colours."""
        return self._programs[id(rule)]

    def read(self, rule: FlatRule) -> Iterator[act.Expression]:
        return replace(rule.rule, actions=self.program(rule)).expressions()

    def inputs(self, rule: FlatRule) -> set[int] | None:
        """The variables that it reads; None if it also needs the stack."""
        values, actions = list(self.read(rule)), act.walk(self.program(rule))
        if any(isinstance(value, act.Current) for value in values):
            return None
        return (
            set(variables_in(rule, values)) if all(isinstance(a, _LOCAL) for a in actions) else None
        )

    def has_delimiters(self, scope: Scope) -> bool:
        return id(scope) in self._with_delimiters

    def is_detour(self, mode: int) -> bool:
        """Whether it begins other modes, and nothing that it leads to pushes it again."""
        reached = [mode]
        for each in reached:  # grows
            reached += {to for _, to in self._changes[each] if to is not None}.difference(reached)
        pushed = {to for each in reached for is_push, to in self._changes[each] if is_push}
        return mode not in pushed and any(not is_push for is_push, _ in self._changes[mode])

    def in_mode(self, mode: int, values: Iterable[int]) -> tuple[int, ...]:
        """With the first value in each variable that is set before it is next read."""
        live, first = self._live[mode], self._flat.variables
        return tuple(value if n in live else first[n][0] for n, value in enumerate(values))

    def is_only_compared(self, scope: Scope, quantity: act.Expression) -> bool:
        """Whether all its values from its ceiling on have the same effect."""
        if (id(scope), quantity) not in self._only_compared:
            uses = 0
            for rule in (rule for rule in self._flat.rules if rule.scope is scope):
                tests = (test for test in self.read(rule) if is_simple(test))
                steps = (a for a in act.walk(self.program(rule)) if isinstance(a, act.Assign))
                uses += list(self.read(rule)).count(quantity)
                uses -= sum(quantity in act.subexpressions(test) for test in tests)
                uses -= sum(
                    act.Variable(a.variable) == quantity and quantity in act.subexpressions(a.value)
                    for a in steps
                )
            self._only_compared[id(scope), quantity] = uses <= 0
        return self._only_compared[id(scope), quantity]

    def _slice(self) -> None:
        relevant, size = set[int](), -1
        while len(relevant) > size:
            size, kept = len(relevant), relevant - self.ignored
            self._programs = {id(rule): sliced(rule, kept) for rule in self._flat.rules}
            relevant |= {
                n for rule in self._flat.rules for n in variables_in(rule, self.read(rule))
            }

    def _assignments(self) -> Iterator[tuple[int, act.Assign]]:
        for rule in self._flat.rules:
            for action in act.walk(self.program(rule)):
                if isinstance(action, act.Assign):
                    yield rule.scope.variables[action.variable], action

    def _ceilings(self) -> dict[int, int]:
        def is_sum(value: act.Expression) -> bool:
            parts = list(act.subexpressions(value))
            adds = isinstance(value, act.Binary) and value.operator in ("+", "-")
            return adds and any(isinstance(part, act.Variable) for part in parts)

        found = dict.fromkeys((n for n, each in self._assignments() if is_sum(each.value)), 1)
        for rule in self._flat.rules:
            for n in found.keys() & set(variables_in(rule, self.read(rule))):
                found[n] = max(found[n], self._ceiling(rule, act.Variable(self.names[n])))
        for n, action in self._assignments():
            if n in found and isinstance(action.value, act.Constant):
                found[n] = max(found[n], abs(action.value.value))
        return {n: max(ceiling, abs(self._flat.variables[n][0])) for n, ceiling in found.items()}

    def _ceiling(self, rule: FlatRule, quantity: act.Expression) -> int:
        """A value from which on the rule's comparisons with constants have the same answers."""
        ceiling = 0
        for test in self.read(rule):
            if isinstance(test, act.Binary) and test.operator in act.COMPARISONS:
                parts = list(act.subexpressions(test))
                if quantity in parts:
                    sizes = (abs(part.value) for part in parts if isinstance(part, act.Constant))
                    ceiling = max(ceiling, sum(sizes) + (1 if is_simple(test) else _SOME))
        return ceiling

    def _liveness(self) -> list[set[int]]:
        modes, pushers = self._flat.modes, pushing_modes(self._flat)
        live = [{mode.variable} for mode in modes]
        flows: set[tuple[int, int, frozenset[int]]] = set()  # from, to, and what is set between
        for number, mode in enumerate(modes):
            for rule in (self._flat.rules[index] for index in mode.rules):
                reads, sets = reads_and_sets(rule, self.program(rule))
                live[number] |= reads
                flows |= {
                    (number, to, sets) for to in targets_of(rule, self.program(rule), pushers)
                }
        while grown := [(a, new) for a, b, sets in flows if (new := live[b] - sets - live[a])]:
            for number, new in grown:
                live[number] |= new
        return live
