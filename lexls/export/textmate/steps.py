"""A node's cases as TextMate will take them, and whether two nodes' steps get in each other's way.

TextMate gives up on a line where a region opens and closes with no text in it. So where a case
that consumes nothing opens a region, and another would close that at once, the two are one step.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import count
from typing import NamedTuple

from lexls.automata.alphabet import Alphabet
from lexls.automata.charset import NEWLINE
from lexls.export.textmate import notes
from lexls.export.textmate.contest import NOBODY, Contest, Contests
from lexls.export.textmate.model import Case
from lexls.export.textmate.situations import Node

_LONGEST_CHAIN = 5
_MOST_STEPS = 400  # that one case turns into


class Choice(NamedTuple):
    """That a case wins in its node."""

    node: Node
    number: int

    @property
    def case(self) -> Case:
        return self.node.cases[self.number]


@dataclass(frozen=True, eq=False)
class Step:
    chain: tuple[Choice, ...]  # all hold at one place, and only the last may consume text
    case: Case  # of the last
    stack: tuple[Node, ...]
    unless: tuple[Choice, ...] = ()

    @property
    def has_text(self) -> bool:
        """Whether something is consumed before the first node of its stack is current."""
        return self.case.keep != 0 or len(self.stack) > 1

    @property
    def cases(self) -> list[Case]:
        return [choice.case for choice in self.chain]


class Steps:
    def __init__(self, contests: Contests, alphabet: Alphabet, found: notes.Notes) -> None:
        self._contests, self._notes = contests, found
        self.of, self.contest = cache(self._of), cache(self._contest)
        self._line_break = alphabet.mask(NEWLINE)
        self._effects = cache(lambda node: {(s.stack, s.case.look) for s in self.of(node)})
        self.is_shared = cache(self._is_shared)

    def clash(self, one: Step, other: Step) -> bool:
        """Whether some text suits both, and they do not do the same with it."""
        if (one.stack, one.case.look) != (other.stack, other.case.look):
            return self._meet(one, other)
        is_level = one.case.keep is not None or self._meeting(one.chain[-1], other.chain[-1])
        return not is_level and self._meet(one, other)

    def ends_line(self, step: Step) -> bool:
        return bool(step.case.language.lasts & self._line_break)

    def joined(self, step: Step, stays: Callable[[Step, Step], bool]) -> Iterator[Step]:
        """`stays` says whether a step is inside the region that the one before it has opened."""
        made = count()

        def join(step: Step, passed: list[tuple[Node, ...]]) -> Iterator[Step]:
            if step.case.keep != 0 or not step.stack:
                yield step
            elif step.stack in passed or len(passed) > _LONGEST_CHAIN or next(made) > _MOST_STEPS:
                self._notes.add(step.cases, notes.CIRCLES)
                yield replace(step, case=replace(step.case, role="error", keep=1), stack=passed[0])
            else:
                met = [each for each in self.of(step.stack[-1]) if self._meet(step, each)]
                leaving = [each for each in met if not stays(step, each)]
                for each in leaving:
                    if step.case.carries or each.case.echo:
                        self._notes.add(each.cases, notes.UNTESTED)
                    both = Step(step.chain + each.chain, each.case, step.stack[:-1] + each.stack)
                    yield from join(both, [*passed, step.stack])
                if len(leaving) < len(met):
                    yield replace(step, unless=tuple(each.chain[0] for each in leaving))

        return join(step, [(step.chain[0].node,)])

    def _of(self, node: Node) -> list[Step]:
        numbers = self.contest(node).winners
        return [Step((Choice(node, n),), node.cases[n], node.stacks[n]) for n in numbers]

    def _contest(self, node: Node) -> Contest:
        return self._contests.of(node.cases)

    def _is_shared(self, step: Step, node: Node) -> bool:
        """Whether `node` does just the same wherever `step` is taken."""
        if step.case.echo or node.embeds or step.chain[0].node.embeds:
            return False
        if (step.stack, step.case.look) not in self._effects(node):
            return False
        met = self._met(step.chain[0], node)
        if NOBODY in met:  # the rest of a token can only start a line
            return False
        return not any(self.clash(step, o) for o in self.of(node) if o.chain[0].number in met)

    def _meet(self, one: Step, other: Step) -> bool:
        if not set(one.unless).isdisjoint(other.chain) or not set(other.unless).isdisjoint(
            one.chain
        ):
            return False
        return all(self._meeting(a, b) is not None for a in one.chain for b in other.chain)

    def _meeting(self, one: Choice, other: Choice) -> bool | None:
        """None if no text suits both; else whether their matches are always equally long."""
        return self._met(one, other.node).get(other.number)

    def _met(self, choice: Choice, node: Node) -> dict[int, bool]:
        return self._contests.meetings(self.contest(choice.node), self.contest(node))[choice.number]
