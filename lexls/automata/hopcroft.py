"""Hopcroft's minimisation: split blocks of states until no symbol tells two members apart.

States begin in one block for each label, so rule priority survives. When a block splits, its
largest part need not be used to split others, which gives O(edges * log states). All symbols are
handled at once, by comparing the masks with which states enter the splitter.
"""

from collections import defaultdict
from collections.abc import Hashable

from lexls.automata.dfa import Dfa

_Incoming = list[list[tuple[int, int]]]  # for each state: (source, symbol mask)


def minimise(dfa: Dfa) -> Dfa:
    """The smallest equivalent DFA, numbered breadth first so that equal ones compare equal."""
    incoming: _Incoming = [[] for _ in dfa.edges]
    for source, edges in enumerate(dfa.edges):
        for target, mask in edges.items():
            incoming[target].append((source, mask))
    by_label: dict[Hashable, set[int]] = defaultdict(set)
    for state in _live_states(dfa, incoming):
        by_label[dfa.labels[state]].add(state)
    return _merge(dfa, _refine(list(by_label.values()), incoming))


def _live_states(dfa: Dfa, incoming: _Incoming) -> set[int]:
    pending = [state for state, label in enumerate(dfa.labels) if label is not None]
    live = set(pending)
    while pending:
        sources = {source for source, _ in incoming[pending.pop()]} - live
        live |= sources
        pending += sources
    return live


def _refine(blocks: list[set[int]], incoming: _Incoming) -> dict[int, int]:
    block_of = {state: index for index, block in enumerate(blocks) for state in block}
    splitters = set(range(len(blocks)))
    while splitters:
        entering: dict[int, int] = defaultdict(int)
        for target in blocks[splitters.pop()]:
            for source, mask in incoming[target]:
                entering[source] |= mask
        touched: dict[int, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
        for source, mask in entering.items():
            touched[block_of[source]][mask].add(source)

        for index, groups in touched.items():
            parts = list(groups.values())
            blocks[index].difference_update(*parts)
            if not blocks[index]:
                blocks[index] = parts.pop()
            pieces = [index, *range(len(blocks), len(blocks) + len(parts))]
            for part in parts:
                block_of.update(dict.fromkeys(part, len(blocks)))
                blocks.append(part)
            if index not in splitters:
                pieces.remove(max(pieces, key=lambda piece: len(blocks[piece])))
            splitters.update(pieces)
    return block_of


def _merge(dfa: Dfa, block_of: dict[int, int]) -> Dfa:
    minimal = Dfa()
    members: list[int] = []
    numbers: dict[int | None, int] = {}

    def number(state: int) -> int:
        block = block_of.get(state)  # None for a start from which nothing matches
        if block not in numbers:
            numbers[block] = minimal.add_state(dfa.labels[state])
            members.append(state)
        return numbers[block]

    minimal.starts = [number(start) for start in dfa.starts]
    for source, member in enumerate(members):
        for target, mask in sorted(dfa.edges[member].items(), key=lambda edge: edge[1] & -edge[1]):
            if target in block_of:
                minimal.add_edge(source, mask, number(target))
    return minimal
