"""The product construction: DFAs run side by side, and a state stands for where each one is.

Only the combinations that some text reaches are built, and an automaton that has died is left out.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

from lexls.automata.budget import Budget
from lexls.automata.dfa import Dfa

Key = TypeVar("Key", bound=Hashable)
Threads = tuple[tuple[int, int], ...]  # each is the index of an automaton, and its state


def explore(
    start: Key,
    moves: Callable[[Key], Iterable[tuple[int, Key]]],
    label: Callable[[Key], Hashable],
    budget: Budget,
) -> tuple[Dfa, list[Key]]:
    """The DFA whose states are the keys that `moves` reaches by disjoint masks; and those keys."""
    dfa, keys = Dfa(starts=[0]), [start]
    numbers = {start: dfa.add_state(label(start))}
    for source, key in enumerate(keys):  # grows
        for mask, target in moves(key):
            if target not in numbers:
                budget.add_state(len(dfa))
                numbers[target] = dfa.add_state(label(target))
                keys.append(target)
            dfa.add_edge(source, mask, numbers[target])
    return dfa, keys


def joint_moves(edges: Sequence[dict[int, int]], budget: Budget) -> list[tuple[int, Threads]]:
    """For the edges of several states: disjoint masks, each with the states that it moves."""
    by_mask = defaultdict(list)
    for index, each in enumerate(edges):
        for target, mask in each.items():
            by_mask[mask].append((index, target))
    moves: list[tuple[int, list[tuple[int, int]]]] = []
    for mask, threads in by_mask.items():
        budget.spend(10 + len(moves) + 3 * len(threads))
        for place, (known, known_threads) in enumerate(moves[:]):
            if shared := known & mask:
                if shared != known:
                    moves.append((known ^ shared, known_threads))
                moves[place] = (shared, known_threads + threads)
                mask ^= shared
        if mask:
            moves.append((mask, threads))
    return [(mask, tuple(sorted(threads))) for mask, threads in moves]


def product(dfas: Sequence[Dfa], budget: Budget) -> tuple[Dfa, list[Threads]]:
    """Each label is the indices of those that accept, or None."""

    def moves(threads: Threads) -> Iterable[tuple[int, Threads]]:
        edges = [dfas[index].edges[state] for index, state in threads]
        for mask, moved in joint_moves(edges, budget):
            yield mask, tuple((threads[place][0], target) for place, target in moved)

    def label(threads: Threads) -> Hashable:
        return tuple(index for index, state in threads if dfas[index].labels[state]) or None

    return explore(tuple(enumerate(dfa.starts[0] for dfa in dfas)), moves, label, budget)
