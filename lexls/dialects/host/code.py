"""The tree that all host languages are parsed into. Every node is an expression."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, fields


class Char(int):
    """A character constant, which is a number in C and Java."""


@dataclass(frozen=True, eq=False)
class Node:
    """By itself, code that is not understood."""

    def walk(self) -> Iterator[Node]:
        pending: list[object] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, tuple):
                pending += reversed(item)
            elif isinstance(item, Node):
                yield item
                pending += [getattr(item, member.name) for member in reversed(fields(item))]


@dataclass(frozen=True, eq=False)
class Literal(Node):
    value: int | str | None


@dataclass(frozen=True, eq=False)
class Name(Node):
    name: str  # without its qualifier
    qualifier: str = ""


@dataclass(frozen=True, eq=False)
class Member(Node):
    base: Node
    name: str


@dataclass(frozen=True, eq=False)
class Index(Node):
    base: Node
    index: Node


@dataclass(frozen=True, eq=False)
class Call(Node):
    function: Node
    arguments: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class Construct(Node):
    """`new Name(...)`, or an OCaml constructor."""

    name: str
    arguments: tuple[Node, ...] = ()


@dataclass(frozen=True, eq=False)
class Items(Node):
    """An initialiser list, a tuple, a list or an array."""

    items: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class Unary(Node):
    operator: str
    operand: Node


@dataclass(frozen=True, eq=False)
class Binary(Node):
    operator: str  # spelt as in C, and `::` for an OCaml list
    left: Node
    right: Node


@dataclass(frozen=True, eq=False)
class Assign(Node):
    target: Node
    value: Node
    operator: str = ""  # as in `+=`
    gives_old_value: bool = False


@dataclass(frozen=True, eq=False)
class Declare(Node):
    """Makes local variables. In OCaml the target may be any pattern."""

    target: Node
    value: Node | None
    is_constant: bool = False


@dataclass(frozen=True, eq=False)
class Block(Node):
    """Its value is that of its last item."""

    items: tuple[Node, ...] = ()


@dataclass(frozen=True, eq=False)
class If(Node):
    condition: Node
    then: Node
    otherwise: Node


@dataclass(frozen=True, eq=False)
class Switch(Node):
    """Runs `body` from the `Label` whose value equals the subject."""

    subject: Node
    body: Block


@dataclass(frozen=True, eq=False)
class Label(Node):
    value: Node | None  # of a case; None for `default` and for a named label
    name: str | None = None


@dataclass(frozen=True, eq=False)
class Loop(Node):
    condition: Node
    body: Node
    step: Node = Block()
    tests_first: bool = True


@dataclass(frozen=True, eq=False)
class Jump(Node):
    kind: str  # return, throw, break, continue or goto
    value: Node = Literal(None)


@dataclass(frozen=True, eq=False)
class Function(Node):
    parameters: tuple[Node, ...]
    body: Node


@dataclass(frozen=True, eq=False)
class Case(Node):
    """In a pattern, a `Name` binds, `|` is a `Construct`, and `::`, `..` and `as` are `Binary`."""

    pattern: Node
    guard: Node | None
    body: Node


@dataclass(frozen=True, eq=False)
class Match(Node):
    """OCaml's `match`, and its `try`, which has only handlers."""

    subject: Node
    cases: tuple[Case, ...]
    handlers: tuple[Case, ...] = ()


@dataclass
class Program:
    """The host code outside the actions."""

    functions: dict[str, list[Function]] = field(default_factory=dict)
    variables: dict[str, Declare] = field(default_factory=dict)
    statements: list[Node] = field(default_factory=list)  # run once, as the program starts
    field_positions: dict[str, int] = field(default_factory=dict)  # in their structs

    def define(self, name: str, function: Function) -> None:
        self.functions.setdefault(name, []).append(function)

    def declare(self, declaration: Node) -> None:
        """Take in a declaration, or each one in a block of them."""
        for item in declaration.items if isinstance(declaration, Block) else [declaration]:
            if isinstance(item, Declare) and isinstance(item.target, Name):
                known = self.variables.get(item.target.name)
                if known is None or known.value is None:
                    self.variables[item.target.name] = item


def name_of(node: Node) -> str | None:
    """The name that ends a variable, a member or a function, however it is reached."""
    return node.name if isinstance(node, Name | Member) else None
