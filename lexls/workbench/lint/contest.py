"""One automaton that knows every rule which matches a text, and not only the best.

A guard that the text alone does not settle may hold or fail, so its rule may win and the rules
after it may too. Whatever is said to be impossible here is impossible for every value of every
variable. Each question is one pass over the automaton, which is no larger than the compiler's.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, cached_property
from itertools import groupby
from typing import NamedTuple, cast

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget
from lexls.automata.charset import END_OF_TEXT
from lexls.automata.dfa import Dfa
from lexls.automata.hopcroft import minimise
from lexls.automata.subset import determinise
from lexls.automata.thompson import thompson
from lexls.compiler.flatten import FlatRule, flatten
from lexls.compiler.programs import Translator, constant
from lexls.spec import actions as act
from lexls.spec import patterns as nodes
from lexls.spec.model import Spec
from lexls.workbench.specimens import Specimens


class Field(NamedTuple):
    """The rules that match one text, earliest first."""

    matching: tuple[int, ...] = ()
    contenders: tuple[int, ...] = ()  # those that could win, if no longer text matches
    is_decided: bool = False  # whether the last contender needs no guard to hold

    @property
    def winner(self) -> int | None:
        return self.contenders[0] if self.is_decided and len(self.contenders) == 1 else None


class Arrival(NamedTuple):
    """An edge of the automaton. If it reads the end of the text, it has no character."""

    source: int
    character: str
    target: int


class WayOut(NamedTuple):
    """The first step of a shortest text on which a match dies."""

    length: int
    character: str
    onward: int | None


class Contest:
    def __init__(self, spec: Spec) -> None:
        """Raises SpecError or TooComplexError, as compiling would."""
        alone = {name: replace(state, embeds=None) for name, state in spec.states.items()}
        flat = flatten(replace(spec, states=alone))
        self.rules = flat.rules
        self.rules_in = {mode.name: mode.rules for mode in flat.modes}
        self.alphabet = Alphabet([*flat.expressions(), rx.literal("\r\n"), nodes.END_OF_TEXT])
        self.character = Specimens(self.alphabet).character
        self.end = 1 << self.alphabet.symbol(END_OF_TEXT)
        carriage_return = 1 << self.alphabet.symbol(ord("\r"))  # patterns never see one
        self.readable = (1 << len(self.alphabet)) - 1 - self.end - carriage_return
        self.budget = Budget()
        self.dfa = self._automaton()
        self.fields = [cast(Field, label) for label in self.dfa.labels]
        self.line_starts = dict(zip(self.rules_in, self.dfa.starts[::2], strict=True))
        self.other_starts = dict(zip(self.rules_in, self.dfa.starts[1::2], strict=True))

    def automaton_of(self, pattern: rx.Regex) -> Dfa:
        nfa = thompson([pattern], self.alphabet, self.budget)
        return minimise(determinise(nfa, budget=self.budget))

    def run(self, start: int, text: str) -> list[int]:
        """The states after each character of `text`, for as long as there are any."""
        states, state = [], start
        for character in text:
            if (target := self.dfa.step(state, self.alphabet.symbol(ord(character)))) is None:
                break
            states.append(state := target)
        return states

    def after_end(self, state: int) -> Field:
        target = self.dfa.step(state, self.alphabet.symbol(END_OF_TEXT))
        return Field() if target is None else self.fields[target]

    def arrivals_from(self, state: int) -> Iterator[Arrival]:
        for target, mask in self.dfa.edges[state].items():
            if mask & self.end:
                yield Arrival(state, "", target)
            if mask & self.readable:
                yield Arrival(state, self.character(mask & self.readable), target)

    @cached_property
    def ways_to_stop(self) -> dict[int, WayOut]:
        """The states after which some text keeps every longer match from winning."""
        return self.ways_out(lambda field: field.is_decided)

    def ways_out(self, is_barred: Callable[[Field], bool]) -> dict[int, WayOut]:
        """For each state that has one, a shortest way to a dead end past no barred state."""
        ways: dict[int, WayOut] = {}
        sources: list[list[Arrival]] = [[] for _ in self.fields]
        for state in range(len(self.fields)):
            if not is_barred(self.after_end(state)):
                ways[state] = WayOut(0, "", None)
            elif missing := self.missing(state):
                ways[state] = WayOut(1, self.character(missing), None)
            for arrival in self.arrivals_from(state):
                if arrival.character and not is_barred(self.fields[arrival.target]):
                    sources[arrival.target].append(arrival)
        pending = sorted(ways, key=lambda state: ways[state].length)
        for state in pending:  # grows
            for source, character, _ in sources[state]:
                if source not in ways:
                    ways[source] = WayOut(ways[state].length + 1, character, state)
                    pending.append(source)
        return ways

    def missing(self, state: int) -> int:
        """The characters on which `state` has no move."""
        return self.readable & ~sum(self.dfa.edges[state].values())

    def _automaton(self) -> Dfa:
        """Beside each rule's pattern runs one for each `text is` in its guard."""
        tests = list(map(_guard_tests, self.rules))
        patterns: list[rx.Regex] = []
        owned: list[range] = []
        for rule, own_tests in zip(self.rules, tests, strict=True):
            owned.append(range(len(patterns), len(patterns) + 1 + len(own_tests)))
            patterns += [rule.pattern, *map(rule.passing, own_tests)]
        owners = [rule for rule, span in enumerate(owned) for _ in span]

        @cache
        def verdict(rule: int, accepted: tuple[int, ...]) -> bool | None:
            if (guard := self.rules[rule].rule.guard) is None:
                return True
            known = {t: p in accepted for t, p in zip(tests[rule], owned[rule][1:], strict=True)}
            self.budget.spend(sum(10 for _ in act.subexpressions(guard)))
            value = constant(Translator.for_inspection(self.rules[rule], known).value(guard))
            return None if value is None else bool(value)

        @cache
        def field(accepted: tuple[int, ...]) -> Field:
            groups = groupby(accepted, owners.__getitem__)
            return _field((rule, verdict(rule, tuple(group))) for rule, group in groups)

        def starts() -> Iterator[list[int]]:
            for rules in self.rules_in.values():
                within = [rule for rule in rules if not self.rules[rule].rule.at_line_start]
                yield from ([p for r in active for p in owned[r]] for active in (rules, within))

        nfa = thompson(patterns, self.alphabet, self.budget)
        return determinise(nfa, starts(), field, self.budget)


def text_of(ways: dict[int, WayOut], state: int | None) -> str:
    characters = []
    while state is not None:
        _, character, state = ways[state]
        characters.append(character)
    return "".join(characters)


def _guard_tests(rule: FlatRule) -> list[act.Matches]:
    in_guard = set(act.subexpressions(rule.rule.guard)) if rule.rule.guard else set()
    return [test for test in rule.settled_tests() if test in in_guard] if in_guard else []


def _field(verdicts: Iterable[tuple[int, bool | None]]) -> Field:
    possible = [(rule, holds) for rule, holds in verdicts if holds is not False]
    matching = tuple(rule for rule, _ in possible)
    certain = next((index for index, (_, holds) in enumerate(possible) if holds), None)
    if certain is None:
        return Field(matching, matching)
    return Field(matching, matching[: certain + 1], True)
