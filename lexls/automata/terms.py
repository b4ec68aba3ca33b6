"""Regular expressions in a normal form, each stored once and known by its number.

A choice is a set, so its order, grouping and repeats do not count. That is what leaves a pattern
finitely many derivatives (Brzozowski, 1964). Sets of characters are masks of an alphabet's symbols.
"""

from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.budget import Budget


class Op(Enum):
    CHARS = auto()
    CONCAT = auto()
    CHOICE = auto()
    BOTH = auto()
    NOT = auto()  # any other string of symbols, be the end of the text among them or not
    REPEAT = auto()


class Node(NamedTuple):
    op: Op
    parts: tuple[int, ...] = ()
    mask: int = 0
    least: int = 0
    most: int | None = None


NOTHING, EMPTY, EVERYTHING = range(3)


class Terms:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.nodes: list[Node] = []
        self.nullable: list[bool] = []
        self.sizes: list[int] = []  # of each, written out as a tree
        self.depths: list[int] = []
        self._numbers: dict[Node, int] = {}
        for node in (Node(Op.CHOICE), Node(Op.CONCAT), Node(Op.NOT, (NOTHING,))):
            self._number(node)

    def chars(self, mask: int) -> int:
        return self._number(Node(Op.CHARS, mask=mask)) if mask else NOTHING

    def concat(self, terms: Iterable[int]) -> int:
        parts = self.operands(Op.CONCAT, terms)
        return NOTHING if NOTHING in parts else self._joined(Op.CONCAT, parts)

    def choice(self, terms: Iterable[int]) -> int:
        options, mask = set(), 0
        for option in self.operands(Op.CHOICE, terms):
            mask |= self.nodes[option].mask
            options.add(NOTHING if self.nodes[option].mask else option)
        options = (options | {self.chars(mask)}) - {NOTHING}
        if sum(self.nullable[option] for option in options) > 1:
            options.discard(EMPTY)
        return EVERYTHING if EVERYTHING in options else self._joined(Op.CHOICE, sorted(options))

    def both(self, terms: Iterable[int]) -> int:
        parts = set(self.operands(Op.BOTH, terms)) - {EVERYTHING}
        if NOTHING in parts:
            return NOTHING
        return self._joined(Op.BOTH, sorted(parts)) if parts else EVERYTHING

    def negation(self, term: int) -> int:
        node = self.nodes[term]
        return node.parts[0] if node.op is Op.NOT else self._number(Node(Op.NOT, (term,)))

    def repeat(self, term: int, least: int, most: int | None) -> int:
        least, node = 0 if self.nullable[term] else least, self.nodes[term]
        if most == 0 or term in (NOTHING, EMPTY):
            return NOTHING if least else EMPTY
        if most == 1 and (least or self.nullable[term]):
            return term
        if node.op is Op.REPEAT and node.least <= 1 and least <= 1 and None in (most, node.most):
            return self.repeat(node.parts[0], least * node.least, None)
        return self._number(Node(Op.REPEAT, (term,), 0, least, most))

    def operands(self, op: Op, terms: Iterable[int]) -> list[int]:
        """`terms`, with each that is itself an `op` replaced by its parts."""
        groups = (
            self.nodes[term].parts if self.nodes[term].op is op else (term,) for term in terms
        )
        parts = [part for group in groups for part in group]
        self.budget.spend(8 + 2 * len(parts))
        return parts

    def as_regex(self, term: int, chars: Callable[[int], rx.Regex]) -> rx.Regex:
        """`chars` gives the pattern for a mask."""
        node = self.nodes[term]
        parts = tuple(self.as_regex(part, chars) for part in node.parts)
        match node.op:
            case Op.CHARS:
                return chars(node.mask)
            case Op.CONCAT:
                return rx.Concat(parts)
            case Op.CHOICE if EMPTY in node.parts:
                return rx.Repeat(rx.choice(*parts[1:]), 0, 1)
            case Op.CHOICE:
                return rx.Choice(parts)
            case Op.BOTH:
                return rx.Intersection(parts)
            case Op.NOT:
                return rx.Complement(parts[0])
            case Op.REPEAT:
                return rx.Repeat(parts[0], node.least, node.most)

    def _joined(self, op: Op, parts: list[int]) -> int:
        return parts[0] if len(parts) == 1 else self._number(Node(op, tuple(parts)))

    def _number(self, node: Node) -> int:
        if node not in self._numbers:
            self.budget.spend(20 + 2 * len(node.parts))
            self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
            self.nullable.append(self._is_nullable(node))
            self.sizes.append(1 + sum(self.sizes[part] for part in node.parts))
            self.depths.append(1 + max((self.depths[part] for part in node.parts), default=0))
        return self._numbers[node]

    def _is_nullable(self, node: Node) -> bool:
        parts = (self.nullable[part] for part in node.parts)
        match node.op:
            case Op.CONCAT | Op.BOTH:
                return all(parts)
            case Op.CHOICE:
                return any(parts)
            case Op.NOT:
                return not any(parts)
        return node.op is Op.REPEAT and node.least == 0
