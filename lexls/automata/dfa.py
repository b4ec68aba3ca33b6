"""Deterministic automata. There is no dead state: a missing edge rejects."""

from collections.abc import Hashable
from dataclasses import dataclass, field


@dataclass
class Dfa:
    edges: list[dict[int, int]] = field(default_factory=list)  # target -> symbol mask
    labels: list[Hashable] = field(default_factory=list)  # None where nothing is accepted
    starts: list[int] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.edges)

    def add_state(self, label: Hashable) -> int:
        self.edges.append({})
        self.labels.append(label)
        return len(self.edges) - 1

    def add_edge(self, source: int, mask: int, target: int) -> None:
        self.edges[source][target] = self.edges[source].get(target, 0) | mask

    def step(self, state: int, symbol: int) -> int | None:
        edges = self.edges[state].items()
        return next((target for target, mask in edges if mask >> symbol & 1), None)
