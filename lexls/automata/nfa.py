"""Nondeterministic automata for a list of patterns, and their direct simulation."""

from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass
class Nfa:
    edges: list[list[tuple[int, int]]] = field(default_factory=list)  # (symbol mask, target)
    epsilons: list[list[int]] = field(default_factory=list)
    # The first state of each pattern. A pattern's states are numbered up to the next one's.
    entries: list[int] = field(default_factory=list)
    accepts: dict[int, int] = field(default_factory=dict)  # state -> index of its pattern

    def __len__(self) -> int:
        return len(self.edges)

    def add_state(self) -> int:
        self.edges.append([])
        self.epsilons.append([])
        return len(self.edges) - 1

    def closure(self, states: Iterable[int]) -> set[int]:
        """The states that `states` lead to without reading anything."""
        reached = set(states)
        pending = list(reached)
        while pending:
            for target in self.epsilons[pending.pop()]:
                if target not in reached:
                    reached.add(target)
                    pending.append(target)
        return reached

    def step(self, states: Iterable[int], symbol: int) -> set[int]:
        edges = (edge for state in states for edge in self.edges[state])
        return self.closure(target for mask, target in edges if mask >> symbol & 1)

    def accepted(self, states: Iterable[int]) -> tuple[int, ...]:
        """The patterns that accept in any of `states`, earliest first."""
        return tuple(sorted({self.accepts[state] for state in self.accepts.keys() & states}))
