"""Rust's attributes, and the conditional compilation that they ask for."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lexls import effort, limits
from lexls.dialects.host.parser import parts, text_of
from lexls.dialects.rust.ledger import Ledger
from lexls.dialects.rust.tree import Node, field, last_name, text_in
from lexls.errors import Location

Argument = Sequence[Node]  # the tokens between two commas


class Attribute(NamedTuple):
    name: str
    arguments: list[Argument]  # `#[name = value]` has one
    node: Node
    conditions: tuple[Argument, ...] = ()  # of the `cfg_attr` around it


def attributed(parent: Node) -> Iterator[tuple[Node, list[Attribute]]]:
    """Each child, with the attributes that stand before it."""
    attributes: list[Attribute] = []
    for child in parts(parent):
        if child.type != "attribute_item":
            yield child, attributes
            attributes = []
        elif inside := parts(child):
            name, value = last_name(inside[0].child(0)), field(inside[0], "value")
            listed: list[Argument] = [[value]] if value else split(field(inside[0], "arguments"))
            attributes += _unwrapped(Attribute(name, listed, child))


def split(group: Node | None) -> list[Argument]:
    """The arguments between a pair of brackets."""
    arguments: list[list[Node]] = [[]]
    for token in group.children[1:-1] if group and group.type == "token_tree" else ():
        if token.type == ",":
            arguments.append([])
        elif not token.type.endswith("comment"):
            arguments[-1].append(token)
    return [argument for argument in arguments if argument]


def _unwrapped(attribute: Attribute) -> Iterator[Attribute]:
    if attribute.name != "cfg_attr" or len(attribute.conditions) > limits.NESTING:
        yield attribute
        return
    for inner in attribute.arguments[1:]:
        conditions = (*attribute.conditions, attribute.arguments[0])
        listed = [inner[2:]] if inner[2:] else split(inner[-1])
        yield from _unwrapped(Attribute(text_of(inner[0]), listed, attribute.node, conditions))


def conditions_of(attributes: Sequence[Attribute]) -> list[Argument]:
    return [argument for each in attributes if each.name == "cfg" for argument in each.arguments]


def is_for_tests(attributes: Sequence[Attribute]) -> bool:
    names = [text_of(condition[0]) for condition in conditions_of(attributes)]
    return "test" in names or any(attribute.name == "test" for attribute in attributes)


def is_compiled(conditions: Sequence[Argument], place: Location, ledger: Ledger) -> bool:
    """What hangs on an unknown feature is kept, since without it a text might have errors."""
    unknown: list[str] = []
    truths = [_truth(condition, ledger, unknown, 0) for condition in conditions]
    for flag in unknown if None in truths and False not in truths else ():
        ledger.guess_flag(flag, place, "what needs it either way is kept")
    return False not in truths


def _truth(condition: Argument, ledger: Ledger, unknown: list[str], depth: int) -> bool | None:
    effort.spend(100)
    name = text_of(condition[0])
    if name in ("all", "any", "not") and depth < limits.NESTING:
        truths = [_truth(each, ledger, unknown, depth + 1) for each in split(condition[-1])]
        decisive = name == "any"
        whole = decisive if decisive in truths else None if None in truths else not decisive
        return not whole if name == "not" and whole is not None else whole
    flag = re.sub(r"\W|^(?=\d)|^$", "_", text_in(condition[-1]) or name, flags=re.ASCII)
    value = ledger.constant(flag)
    if value is None and flag != "test":
        unknown.append(flag)
        return None
    return bool(value)
