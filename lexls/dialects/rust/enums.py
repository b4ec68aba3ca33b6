"""The enums that derive `Logos`, in the attribute forms of every version."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from lexls import limits
from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.dialects.host.parser import parts, text_of
from lexls.dialects.rust.attributes import (
    Argument,
    Attribute,
    attributed,
    conditions_of,
    is_compiled,
    split,
)
from lexls.dialects.rust.classes import ANY_CASE, ASCII_CASE
from lexls.dialects.rust.ledger import Ledger
from lexls.dialects.rust.literals import Literal, read_literal
from lexls.dialects.rust.priorities import Priority, priority_of
from lexls.dialects.rust.regexes import fixed_text, parse_regex
from lexls.dialects.rust.tree import STRINGS, Node, RustFile, field, parse_expression, text_in, walk
from lexls.errors import Location, spec_error

_OLD_TRIVIA = rx.Repeat(rx.Chars(CharSet.of(" \t\f")), 1, None)


class Variant(NamedTuple):
    name: str
    payload: str  # the type of its field, if it has one
    is_error: bool  # `#[error]`


@dataclass(frozen=True, eq=False)
class Leaf:
    """One pattern, which is logos' word for it."""

    variant: Variant | None  # None is a skip
    pattern: rx.Regex
    priority: Priority
    location: Location
    callback: Node | None = None
    lazy_repeat: Location | None = None


@dataclass(frozen=True, eq=False)
class TokenEnum:
    name: str
    node: Node
    location: Location
    variants: dict[str, Variant]
    leaves: list[Leaf]  # the highest priority first


def derives_logos(attributes: list[Attribute]) -> bool:
    derived = (path for each in attributes if each.name == "derive" for path in each.arguments)
    return any(text_of(path[-1]) == "Logos" for path in derived)


class EnumReader:
    def __init__(self, file: RustFile, ledger: Ledger) -> None:
        self._file, self._ledger = file, ledger
        self._subpatterns: dict[str, Literal] = {}
        self._names: dict[str, Location] = {}  # of the subpatterns
        self._used: set[str] = set()

    def read(self, node: Node, attributes: list[Attribute]) -> TokenEnum:
        """Raises SpecError."""
        for part in (*(attribute.node for attribute in attributes), node):
            self._check_syntax(part)
        name, body = field(node, "name") or node, field(node, "body") or node
        members = list(attributed(body))
        options = [each for a in self._named(attributes, "logos") for each in a.arguments]
        for option in options:
            self._declare_subpattern(option)
        leaves = [leaf for option in options for leaf in self._skips(option)]
        is_old = any(attribute.name == "end" for _, own in members for attribute in own)
        if is_old and not any(text_of(option[0]) == "trivia" for option in options):
            leaves.append(Leaf(None, _OLD_TRIVIA, Priority(0, 0), self._file.place(name)))
        variants = {}
        for member, own in members:
            variant = _variant(member, own)
            variants[variant.name] = variant
            leaves += self._leaves(variant, own)
        if len(leaves) > limits.RULES:
            message = f"a spec may have at most {limits.RULES:,} rules"
            raise spec_error(leaves[limits.RULES].location, message)
        for unused in sorted(self._names.keys() - self._used):
            message = f"no pattern uses the subpattern {unused}"
            self._ledger.remark("unused-definition", self._names[unused], message, "delete it")
        if any(variant.is_error for variant in variants.values()):  # which 0.13 did away with
            leaves = [replace(leaf, priority=leaf.priority.as_of_old()) for leaf in leaves]
        leaves.sort(key=lambda leaf: leaf.priority, reverse=True)
        return TokenEnum(text_of(name), node, self._file.place(name), variants, leaves)

    def _check_syntax(self, node: Node) -> None:
        if node.has_error:
            broken = next((part for part in walk(node) if part.is_error or part.is_missing), node)
            raise spec_error(self._file.place(broken), "this cannot be parsed as Rust")

    def _named(self, attributes: list[Attribute], *names: str) -> Iterator[Attribute]:
        shared = conditions_of(attributes)
        for attribute in attributes:
            if attribute.name in names:
                conditions = [*attribute.conditions, *shared]
                if is_compiled(conditions, self._file.place(attribute.node), self._ledger):
                    yield attribute

    def _declare_subpattern(self, option: Argument) -> None:
        if text_of(option[0]) == "subpattern" and option[2:]:
            self._subpatterns[text_of(option[1])] = self._literal(option[-1])
            self._names[text_of(option[1])] = self._file.place(option[1])

    def _skips(self, option: Argument) -> Iterator[Leaf]:
        name, last = text_of(option[0]), option[-1]
        if name == "skip" or (name == "trivia" and last.type in STRINGS):
            yield self._leaf(None, "regex", split(last) or [[last]], last)

    def _leaves(self, variant: Variant, attributes: list[Attribute]) -> Iterator[Leaf]:
        shared = [each for a in self._named(attributes, "callback") for each in a.arguments]
        for attribute in self._named(attributes, "token", "regex"):
            leaf = self._leaf(variant, attribute.name, attribute.arguments, attribute.node)
            yield replace(leaf, callback=self._callback(shared[0])) if shared else leaf

    def _leaf(self, variant: Variant | None, kind: str, given: list[Argument], at: Node) -> Leaf:
        literal = self._literal(given[0][0] if given else at)
        callback, chosen, case = None, None, ""
        for argument in given[1:]:
            name, second = text_of(argument[0]), text_of(argument[1]) if argument[1:] else ""
            if name == "priority" and second == "=":
                chosen = self._integer(argument[-1])
            elif name == "ignore" and second.startswith("("):
                case = ASCII_CASE if "ascii_case" in second else ANY_CASE
            elif name == "callback" and argument[2:] and second == "=":
                callback = self._callback(argument[2:])
            elif second != "=":
                callback = self._callback(argument)
        lazy_repeat = None
        if kind == "token":
            size = len(literal.text if literal.is_bytes else literal.text.encode(errors="replace"))
            pattern, priority = fixed_text(literal, case), Priority(2 * size, 2 * size)
        else:
            parsed = parse_regex(literal, case, self._subpatterns)
            pattern, lazy_repeat = parsed.pattern, next(iter(parsed.lazy_repeats), None)
            self._used |= parsed.subpatterns
            if case == ASCII_CASE:  # which came after the count
                parsed = parse_regex(literal, "", self._subpatterns)
            priority = priority_of(parsed.pattern)
        priority = priority if chosen is None else Priority(chosen, chosen)
        return Leaf(variant, pattern, priority, literal.location, callback, lazy_repeat)

    def _literal(self, node: Node) -> Literal:
        if node.type not in STRINGS:
            raise spec_error(self._file.place(node), "expected a string literal")
        return read_literal(self._file.place(node))

    def _integer(self, node: Node) -> int:
        if not re.fullmatch(r"[0-9]{1,20}", text_of(node)):
            raise spec_error(self._file.place(node), "expected a whole number")
        return int(text_of(node))

    def _callback(self, tokens: Argument) -> Node:
        """Before 0.11, its name was in quotes."""
        place = self._file.place(tokens[0], tokens[-1])
        if callback := parse_expression(text_in(tokens[0]) or place.text):
            return callback
        raise spec_error(place, "expected a callback: a function's name, or a closure")


def _variant(member: Node, attributes: list[Attribute]) -> Variant:
    payload = "".join(map(text_of, parts(field(member, "body"))))
    is_error = any(each.name == "error" and not each.arguments for each in attributes)
    return Variant(text_of(field(member, "name")), payload, is_error)
