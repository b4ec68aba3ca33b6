"""Builds the NFA, the DFA and the minimal DFA by one of three constructions."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from string import ascii_uppercase
from typing import cast

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.brzozowski import Derived, brzozowski
from lexls.automata.budget import TooComplexError
from lexls.automata.dfa import Dfa
from lexls.automata.glushkov import glushkov
from lexls.automata.hopcroft import minimise
from lexls.automata.nfa import Nfa
from lexls.automata.subset import determinise
from lexls.automata.thompson import thompson
from lexls.spec.native.pattern_writer import write_pattern
from lexls.workbench.automaton.diagram import Diagram
from lexls.workbench.automaton.items import Selection
from lexls.workbench.automaton.labels import Labels

CONSTRUCTIONS = ("thompson", "glushkov", "brzozowski")
STAGES = {"nfa": "NFA", "dfa": "DFA", "minimal": "minimal DFA"}
_LARGEST_SHOWN = 300  # items of a derivative
_MOST_MEMBERS = 40


class Stages:
    """Each stage is built when it is first asked for, and may raise TooComplexError."""

    def __init__(self, selection: Selection, via: str) -> None:
        self.via, self._title, self._items = via, selection.title, selection.items
        self._patterns = [item.pattern for item in self._items]
        self._alphabet = Alphabet(self._patterns)
        self._labels = Labels(self._alphabet, self._patterns)
        everywhere = [index for index, item in enumerate(self._items) if not item.at_line_start]
        self._groups = {"start": everywhere} if everywhere or not self._items else {}
        if len(everywhere) < len(self._items):
            self._groups["line start"] = list(range(len(self._items)))
        self._failure: str | None = None  # so that a DFA too large is tried only once

    def size(self, stage: str) -> int | None:
        """How many states; None if there is no such stage, or if it is too large to build."""
        try:
            if stage == "nfa":
                return None if self.via == "brzozowski" else len(self._nfa)
            return len(self._minimal if stage == "minimal" else self._dfa)
        except TooComplexError:
            return None

    def summary(self) -> str:
        stages = [stage for stage in STAGES if (stage, self.via) != ("nfa", "brzozowski")]
        sizes = {STAGES[stage]: self.size(stage) for stage in stages}
        counts = (f"{name} {f'{size:,}' if size else 'too many'}" for name, size in sizes.items())
        return f"States by {self.via.title()}'s construction: {', '.join(counts)}"

    def diagram(self, stage: str) -> Diagram:
        if stage == "nfa":
            return self._nfa_diagram()
        dfa = self._minimal if stage == "minimal" else self._dfa
        diagram = Diagram(
            f"{'Minimal DFA' if stage == 'minimal' else 'DFA'} for {self._title}",
            self._items,
            self._alphabet,
            self._labels,
            [str(state) if stage == "minimal" else _letters(state) for state in range(len(dfa))],
            [(s, mask, t) for s, edges in enumerate(dfa.edges) for t, mask in edges.items()],
            dict(zip(self._groups, dfa.starts, strict=True)),
            [cast(tuple[int, ...], label or ()) for label in dfa.labels],
        )
        if stage == "minimal":
            diagram.heading, diagram.meaning = "DFA states", self._merged_states()
        elif self.via == "brzozowski":
            diagram.heading, diagram.meaning = "still to match", self._derivatives
        else:
            diagram.heading, diagram.meaning = "NFA states", self._subsets()
        return diagram

    @cached_property
    def _nfa(self) -> Nfa:
        if self.via == "glushkov":
            return _joined(glushkov(self._patterns, self._alphabet), self._groups.values(), True)
        nfa = thompson(self._patterns, self._alphabet)
        return _joined(nfa, self._groups.values(), len(self._items) == 1)

    @cached_property
    def _derived(self) -> Derived:
        return brzozowski(self._patterns, self._alphabet, self._groups.values(), self._winners)

    @cached_property
    def _dfa(self) -> Dfa:
        try:
            if self._failure:
                raise TooComplexError(self._failure)
            if self.via == "brzozowski":
                return self._derived.dfa
            return determinise(self._nfa, ([start] for start in self._nfa.entries), self._winners)
        except TooComplexError as error:
            self._failure = str(error)
            raise

    @cached_property
    def _minimal(self) -> Dfa:
        return minimise(self._dfa)

    def _winners(self, accepted: tuple[int, ...]) -> tuple[int, ...] | None:
        certain = (n for n, index in enumerate(accepted, 1) if not self._items[index].is_guarded)
        return accepted[: next(certain, None)] or None

    def _nfa_diagram(self) -> Diagram:
        nfa = self._nfa
        edges = [(s, mask, t) for s, moves in enumerate(nfa.edges) for mask, t in moves if mask]
        edges += [(s, 0, t) for s, targets in enumerate(nfa.epsilons) for t in targets]
        return Diagram(
            f"NFA for {self._title}",
            self._items,
            self._alphabet,
            self._labels,
            [str(state) for state in range(len(nfa))],
            sorted(set(edges), key=lambda edge: (edge[0], edge[2])),
            dict(zip(self._groups, nfa.entries, strict=True)),
            [(nfa.accepts[s],) if s in nfa.accepts else () for s in range(len(nfa))],
        )

    def _subsets(self) -> Callable[[int], str]:
        nfa, dfa = self._nfa, self._dfa
        starts = zip(dfa.starts, nfa.entries, strict=True)
        subsets = {start: nfa.closure([entry]) for start, entry in starts}
        for state, edges in enumerate(dfa.edges):  # each is numbered after one that leads to it
            for target in edges.keys() - subsets.keys():
                subsets[target] = nfa.step(subsets[state], edges[target].bit_length() - 1)
        return lambda state: _braced([str(member) for member in sorted(subsets[state])])

    def _merged_states(self) -> Callable[[int], str]:
        dfa, minimal = self._dfa, self._minimal
        images: dict[int, int | None] = dict(zip(dfa.starts, minimal.starts, strict=True))
        members = defaultdict(list)
        for state, edges in enumerate(dfa.edges):
            members[image := images.get(state)].append(_letters(state))
            for target in edges if image is not None else ():
                if target not in images:
                    images[target] = minimal.step(image or 0, edges[target].bit_length() - 1)
        return lambda state: _braced(members[state])

    def _derivatives(self, state: int) -> str:
        terms = self._derived.terms

        def written(term: int) -> str:
            if terms.sizes[term] > _LARGEST_SHOWN:
                return "..."
            return write_pattern(_tidied(terms.as_regex(term, self._labels.pattern)))

        vector = self._derived.vectors[state]
        parts = [f"{self._items[i].tag} {written(term)}".lstrip() for i, term in vector[:8]]
        return ";  ".join(parts + ["..."] * bool(vector[8:])) or "nothing"


def _joined(nfa: Nfa, groups: Iterable[list[int]], merge: bool) -> Nfa:
    """`nfa` with one start for each group of patterns, numbered first.

    With `merge` a start takes the place of the patterns' own; without, it has empty moves to them.
    """
    groups, joined = list(groups), Nfa()
    dropped = set(nfa.entries) if merge else set()
    joined.entries = [joined.add_state() for _ in groups]
    numbers = {state: joined.add_state() for state in range(len(nfa)) if state not in dropped}

    def copy(old: int, new: int) -> None:
        joined.edges[new] += [(mask, numbers[target]) for mask, target in nfa.edges[old]]
        joined.epsilons[new] += [numbers[target] for target in nfa.epsilons[old]]
        if old in nfa.accepts:
            joined.accepts.setdefault(new, nfa.accepts[old])

    for old, new in numbers.items():
        copy(old, new)
    for start, group in enumerate(groups):
        for entry in (nfa.entries[pattern] for pattern in group):
            if merge:
                copy(entry, start)
            else:
                joined.epsilons[start].append(numbers[entry])
    return joined


def _tidied(pattern: rx.Regex) -> rx.Regex:
    """Without the `[^]* &&` that only keeps a complement from the end of the text."""
    pattern = pattern.map(_tidied)
    if isinstance(pattern, rx.Intersection):
        parts = tuple(part for part in pattern.parts if part != rx.ANYTHING)
        return rx.Intersection(parts) if parts else pattern
    return rx.ANYTHING if pattern == rx.Complement(rx.NOTHING) else pattern


def _letters(number: int) -> str:
    """A to Z, then AA."""
    return (_letters(number // 26 - 1) if number >= 26 else "") + ascii_uppercase[number % 26]


def _braced(members: list[str]) -> str:
    shown = members[:_MOST_MEMBERS] + ["..."] * bool(members[_MOST_MEMBERS:])
    return f"{{{', '.join(shown)}}}"
