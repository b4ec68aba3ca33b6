"""Thompson's construction: a small NFA for each node of a pattern, joined by empty moves.

Linear in the pattern's size. Intersection and complement have no such NFA, so their operands are
determinised and the resulting DFA is copied in.
"""

from collections.abc import Iterable

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.dfa import Dfa
from lexls.automata.hopcroft import minimise
from lexls.automata.nfa import Nfa
from lexls.automata.subset import determinise


def thompson(patterns: Iterable[rx.Regex], alphabet: Alphabet, budget: Budget | None = None) -> Nfa:
    builder = _Builder(alphabet, budget or Budget())
    nfa = builder.nfa
    for index, pattern in enumerate(patterns):
        try:
            nfa.entries.append(builder.state())
            nfa.accepts[builder.add(pattern, nfa.entries[-1])] = index
        except TooComplexError as error:
            error.pattern = index
            raise
    return nfa


def boolean_dfa(node: rx.Intersection | rx.Complement, alphabet: Alphabet, budget: Budget) -> Dfa:
    """Run the operands side by side, and accept where all the wanted ones and no others do."""
    parts = node.parts if isinstance(node, rx.Intersection) else (node,)
    wanted = [part for part in parts if not isinstance(part, rx.Complement)]
    unwanted = [part.body for part in parts if isinstance(part, rx.Complement)]
    if unwanted and not wanted:
        wanted = [rx.ANYTHING]
    verdict = tuple(range(len(wanted)))
    nfa = thompson(wanted + unwanted, alphabet, budget)
    return minimise(determinise(nfa, None, lambda accepted: accepted == verdict or None, budget))


class _Builder:
    def __init__(self, alphabet: Alphabet, budget: Budget) -> None:
        self.nfa = Nfa()
        self._alphabet = alphabet
        self._budget = budget

    def state(self, *sources: int) -> int:
        """A new state, with an empty move to it from each of `sources`."""
        self._budget.spend(15)
        state = self.nfa.add_state()
        for source in sources:
            self.nfa.epsilons[source].append(state)
        return state

    def add(self, node: rx.Regex, start: int) -> int:
        """Build `node` onward from `start`, and give the state where it ends."""
        match node:
            case rx.Chars(characters):
                end = self.state()
                self.nfa.edges[start].append((self._alphabet.mask(characters), end))
                return end
            case rx.Concat(parts):
                for part in parts:
                    start = self.add(part, start)
                return start
            case rx.Choice(options):
                return self.state(*[self.add(option, self.state(start)) for option in options])
            case rx.Repeat():
                return self._repeat(node, start)
            case rx.Capture(body):
                return self.add(body, start)
            case rx.Intersection() | rx.Complement():
                return self._copy(boolean_dfa(node, self._alphabet, self._budget), start)
        raise TypeError(f"{type(node).__name__} must be expanded first")

    def _repeat(self, node: rx.Repeat, start: int) -> int:
        if node.most is None:
            for _ in range(node.least - 1):
                start = self.add(node.body, start)
            loop = self.state(start)
            end = self.add(node.body, loop)
            self.nfa.epsilons[end].append(loop)
            return self.state(end) if node.least else self.state(end, start)
        exits = []
        for count in range(node.most):
            if count >= node.least:
                exits.append(start)
            start = self.add(node.body, start)
        return self.state(start, *exits)

    def _copy(self, dfa: Dfa, start: int) -> int:
        states = [self.state(start), *(self.state() for _ in dfa.edges[1:])]
        for state, edges in zip(states, dfa.edges, strict=True):
            self.nfa.edges[state] += [(mask, states[target]) for target, mask in edges.items()]
        return self.state(*(s for s, label in zip(states, dfa.labels, strict=True) if label))
