"""`Definition`: a function or variable of another file, and what it has to do with scanning."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from lexls.dialects.bounds import CALL_DEPTH
from lexls.dialects.host import code
from lexls.dialects.host.word_tables import word_tables
from lexls.dialects.project.modules import ELEMENT, EXPRESSION, NEW, Module

_MOVERS = {"BEGIN", "yybegin", "yy_push_state", "yy_pop_state", "yyless", "yypushback", "yymore"}
_SCANNER_FIELDS = {"zzLexicalState", "zzMarkedPos", "lex_curr_pos"}
_TOPS = ("peek", "top", "peekFirst", "peekLast", "getFirst", "getLast", "lastElement")
_COMPARERS = ("cmp", "equals", "equalsIgnoreCase", "contentEquals", "compare", "equal")


class Reference(NamedTuple):
    node: code.Name | code.Member | code.Construct
    owner: str
    call: code.Call | None


@dataclass(eq=False)
class Definition:
    module: Module
    name: str
    program: code.Program  # that has it alone
    uses: dict[code.Node, Definition] = field(default_factory=dict)

    @property
    def linked_name(self) -> str:
        """A constant may be a token, which has one name wherever it is used."""
        match self.variable:
            case code.Declare(_, code.Literal(int()), True) if self.name[:1].isupper():
                return self.name
        return self.module.prefix + self.name

    @property
    def is_opaque(self) -> bool:
        """Whether it is a constant of which only the name says anything."""
        value = self.variable.value if self.variable and self.name[:1].isupper() else code.Items(())
        return not (isinstance(value, code.Literal | code.Items) or self.has_words)

    @property
    def functions(self) -> list[code.Function]:
        return self.program.functions.get(self.name, [])

    @property
    def variable(self) -> code.Declare | None:
        return None if self.functions else self.program.variables.get(self.name)

    @cached_property
    def nodes(self) -> list[code.Node]:
        return [node for root in self.program.roots() for node in root.walk()]

    @cached_property
    def has_words(self) -> bool:
        """Whether it is a table of words, or compares something with a word."""
        return bool(word_tables(self.program)) or any(map(_compares_word, self.nodes))

    @cached_property
    def called(self) -> set[str | None]:
        return {code.name_of(node.function) for node in self.nodes if isinstance(node, code.Call)}

    @cached_property
    def moves(self) -> bool:
        return any(map(moves_scanner, self.nodes))

    @cached_property
    def gives_constant(self) -> bool:
        results = (value for each in self.functions for value in code.returned_by(each))
        return any((code.name_of(each) or "").isupper() for each in results)

    def closure(self, depth: int = CALL_DEPTH) -> list[Definition]:
        found, level = {self: None}, [self]
        for _ in range(depth):
            used = dict.fromkeys(other for each in level for other in each.uses.values())
            level = [each for each in used if each not in found]
            found |= used
        return list(found)


def moves_scanner(node: code.Node) -> bool:
    match node:
        case code.Call(function):
            return code.name_of(function) in _MOVERS
        case code.Assign(target):
            return code.name_of(target) in _SCANNER_FIELDS
    return False


def movers_of(program: code.Program) -> set[str]:
    """The functions that move the scanner, themselves or by way of one other."""
    bodies = [(name, list(f.body.walk())) for name, each in program.functions.items() for f in each]
    direct = {name for name, nodes in bodies if any(map(moves_scanner, nodes))}
    return direct | {name for name, nodes in bodies if direct & set(map(code.name_of, nodes))}


def references(root: code.Node) -> Iterator[Reference]:
    """The names in `root` that it does not bind itself."""
    nodes = list(root.walk())
    binders = [
        binder
        for node in nodes
        for binder in _binders(node)
        if node is not root or not isinstance(node, code.Declare)
    ]
    bound = {n.name for binder in binders for n in binder.walk() if isinstance(n, code.Name)}
    calls = {node.function: node for node in nodes if isinstance(node, code.Call)}
    for node in nodes:
        if isinstance(node, code.Name) and (node.qualifier or node.name not in bound):
            yield Reference(node, node.qualifier, calls.get(node))
        elif isinstance(node, code.Member):
            yield Reference(node, _owner(node.base, bound), calls.get(node))
        elif isinstance(node, code.Construct) and node.arguments:
            yield Reference(node, NEW, None)


def _owner(base: code.Node, bound: set[str]) -> str:
    match base:
        case code.Name(name) | code.Member(_, name) if name not in bound:
            return name
        case code.Call(code.Member(code.Name(stack), method), []) if method in _TOPS:
            return stack + ELEMENT
    return EXPRESSION


def _binders(node: code.Node) -> tuple[code.Node, ...]:
    match node:
        case code.Function(parameters):
            return parameters
        case code.Declare(target) | code.Case(target):
            return (target,)
    return ()


def _compares_word(node: code.Node) -> bool:
    match node:
        case code.Call(function, arguments) if (code.name_of(function) or "").endswith(_COMPARERS):
            operands = [*arguments, getattr(function, "base", function)]
        case code.Binary("==" | "!=", left, right):
            operands = [left, right]
        case code.Label(code.Node() as pattern) | code.Case(pattern):
            operands = list(pattern.walk())
        case _:
            return False
    texts = (each.value for each in operands if isinstance(each, code.Literal))
    return any(isinstance(text, str) and text.isidentifier() for text in texts)
