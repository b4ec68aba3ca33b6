"""Regular languages as values: each is a minimal DFA, stored once, so equal ones are one object."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, reduce
from graphlib import CycleError, TopologicalSorter
from operator import or_

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget
from lexls.automata.dfa import Dfa
from lexls.automata.hopcroft import minimise
from lexls.automata.product import explore, joint_moves, product
from lexls.automata.subset import determinise
from lexls.automata.thompson import thompson

Word = tuple[int, ...]  # a mask for each symbol


@dataclass(frozen=True, eq=False)
class Language:
    dfa: Dfa  # it starts in state 0, and its labels are True or None
    number: int

    def __hash__(self) -> int:
        return self.number  # so that sets have the same order in every run

    def __bool__(self) -> bool:
        return bool(self.dfa.edges[0]) or self.is_nullable

    @property
    def is_nullable(self) -> bool:
        return bool(self.dfa.labels[0])

    @property
    def firsts(self) -> int:
        """A mask of the symbols that can start a text."""
        return sum(self.dfa.edges[0].values())

    @cached_property
    def restarts(self) -> int:
        """A mask of those that can start a text, and also be read over and over before any end."""
        reached = [0]
        for state in reached:  # grows
            reached += [
                t for t in self.dfa.edges[state] if not self.dfa.labels[t] and t not in reached
            ]
        return self.firsts & reduce(or_, (self.dfa.edges[state].get(state, 0) for state in reached))

    @cached_property
    def lasts(self) -> int:
        """A mask of those that can end one."""
        masks = (m for edges in self.dfa.edges for t, m in edges.items() if self.dfa.labels[t])
        return reduce(or_, masks, 0)

    @cached_property
    def symbols(self) -> int:
        """A mask of all that occur in it."""
        return reduce(or_, (sum(edges.values()) for edges in self.dfa.edges))

    @cached_property
    def shortest(self) -> int:
        depths = {0: 0}
        for state, edges in enumerate(self.dfa.edges):  # numbered breadth first
            if self.dfa.labels[state]:
                return depths[state]
            depths = dict.fromkeys(edges, depths[state] + 1) | depths
        return 0

    @cached_property
    def word_count(self) -> int | None:
        """How many `words` there are; None if there is no end to them."""
        counts: dict[int, int] = {}
        try:
            for state in TopologicalSorter(dict(enumerate(self.dfa.edges))).static_order():
                onward = sum(counts[target] for target in self.dfa.edges[state])
                counts[state] = onward + bool(self.dfa.labels[state])
        except CycleError:
            return None
        return counts[0]

    def words(self) -> Iterator[Word]:
        return (word for word, _ in accepted_paths(self.dfa))


def accepted_paths(dfa: Dfa) -> Iterator[tuple[Word, int]]:
    """Each path to a state whose label is True, with that state. No cycle may lead to one."""
    pending: list[tuple[Word, int]] = [((), dfa.starts[0])]
    while pending:
        word, state = pending.pop()
        if dfa.labels[state] is True:
            yield word, state
        pending += [((*word, mask), target) for target, mask in dfa.edges[state].items()][::-1]


class Languages:
    """The languages over one alphabet. Each operation remembers its results."""

    def __init__(self, alphabet: Alphabet, budget: Budget) -> None:
        self.alphabet, self.budget = alphabet, budget
        self._stored: dict[Hashable, Language] = {}
        self.of, self.rest, self.product = cache(self._of), cache(self._rest), cache(self._product)
        self.both, self.without = cache(self._both), cache(self._without)
        self.concat, self.overruns = cache(self._concat), cache(self._overruns)

    def where(self, dfa: Dfa, accepts: Callable[[int], object]) -> Language:
        """The texts that lead to a state which `accepts`."""
        self.budget.spend(20 * len(dfa) + 10 * sum(map(len, dfa.edges)))
        dfa = minimise(replace(dfa, labels=[bool(accepts(s)) or None for s in range(len(dfa))]))
        key = (tuple(tuple(edges.items()) for edges in dfa.edges), tuple(dfa.labels))
        return self._stored.setdefault(key, Language(dfa, len(self._stored)))

    def either(self, *options: Language) -> Language:
        dfa, accepted = self.product(options)
        return self.where(dfa, accepted.__getitem__)

    def is_ambiguous(self, front: Language, back: Language) -> bool:
        """Whether some text can be cut into the two in more than one way."""
        return any(self.both(rest, back) for rest in self.overruns(front, back))

    def longest_front_is_best(self, front: Language, back: Language) -> bool:
        """Whether no shorter front ever lets the two together reach further."""
        longer = self.concat(back, self.of(rx.ANYTHING))
        rests = self.overruns(front, back)
        return not any(self.both(self.without(rest, back), longer) for rest in rests)

    def cut_where(
        self, front: Language, good_front: Language, back: Language, good_back: Language
    ) -> Language:
        """The texts whose pieces are both good, if the front takes all that it can."""
        if not self.is_ambiguous(front, back):
            return self.concat(good_front, good_back)
        fronts, in_front = self.product((front, good_front))
        backs, in_back = self.product((back, good_back))
        # The state of the front; then, latest cut first, whether it was good, and the back's state.
        Key = tuple[int | None, tuple[tuple[bool, int], ...]]

        def settled(state: int | None, cuts: Iterable[tuple[bool, int]]) -> Key:
            if state is not None and 0 in in_front[state]:
                cuts = [(1 in in_front[state], 0), *cuts]
            latest: dict[int, bool] = {}
            for is_good, each in cuts:
                latest.setdefault(each, is_good)
            return state, tuple((is_good, each) for each, is_good in latest.items())

        def moves(key: Key) -> Iterator[tuple[int, Key]]:
            state, cuts = key
            edges = [backs.edges[each] for _, each in cuts]
            edges.append({} if state is None else fronts.edges[state])
            for mask, moved in joint_moves(edges, self.budget):
                going = [(cuts[index][0], to) for index, to in moved if index < len(cuts)]
                yield mask, settled(dict(moved).get(len(cuts)), going)

        def label(key: Key) -> bool:
            verdicts = (good and 1 in in_back[each] for good, each in key[1] if 0 in in_back[each])
            return next(verdicts, False)

        dfa, _ = explore(settled(0, ()), moves, label, self.budget)
        return self.where(dfa, dfa.labels.__getitem__)

    def _of(self, pattern: rx.Regex) -> Language:
        dfa = determinise(thompson([pattern], self.alphabet, self.budget), budget=self.budget)
        return self.where(dfa, lambda state: dfa.labels[state] is not None)

    def _rest(self, language: Language, state: int) -> Language:
        return self.where(replace(language.dfa, starts=[state]), language.dfa.labels.__getitem__)

    def _product(self, members: tuple[Language, ...]) -> tuple[Dfa, list[tuple[int, ...]]]:
        """With the members that accept in each state."""
        dfa, _ = product([member.dfa for member in members], self.budget)
        return dfa, [label if isinstance(label, tuple) else () for label in dfa.labels]

    def _both(self, one: Language, other: Language) -> Language:
        dfa, accepted = self.product((one, other))
        return self.where(dfa, lambda state: accepted[state] == (0, 1))

    def _without(self, one: Language, other: Language) -> Language:
        dfa, accepted = self.product((one, other))
        return self.where(dfa, lambda state: accepted[state] == (0,))

    def _concat(self, front: Language, back: Language) -> Language:
        Key = tuple[int | None, frozenset[int]]

        def settled(state: int | None, backs: Iterable[int]) -> Key:
            is_cut = state is not None and front.dfa.labels[state]
            return state, frozenset([*backs, 0] if is_cut else backs)

        def moves(key: Key) -> Iterator[tuple[int, Key]]:
            state, backs = key
            edges = [{} if state is None else front.dfa.edges[state]]
            for mask, moved in joint_moves(edges + [back.dfa.edges[s] for s in backs], self.budget):
                yield mask, settled(dict(moved).get(0), (to for index, to in moved if index))

        dfa, keys = explore(settled(0, ()), moves, lambda key: None, self.budget)
        return self.where(dfa, lambda state: any(back.dfa.labels[s] for s in keys[state][1]))

    def _overruns(self, front: Language, back: Language) -> list[Language]:
        """What is left of `back` where it began after one front, and a longer front ends."""
        pending = [(state, 0) for state, label in enumerate(front.dfa.labels) if label]
        seen: dict[tuple[int, int], None] = {}
        while pending:
            one, other = pending.pop()
            edges = [front.dfa.edges[one], back.dfa.edges[other]]
            for _, moved in joint_moves(edges, self.budget):
                if len(moved) == 2 and (pair := (moved[0][1], moved[1][1])) not in seen:
                    seen[pair] = None
                    pending.append(pair)
        states = {other for one, other in seen if front.dfa.labels[one]}
        return [self.rest(back, state) for state in sorted(states)]
