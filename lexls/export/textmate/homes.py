"""Which nodes can be regions inside which.

A region closes on the way back to the node around it, its home. It also closes just before any text
with which its home would do the same, and leaves that to the home.
"""

from enum import Enum, auto
from functools import cache

from lexls.export.textmate.situations import Node
from lexls.export.textmate.steps import Step, Steps

_BASES_TRIED = 4
_ENDLESS = 50


class Outside(Enum):
    """A home that is no node."""

    PUSHER = auto()  # the region closes at a pop
    NOTHING = auto()  # it never closes


Home = Node | Outside


def are_kin(node: Node, other: Home) -> bool:
    """Whether they differ only in what the last token was."""
    return isinstance(other, Node) and other is not node and other.kin == node.kin


def _weight(step: Step) -> int:
    """A name is far more common than any few words, and a missed pop spoils all that follows."""
    if not step.stack:
        return _ENDLESS**2
    token = step.case.split[0] if step.case.split else step.case.language
    return _ENDLESS if token.word_count is None else 1


class Homes:
    def __init__(self, steps: Steps) -> None:
        self._steps = steps
        self.base, self.reached = cache(self._base), cache(self._reached)
        self._comes_back = cache(self._only_comes_back)

    def closes(self, step: Step, home: Home) -> bool:
        return step.stack == (() if home is Outside.PUSHER else (home,))

    def is_shared(self, step: Step, home: Home) -> bool:
        return isinstance(home, Node) and self._steps.is_shared(step, home)

    def goes_home(self, step: Step, home: Home) -> bool:
        return self.closes(step, home) or self.is_shared(step, home)

    def stays_inside(self, step: Step, node: Node, home: Home) -> bool:
        if step.stack[:1] == (node,):
            return True
        if not step.stack or self.goes_home(step, home):
            return False
        if are_kin(node, home) and are_kin(node, step.stack[0]):
            return step.stack[0] is home
        # To go home by way of a push is to start again from there.
        return step.stack[0] is home or self._comes_back(step.stack[0], node, home)

    def _base(self, entry: Node, home: Home) -> Node:
        """A node to open first, so that `entry` can return to it and need not hand over."""
        if not are_kin(entry, home):
            kin = [node for node in self.reached(entry) if node.kin == entry.kin]
            kin.sort(key=lambda node: (not node.is_usual, node.number))
            if len(kin) > 1:  # they have one base, wherever they are entered
                return min(kin[:_BASES_TRIED], key=lambda base: self._strays(kin, base, home))
        handovers = sorted(self._handovers(entry, home), key=_weight, reverse=True)
        targets = list(dict.fromkeys(step.stack[0] for step in handovers if step.stack))
        bases = [
            each
            for each in targets[:_BASES_TRIED]
            if are_kin(entry, each) or self._comes_back(entry, each, home)
        ]
        costs = {entry: sum(map(_weight, handovers))}
        costs |= {base: sum(map(_weight, self._handovers(entry, base))) for base in bases}
        return min(costs, key=costs.__getitem__)

    def _strays(self, kin: list[Node], base: Node, home: Home) -> int:
        return sum(not self._comes_back(node, base, home) for node in kin if node is not base)

    def _handovers(self, node: Node, home: Home) -> list[Step]:
        steps = (step for step in self._steps.of(node) if not self.goes_home(step, home))
        return [step for step in steps if not self.stays_inside(step, node, home)]

    def _only_comes_back(self, start: Node, node: Node, home: Home) -> bool:
        """Whether every way from `start` to `home`, or to a pop, is through `node`."""
        reached = [start] if home is not Outside.NOTHING else []
        for each in reached:  # grows
            for step in self._steps.of(each):
                if step.stack and (step.stack[0] is node or step.stack[0] in reached):
                    continue
                if self._steps.is_shared(step, node):
                    continue
                if not step.stack or step.stack[0] is home:
                    return False
                reached.append(step.stack[0])
        return True

    def _reached(self, start: Node) -> list[Node]:
        """With no more on the stack."""
        found = [start]
        for node in found:  # grows
            found += dict.fromkeys(s[0] for s in node.stacks if s and s[0] not in found)
        return found
