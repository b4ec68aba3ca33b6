"""State elimination: from an automaton back to a regular expression.

Edges carry expressions. A state is taken out by joining each way in to each way out, through its
loop, until one edge is left. The result can be exponential in the number of states, and the order
matters, so the state that adds the least text goes first (Delgado and Morais, 2004).
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from heapq import heappop, heappush

from lexls import limits
from lexls.automata import regex as rx
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.terms import EMPTY, NOTHING, Op, Terms

Edge = tuple[int, int, int]  # source, symbol mask or 0 for an empty move, target
LARGEST = 20_000  # items in a result
_FIRST, _LAST = -1, -2


def eliminate(
    edges: Iterable[Edge],
    start: int,
    finals: Iterable[int],
    chars: Callable[[int], rx.Regex],
    budget: Budget | None = None,
) -> rx.Regex:
    """The texts that lead from `start` to one of `finals`. `chars` gives the pattern for a mask."""
    graph = _Graph(Terms(budget or Budget()))
    all_edges = [(_FIRST, 0, start), *edges, *((state, 0, _LAST) for state in finals)]
    graph.terms.budget.spend(3 * len(all_edges))
    useful = _reached(_FIRST, ((source, target) for source, _, target in all_edges))
    useful &= _reached(_LAST, ((target, source) for source, _, target in all_edges))
    for source, mask, target in all_edges:
        if source in useful and target in useful:
            graph.add(source, graph.terms.chars(mask) if mask else EMPTY, target)

    left = useful - {_FIRST, _LAST}
    queue = sorted((graph.weight(state), -state) for state in left)
    while queue:
        weight, key = heappop(queue)
        if -key in left and weight == graph.weight(-key):
            left.remove(-key)
            for neighbour in graph.remove(-key) & left:
                heappush(queue, (graph.weight(neighbour), -neighbour))
    return graph.terms.as_regex(graph.ways_out[_FIRST].get(_LAST, NOTHING), chars)


def _reached(first: int, pairs: Iterable[tuple[int, int]]) -> set[int]:
    onward = defaultdict(set)
    for source, target in pairs:
        onward[source].add(target)
    reached, pending = {first}, [first]
    while pending:
        fresh = onward[pending.pop()] - reached
        reached |= fresh
        pending += fresh
    return reached


class _Graph:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.ways_out: dict[int, dict[int, int]] = defaultdict(dict)
        self._ways_in: dict[int, dict[int, int]] = defaultdict(dict)
        self._loops: dict[int, int] = {}

    def add(self, source: int, term: int, target: int) -> None:
        old = self._loops.get(source) if source == target else self.ways_out[source].get(target)
        term = term if old is None else self._either(old, term)
        if self.terms.sizes[term] > LARGEST or self.terms.depths[term] > limits.NESTING:
            raise TooComplexError("an expression too large to read")
        if source == target:
            self._loops[source] = term
        else:
            self.ways_out[source][target] = self._ways_in[target][source] = term

    def weight(self, state: int) -> int:
        """How much longer the edges get, in all, if `state` is taken out."""
        sizes, ways_in, ways_out = self.terms.sizes, self._ways_in[state], self.ways_out[state]
        self.terms.budget.spend(10 + len(ways_in) + len(ways_out))
        loop = sizes[self._loops[state]] if state in self._loops else 0
        return (
            sum(sizes[term] for term in ways_in.values()) * (len(ways_out) - 1)
            + sum(sizes[term] for term in ways_out.values()) * (len(ways_in) - 1)
            + loop * (len(ways_in) * len(ways_out) - 1)
        )

    def remove(self, state: int) -> set[int]:
        """Take a state out, and give its neighbours."""
        ways_in, ways_out = self._ways_in.pop(state), self.ways_out.pop(state)
        options = self.terms.operands(Op.CHOICE, [self._loops.pop(state, NOTHING)])
        loop = self.terms.repeat(self.terms.choice(set(options) - {EMPTY}), 0, None)
        for target in ways_out:
            del self._ways_in[target][state]
        for source, before in ways_in.items():
            del self.ways_out[source][state]
            for target, after in ways_out.items():
                self.add(source, self._sequence(before, loop, after), target)
        return {*ways_in, *ways_out}

    def _sequence(self, *items: int) -> int:
        """A concatenation, with `r r*` and `r* r` written as `r+`."""
        terms = self.terms
        parts = terms.operands(Op.CONCAT, items)
        index = 0
        while index < len(parts):
            node = terms.nodes[parts[index]]
            if node.op is Op.REPEAT and (node.least, node.most) == (0, None):
                body = terms.operands(Op.CONCAT, node.parts)
                first, last = max(0, index - len(body)), index + 1 + len(body)
                if parts[first:index] == body:
                    parts[first : index + 1], index = [terms.repeat(node.parts[0], 1, None)], first
                elif parts[index + 1 : last] == body:
                    parts[index:last] = [terms.repeat(node.parts[0], 1, None)]
            index += 1
        return terms.concat(parts)

    def _either(self, left: int, right: int) -> int:
        """A choice, with what both sides start and end with taken out of it."""
        terms = self.terms
        one, other = (terms.operands(Op.CONCAT, [side]) for side in (left, right))
        start = _shared(one, other)
        prefix, one, other = one[:start], one[start:], other[start:]
        end = _shared(one[::-1], other[::-1])
        middle = terms.choice(terms.concat(side[: len(side) - end]) for side in (one, other))
        node = terms.nodes[middle]
        if node.op is Op.CHOICE and len(node.parts) == 2 and node.parts[0] == EMPTY:
            is_repeat = terms.nodes[node.parts[1]].op is Op.REPEAT
            middle = terms.repeat(node.parts[1], 0, 1) if is_repeat else middle
        return self._sequence(*prefix, middle, *one[len(one) - end :])


def _shared(one: list[int], other: list[int]) -> int:
    differences = (index for index, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differences, min(len(one), len(other)))
