"""What the parsers of all host languages share: tree-sitter, literals and a bound on depth."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable

import tree_sitter

from lexls import limits
from lexls.automata.charset import MAX_CODE_POINT
from lexls.dialects.bounds import CODE_CHARACTERS, CODE_PIECE
from lexls.dialects.host import code

Syntax = tree_sitter.Node

_ESCAPES = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))


class TooMuchCodeError(Exception):
    pass


class HostParser(ABC):
    numeric_escape = r"(?P<octal>[0-7]{1,3})|x(?P<hex>[0-9a-fA-F]{1,2})|u(?P<wide>[0-9a-fA-F]{4})"

    def __init__(self, grammar: object) -> None:
        self.program = code.Program()
        self.flags_used: set[str] = set()  # by conditional compilation
        self._parser = tree_sitter.Parser(tree_sitter.Language(grammar))
        self._depth = self._characters = 0

    @abstractmethod
    def read_declarations(self, text: str) -> None:
        """Add to `program`."""

    @abstractmethod
    def read_action(self, text: str) -> tuple[code.Node, bool]:
        """The tree, and whether all of the text could be parsed."""

    @abstractmethod
    def translate(self, node: Syntax) -> code.Node: ...

    def parse(self, text: str) -> Syntax:
        self._characters += len(text)
        if len(text) > CODE_PIECE:
            raise TooMuchCodeError(f"a piece of code may have at most {CODE_PIECE:,} characters")
        if self._characters > CODE_CHARACTERS:
            raise TooMuchCodeError(
                f"a file may have at most {CODE_CHARACTERS:,} characters of code"
            )
        return self._parser.parse(text.encode(errors="replace")).root_node

    def convert(self, node: Syntax | None) -> code.Node:
        if node is None:
            return code.Block()
        if self._depth >= limits.NESTING:
            return code.Node()
        self._depth += 1
        converted = self.translate(node)
        self._depth -= 1
        return converted

    def field(self, node: Syntax, name: str) -> code.Node:
        return self.convert(node.child_by_field_name(name))

    def each(self, nodes: Iterable[Syntax]) -> tuple[code.Node, ...]:
        return tuple([self.convert(node) for node in nodes])

    def string(self, node: Syntax) -> str:
        """The value of a quoted literal, which may have a prefix."""
        inside = re.sub(r"""^\w*["']|["']$""", "", text_of(node))
        return re.sub(rf"\\(?:{self.numeric_escape}|\n[ \t]*|(?P<plain>.))", _unescape, inside)

    def character(self, node: Syntax) -> code.Node:
        value = self.string(node)
        return code.Literal(code.Char(ord(value))) if len(value) == 1 else code.Node()


def text_of(node: Syntax | None) -> str:
    return node.text.decode(errors="replace") if node and node.text else ""


def field_text(node: Syntax, name: str) -> str:
    return text_of(node.child_by_field_name(name))


def parts(node: Syntax | None) -> list[Syntax]:
    """The children that are neither punctuation nor comments."""
    return [c for c in node.named_children if not c.type.endswith("comment")] if node else []


def integer(text: str) -> code.Node:
    digits = re.sub(r"[_']|[uUlL]+$", "", text)[:30]
    try:
        return code.Literal(int(digits, 8 if re.fullmatch(r"0[0-7]+", digits) else 0))
    except ValueError:
        return code.Node()


def _unescape(escape: re.Match[str]) -> str:
    kind = escape.lastgroup
    if kind is None or kind == "plain":
        return _ESCAPES.get(escape["plain"], escape["plain"] or "")
    return chr(min(int(escape[kind], {"octal": 8, "decimal": 10}.get(kind, 16)), MAX_CODE_POINT))
