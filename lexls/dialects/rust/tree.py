"""A Rust file as tree-sitter parses it, and the questions that are asked of its nodes."""

from collections.abc import Container, Iterator
from contextlib import suppress
from itertools import accumulate

import tree_sitter
import tree_sitter_rust

from lexls import effort, limits
from lexls.dialects.bounds import CODE_CHARACTERS
from lexls.dialects.host.parser import parts, text_of
from lexls.dialects.rust.literals import read_literal
from lexls.errors import Location, Source, SpecError, spec_error

Node = tree_sitter.Node

STRINGS = ("string_literal", "raw_string_literal")
LOOPS = ("for_expression", "while_expression", "loop_expression")
_LANGUAGE = tree_sitter.Language(tree_sitter_rust.language())
_CHUNK, _BYTES_PER_WORK = 2048, 2
_NAME_FIELDS = {
    "call_expression": "function",
    "generic_function": "function",
    "field_expression": "field",
    "scoped_identifier": "name",
    "scoped_type_identifier": "name",
    "generic_type": "type",
    "struct_expression": "name",
    "macro_invocation": "macro",
}


class RustFile:
    def __init__(self, source: Source) -> None:
        text = source.text
        if len(text) > CODE_CHARACTERS:
            message = f"a file may have at most {CODE_CHARACTERS:,} characters of code"
            raise spec_error(source.at(CODE_CHARACTERS), message)
        self.source = source
        self.root = parse(text)
        sizes = () if text.isascii() else (len(c.encode(errors="replace")) for c in text)
        self._indexes = {offset: at for at, offset in enumerate(accumulate(sizes, initial=0))}

    def place(self, first: Node, last: Node | None = None) -> Location:
        start, end = first.start_byte, (last or first).end_byte
        return self.source.at(self._indexes.get(start, start), self._indexes.get(end, end))


def parse(text: str) -> Node:
    effort.spend(300 + 15 * len(text))
    data = text.encode(errors="replace")
    if len(data) > _CHUNK:
        effort.spend(_bytes_scanned(data) // _BYTES_PER_WORK)
    return tree_sitter.Parser(_LANGUAGE).parse(data).root_node


def _bytes_scanned(data: bytes) -> int:
    """The parser scans to the end for each literal that is not closed, so a trial is cut short."""
    scanned = 0

    def read(offset: int, _: tree_sitter.Point) -> bytes:
        nonlocal scanned
        scanned += _CHUNK
        is_spent = scanned > _BYTES_PER_WORK * limits.READING_WORK
        return b"" if is_spent else data[offset : offset + _CHUNK]

    tree_sitter.Parser(_LANGUAGE).parse(read)
    return scanned


def parse_expression(text: str) -> Node | None:
    """An attribute's arguments are only tokens, so a callback is parsed by itself."""
    root = parse(f"const _: () = {text}\n;")
    return None if root.has_error else root.children[0].child_by_field_name("value")


def walk(root: Node, without: Container[str] = ()) -> Iterator[Node]:
    """`root` and the named nodes in it, in order, but for those of some types and all in them."""
    pending = [root]
    while pending:
        node = pending.pop()
        effort.spend(15)
        yield node
        pending += (child for child in reversed(node.named_children) if child.type not in without)


def field(node: Node | None, name: str) -> Node | None:
    return node.child_by_field_name(name) if node else None


def last_name(node: Node | None) -> str:
    """`c` for `a::b::c`, `a.c`, `a.c::<T>(x)` and `c!(x)`. Nothing if it has no name."""
    while node and node.type in _NAME_FIELDS:
        node = field(node, _NAME_FIELDS[node.type])
    return text_of(node) if node and node.type.endswith("identifier") else ""


def qualifier(node: Node | None) -> str:
    """`b` for `a::b::c` and `a::b::c(x)`."""
    while node and node.type in ("call_expression", "generic_function"):
        node = field(node, "function")
    return last_name(field(node, "path"))


def receiver(call: Node) -> Node | None:
    """`a` for `a.b(x)`."""
    function = field(call, "function")
    if function and function.type == "generic_function":
        function = field(function, "function")
    return field(function, "value")


def arguments(call: Node) -> list[Node]:
    return parts(field(call, "arguments"))


def is_call(node: Node, *names: str) -> bool:
    return node.type == "call_expression" and last_name(node) in names


def bare(node: Node) -> Node:
    """Without parentheses, `&` and `*`."""
    wrappers = ("parenthesized_expression", "reference_expression", "reference_pattern")
    while (node.type in wrappers or operator_of(node) == "*u") and parts(node):
        node = parts(node)[-1]
    return node


def operator_of(node: Node) -> str:
    """That of a unary expression has a `u` after it."""
    if node.type == "unary_expression":
        return node.children[0].type + "u"
    return text_of(field(node, "operator"))


def text_in(node: Node | None) -> str | None:
    """The value of a string or a character."""
    if node and node.type in (*STRINGS, "char_literal"):
        text = text_of(node)
        with suppress(SpecError):
            return read_literal(Source("", text).at(0, len(text))).text
    return None
