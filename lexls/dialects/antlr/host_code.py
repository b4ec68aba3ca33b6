"""The code of a grammar: actions, predicates, `@members` and the Java source of its `superClass`.

All is parsed as Java. Most actions are a call or two, which the other targets spell much alike.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from lexls import effort
from lexls.dialects.antlr.grammar import Code, Grammar
from lexls.dialects.host import code
from lexls.dialects.host.parser import HostParser, TooMuchCodeError
from lexls.dialects.readers import Project
from lexls.errors import Location, spec_error

_OTHER_TARGETS = re.compile(
    r'"(?:\\.|[^"\\\n])*+"|\$?\b(?:(?:this|self|[lp])(?:\.|->)|(?:True|False|not|and|or)\b)'
)
_IN_JAVA = {"True": "true", "False": "false", "not": "!", "and": "&&", "or": "||"}


class HostCode:
    def __init__(self, grammar: Grammar, project: Project) -> None:
        self._trees: dict[Code, code.Node] = {}
        self.program = code.Program()
        self.has_superclass = False  # whether its source was found
        for members in grammar.members:
            self._declare(members.text, members)
        if name := grammar.option("superClass"):
            file_name = name.rpartition(".")[2] + ".java"
            near = grammar.location.source
            if source := project.find(f"Java/{file_name}", file_name, near=near):
                self._declare(source.text, grammar.options["superClass"])
                self.has_superclass = True

    def tree(self, piece: Code) -> code.Node:
        """A predicate returns its value. What cannot be parsed is a bare `Node`."""
        if piece not in self._trees:
            text = _OTHER_TARGETS.sub(_in_java, piece.location.text)
            try:
                statement = f"return ({text}\n);" if piece.is_predicate else f"{text}\n;"
                tree, is_whole = self._parser.read_action(statement)
            except TooMuchCodeError as error:
                raise spec_error(piece.location, str(error)) from None
            self._trees[piece] = tree if is_whole else code.Node()
        return self._trees[piece]

    def methods_under(self, trees: Iterable[code.Node]) -> set[str]:
        """Those of the lexer that the trees call, however indirectly."""
        found, pending = set[str](), list(trees)
        while pending:
            for node in pending.pop().walk():
                effort.spend(20)
                name = field_name(node.function) if isinstance(node, code.Call) else None
                if name and name not in found:
                    found.add(name)
                    pending += self.program.functions.get(name, [])
        return found

    def assigned_under(self, tree: code.Node) -> set[str]:
        return set(assigned_in(self._with_methods(tree)))

    def consumes(self, tree: code.Node) -> bool:
        """Whether it reads on in the input."""
        nodes = (node for each in self._with_methods(tree) for node in each.walk())
        return any(code.name_of(node) == "consume" for node in nodes)

    def _with_methods(self, tree: code.Node) -> list[code.Node]:
        methods = self.program.functions
        return [tree, *(m for name in self.methods_under([tree]) for m in methods.get(name, []))]

    @cached_property
    def _parser(self) -> HostParser:
        from lexls.dialects.host.java import JavaParser  # most grammars have no code

        parser = JavaParser()
        parser.program = self.program
        return parser

    def _declare(self, text: str, blamed: Location) -> None:
        try:
            self._parser.read_declarations(text)
        except TooMuchCodeError as error:
            raise spec_error(blamed, str(error)) from None


def field_name(node: code.Node) -> str | None:
    """Of `x` or `this.x`."""
    match node:
        case code.Name(name) | code.Member(code.Name("this"), name):
            return name
    return None


def assigned_in(trees: Iterable[code.Node]) -> Iterator[str]:
    nodes = (node for tree in trees for node in tree.walk())
    return filter(None, (field_name(n.target) for n in nodes if isinstance(n, code.Assign)))


def _in_java(found: re.Match[str]) -> str:
    return found[0] if found[0][0] == '"' else _IN_JAVA.get(found[0], "")
