"""Finds the edges that a picture of a DFA can leave out.

Every prefix of a keyword moves as an identifier does, but for a letter or two. Such a state is
drawn with those letters alone, and says which state it otherwise moves like.
"""

from collections import Counter, defaultdict
from typing import NamedTuple

from lexls.automata.elimination import Edge
from lexls.workbench.automaton.diagram import Diagram

_FEWEST_FOLLOWERS = 6
_MOST_MODELS = 8


class Fallbacks(NamedTuple):
    models: dict[int, int]  # for a state, the one that it otherwise moves like
    implied: set[Edge]


def find_fallbacks(diagram: Diagram) -> Fallbacks:
    found = Fallbacks({}, set())
    if not diagram.is_deterministic:
        return found
    rows: dict[int, dict[int, int]] = defaultdict(dict)
    for source, mask, target in diagram.edges:
        rows[source][target] = mask
    crowds = Counter(target for _, _, target in diagram.edges if target in rows[target])
    models = [state for state, _ in crowds.most_common(_MOST_MODELS)]
    for model in models:
        usual, needed = rows[model], sum(rows[model].values())
        followers = [
            state
            for state, row in rows.items()
            if state not in found.models
            and state not in models
            and row.get(model, 0) & ~usual[model] == 0 < row.get(model, 0)
            and needed & ~sum(row.values()) == 0
        ]
        for state in followers if len(followers) >= _FEWEST_FOLLOWERS else ():
            found.models[state] = model
            edges = ((state, mask, target) for target, mask in rows[state].items())
            found.implied.update(edge for edge in edges if not edge[1] & ~usual.get(edge[2], 0))
    return found
