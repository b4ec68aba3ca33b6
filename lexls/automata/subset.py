"""The subset construction: each DFA state stands for the set of states the NFA could be in.

Exponential at worst. Symbols that lead to the same set are handled together, as one mask.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable

from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.dfa import Dfa
from lexls.automata.nfa import Nfa

Labeller = Callable[[tuple[int, ...]], Hashable]
_BLAME_SAMPLE = 200_000


def earliest(accepted: tuple[int, ...]) -> int | None:
    return accepted[0] if accepted else None


def determinise(
    nfa: Nfa,
    starts: Iterable[Iterable[int]] | None = None,
    label: Labeller = earliest,
    budget: Budget | None = None,
) -> Dfa:
    """A DFA with one start for each group of patterns in `starts`; by default, one for all.

    `label` names a state after the patterns that accept there.
    """
    budget = budget or Budget()
    dfa = Dfa()
    subsets: list[frozenset[int]] = []
    numbers: dict[frozenset[int], int] = {}

    def state_for(seeds: frozenset[int]) -> int:
        if seeds not in numbers:
            subset = frozenset(nfa.closure(seeds))
            budget.spend(3 * len(subset))
            if subset not in numbers:
                budget.add_state(len(dfa))
                numbers[subset] = dfa.add_state(label(nfa.accepted(subset)))
                subsets.append(subset)
            numbers[seeds] = numbers[subset]
        return numbers[seeds]

    try:
        for group in [range(len(nfa.entries))] if starts is None else starts:
            dfa.starts.append(state_for(frozenset(nfa.entries[pattern] for pattern in group)))
        for state, subset in enumerate(subsets):  # grows as new subsets are found
            for mask, targets in _moves(nfa, subset, budget):
                dfa.add_edge(state, mask, state_for(frozenset(targets)))
    except TooComplexError as error:
        error.pattern = _most_varied_pattern(nfa, subsets)
        raise
    return dfa


def _moves(nfa: Nfa, subset: frozenset[int], budget: Budget) -> list[tuple[int, list[int]]]:
    """Disjoint symbol masks, each with the NFA states that it leads to."""
    by_mask = defaultdict(list)
    for state in subset:
        for mask, target in nfa.edges[state]:
            by_mask[mask].append(target)
    moves: list[tuple[int, list[int]]] = []
    for mask, targets in by_mask.items():
        work = len(moves)
        for index in range(len(moves)):
            known, known_targets = moves[index]
            if shared := known & mask:
                if shared != known:
                    moves.append((known ^ shared, known_targets))
                moves[index] = (shared, known_targets + targets)
                mask ^= shared
                work += 4 + len(known_targets) + len(targets)
        if mask:
            moves.append((mask, targets))
        budget.spend(4 + work)
    return moves


def _most_varied_pattern(nfa: Nfa, subsets: list[frozenset[int]]) -> int:
    """The pattern whose own states appear in the most combinations in the latest subsets."""
    seen = set()
    sampled = 0
    for subset in reversed(subsets):
        shares = defaultdict(list)
        for state in sorted(subset):
            shares[bisect_right(nfa.entries, state) - 1].append(state)
        seen |= {(pattern, tuple(states)) for pattern, states in shares.items()}
        sampled += len(subset)
        if sampled > _BLAME_SAMPLE:
            break
    counts = Counter(pattern for pattern, _ in seen)
    return max(counts, key=lambda pattern: (counts[pattern], pattern), default=0)
