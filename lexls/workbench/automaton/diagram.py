"""An automaton of any stage, in the one shape that every format reads."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lexls.automata.alphabet import Alphabet
from lexls.automata.elimination import Edge
from lexls.automata.nfa import Nfa
from lexls.workbench.automaton.items import Item
from lexls.workbench.automaton.labels import Labels


class Run(NamedTuple):
    text: str
    steps: list[set[int]]  # the states at the start, and after each character that has a move


@dataclass
class Diagram:
    title: str
    items: list[Item]
    alphabet: Alphabet
    labels: Labels
    names: list[str]
    edges: list[Edge]
    starts: dict[str, int]  # by caption; the last is the start of a text
    accepts: list[tuple[int, ...]]  # for each state: the items, best first
    heading: str = ""  # what a state stands for, such as "NFA states"
    meaning: Callable[[int], str] = str

    @property
    def is_deterministic(self) -> bool:
        return bool(self.heading)

    def tag(self, accepted: tuple[int, ...]) -> str:
        """A guarded item is marked, since the next one wins if the guard fails."""
        items = (self.items[index] for index in accepted)
        return ", ".join(item.tag + "?" * item.is_guarded for item in items)

    @cached_property
    def moves(self) -> Nfa:
        nfa = Nfa([[] for _ in self.names], [[] for _ in self.names])
        for source, mask, target in self.edges:
            if mask:
                nfa.edges[source].append((mask, target))
            else:
                nfa.epsilons[source].append(target)
        return nfa

    def run(self, text: str) -> Run:
        steps = [self.moves.closure([list(self.starts.values())[-1]])]
        for character in text:
            if not (states := self.moves.step(steps[-1], self.alphabet.symbol(ord(character)))):
                break
            steps.append(states)
        return Run(text, steps)

    def edges_of(self, run: Run) -> set[Edge]:
        taken = set()
        for index, states in enumerate(run.steps):
            symbols = [self.alphabet.symbol(ord(c)) for c in run.text[index : index + 1]]
            for state in states:
                taken |= {(state, 0, target) for target in self.moves.epsilons[state]}
                for mask, target in self.moves.edges[state]:
                    if symbols and mask >> symbols[0] & 1:
                        taken.add((state, mask, target))
        return taken
