"""Finds every situation that a text can reach, and makes one node of those that behave alike.

A push leads to a situation, and so does the return from it. That one depends on how the pushed
state is left, so the ways out of each situation are collected until no new one turns up.
"""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from lexls.compiler.flatten import Flat, Scope
from lexls.export.textmate import notes
from lexls.export.textmate.contest import Contests
from lexls.export.textmate.lines import Lines
from lexls.export.textmate.model import Case, Frame, Move, Outcome, Situation
from lexls.export.textmate.outcomes import Outcomes
from lexls.export.textmate.variables import Variables

MOST_SITUATIONS = 800  # of one grammar
_Levels = list[list[Situation]]  # for each frame of a move, the situations that it can be in


@dataclass(eq=False)
class Node:
    """Each case has a stack, which takes the node's place: empty for a pop, longer for a push."""

    name: str
    number: int
    cases: list[Case] = field(default_factory=list)
    stacks: list[tuple["Node", ...]] = field(default_factory=list)
    embeds: "Node | None" = None
    grammar: str = ""
    kin: int = 0  # the same for those that differ only in the answers to `after`
    is_usual: bool = False  # no `after` test holds

    def __hash__(self) -> int:
        return self.number


class TooManySituations(Exception):
    def __init__(self, variable: int | None) -> None:
        self.variable = variable  # the one that is most to blame


class Situations:
    def __init__(
        self,
        flat: Flat,
        variables: Variables,
        outcomes: Outcomes,
        lines: Lines,
        contests: Contests,
        is_intricate: Callable[[Case], bool],
    ) -> None:
        self._flat, self._variables, self._source = flat, variables, outcomes
        self._lines, self._contests, self._is_intricate = lines, contests, is_intricate
        self.notes = notes.Notes()
        self._outcomes: dict[Situation, list[Outcome]] = {}
        self._levels: dict[Move, _Levels] = {}
        self._exits: dict[Situation, dict[Move, None]] = {}
        self._order: list[Situation] = []
        self._counts = Counter[int]()

    def nodes(self) -> list[Node]:
        """The first is where a text starts. Raises TooManySituations."""
        self._first(0)
        while self._spread():
            pass
        classes = self._classes()
        nodes: dict[int, Node] = {}
        kins: dict[Situation, int] = {}
        members = {classes[each]: each for each in reversed(self._order)}
        for number, situation in sorted(members.items()):
            mode = self._flat.modes[situation.frame.mode]
            name = mode.name + "-continued" * bool(situation.unfinished)
            nodes[number] = Node(name, number, grammar=mode.scope.spec.name)
            after = mode.scope.after.values()
            others = tuple(value for n, value in enumerate(situation.values) if n not in after)
            nodes[number].kin = kins.setdefault(situation._replace(values=others), number)
            nodes[number].is_usual = not any(situation.values[n] for n in after)
        for number, situation in members.items():
            node, inner = nodes[number], self._embedded(situation)
            node.embeds = nodes[classes[inner]] if inner else None
            for outcome in self._outcomes[situation]:
                levels = [[classes[each] for each in level] for level in self._levels[outcome.move]]
                if any(len(set(level)) > 1 for level in levels):
                    self.notes.add([outcome.case], notes.RETURN)
                node.cases.append(outcome.case)
                node.stacks.append(tuple(nodes[level[0]] if level else node for level in levels))
        return list(nodes.values())

    def _first(self, mode: int) -> Situation:
        return self._found(Frame(mode), tuple(value for value, _ in self._flat.variables))

    def _embedded(self, situation: Situation) -> Situation | None:
        mode = self._flat.modes[situation.frame.mode]
        if mode.embeds is None or situation.unfinished:
            return None
        return self._first(situation.values[mode.variable])

    def _found(
        self, frame: Frame, values: tuple[int, ...], unfinished: tuple[Outcome, ...] = ()
    ) -> Situation:
        situation = Situation(frame, self._variables.in_mode(frame.mode, values), unfinished)
        if situation not in self._exits:
            scope = self._flat.modes[frame.mode].scope
            self._counts[id(scope)] += 1
            if self._counts[id(scope)] > MOST_SITUATIONS:
                raise TooManySituations(self._most_varied(scope))
            self._exits[situation] = {}
            self._order.append(situation)
        return situation

    def _spread(self) -> bool:
        """Whether any situation has a new way out."""
        is_growing, levels = False, dict[Move, _Levels]()
        for situation in self._order:  # grows
            if situation not in self._outcomes:
                self._outcomes[situation] = self._winning(situation)
                self._embedded(situation)
            exits = self._exits[situation]
            count = len(exits)
            for move in dict.fromkeys(outcome.move for outcome in self._outcomes[situation]):
                if move not in levels:
                    levels[move] = self._follow(move)
                if not move.frames:
                    exits[move] = None
                for target in levels[move][0] if move.frames else ():
                    exits.update(self._exits[target])
            is_growing |= len(exits) > count
        self._levels = levels
        return is_growing

    def _winning(self, situation: Situation) -> list[Outcome]:
        outcomes = list(situation.unfinished) or self._source.of(situation)
        intricate = [each for each in outcomes if self._is_intricate(each.case)]
        self.notes.add((each.case for each in intricate), notes.INTRICATE)
        outcomes = [each for each in outcomes if each not in intricate]
        outcomes = self._lines.cut(outcomes, situation, self.notes)
        contest = self._contests.of([outcome.case for outcome in outcomes])
        winning = [outcomes[number] for number in contest.winners]
        for case, _, doubts in winning:
            for doubt in doubts:
                self.notes.add([case], doubt)
        return winning

    def _follow(self, move: Move) -> _Levels:
        if not move.frames:
            return []
        levels = [[self._found(move.frames[-1], move.values, move.unfinished)]]
        tops: dict[tuple[Situation, int | None], None] = {(levels[0][0], None): None}
        for frame in reversed(move.frames[:-1]):
            returns: dict[tuple[Situation, int | None], None] = {}
            for top, begun in tops:
                for way in self._exits[top]:
                    mode = next(m for m in (way.modes_below[0], begun, frame.mode) if m is not None)
                    situation = self._found(frame._replace(mode=mode), way.values)
                    returns[situation, way.modes_below[1]] = None
            tops = returns
            levels.insert(0, [situation for situation, _ in tops])
        return levels

    def _classes(self) -> dict[Situation, int]:
        """Moore's refinement. Classes are numbered in the order in which they were found."""
        places = {situation: place for place, situation in enumerate(self._order)}
        targets = {
            move: [[places[each] for each in level] for level in levels]
            for move, levels in self._levels.items()
        }
        ways = []
        for situation in self._order:
            inner = self._embedded(situation)
            ways.append(
                [targets[o.move] for o in self._outcomes[situation]]
                + [[[places[inner]]] if inner else []]
            )
        classes = _numbered([tuple(o.case for o in self._outcomes[each]) for each in self._order])
        while True:
            signatures: list[Hashable] = [
                (
                    own,
                    *(tuple(frozenset(classes[p] for p in level) for level in way) for way in each),
                )
                for own, each in zip(classes, ways, strict=True)
            ]
            if (refined := _numbered(signatures)) == classes:
                return dict(zip(self._order, classes, strict=True))
            classes = refined

    def _most_varied(self, scope: Scope) -> int | None:
        variety = Counter(n for n, _ in {pair for s in self._order for pair in enumerate(s.values)})
        named = [n for n in scope.variables.values() if variety[n] > 1]
        return max(named, key=variety.__getitem__, default=None)


def _numbered(signatures: list[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(each, len(numbers)) for each in signatures]
