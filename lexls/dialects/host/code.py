"""The tree that all host languages are parsed into. Every node is an expression."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

_N = TypeVar("_N", bound="Node")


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
                pending += reversed(vars(item).values())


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
    borrowed: set[Function] = field(default_factory=set)  # from other files
    growing: set[str] = field(default_factory=set)  # tables of theirs that get more words later
    tokens: set[str] = field(default_factory=set)  # that the parser declares
    # The rule that a driver calls, by the variable (None for a stack) and the mode that it holds.
    modes: dict[tuple[str | None, str], str] = field(default_factory=dict)

    def roots(self) -> list[Node]:
        functions = (function for overloads in self.functions.values() for function in overloads)
        return [*functions, *self.variables.values(), *self.statements]

    def rewrite(self, changes: Mapping[Node, Node]) -> None:
        for overloads in self.functions.values():
            overloads[:] = [rewritten(function, changes) for function in overloads]
        self.variables = {name: rewritten(each, changes) for name, each in self.variables.items()}
        self.statements = [rewritten(each, changes) for each in self.statements]

    def define(self, name: str, function: Function) -> None:
        self.functions.setdefault(name, []).append(function)

    def declare(self, declaration: Node) -> None:
        """Take in a declaration, or each one in a block of them."""
        for item in declaration.items if isinstance(declaration, Block) else [declaration]:
            if isinstance(item, Declare) and isinstance(item.target, Name):
                known = self.variables.get(item.target.name)
                if known is None or known.value is None:
                    self.variables[item.target.name] = item


def rewritten(root: _N, changes: Mapping[Node, Node]) -> _N:
    """`root` with some of the nodes under it replaced. What has none is shared."""
    new = dict(changes)

    def changed(part: Any) -> Any:
        if isinstance(part, tuple):
            return tuple(map(changed, part))
        return new.get(part, part) if isinstance(part, Node) else part

    for node in reversed(list(root.walk())) if changes else ():
        parts = {name: changed(part) for name, part in vars(node).items()}
        if node not in new and parts != vars(node):
            new[node] = replace(node, **parts)
    result: _N = changed(root)
    return result


def returned_by(root: Node) -> list[Node]:
    """What its `return` statements give, with each side of a `?:` by itself."""
    values = [n.value for n in root.walk() if isinstance(n, Jump) and n.kind == "return"]
    for value in values:
        values += [value.then, value.otherwise] if isinstance(value, If) else []
    return values


def name_of(node: Node) -> str | None:
    """The name that ends a variable, a member or a function, however it is reached."""
    return node.name if isinstance(node, Name | Member) else None
