"""The grammar: lines of tokens, in groups of groups.

After an edit, tree-sitter rebuilds each repetition that it touches, item by item, and reuses any
other node whole. So a line or a group is no repetition, but a start and up to so many items. Any
token may follow any other: a rule takes all it can, and then another begins with no start.

Groups are visible, because queries and the search for changed ranges skip no hidden node.
"""

from collections.abc import Sequence
from typing import Any

from lexls.export.treesitter.nodes import Node

ROOT = "source_file"
MOST_ITEMS = 32
GROUPS = ["group_1", "group_2", "group_3", "group_4"]  # c/external.c counts them too
LEVELS = ["_line", *GROUPS]
BLANK = "_blank"  # whitespace that no token follows
_TOKEN = "_token"

Rule = dict[str, Any]


def start_of(rule: str) -> str:
    return f"_{rule.removeprefix('_')}_start"


def tokens(nodes: Sequence[Node]) -> list[str]:
    return [BLANK, *(node.type for node in nodes)]


def externals(nodes: Sequence[Node]) -> list[str]:
    return [*map(start_of, LEVELS), *tokens(nodes)]


def grammar_json(name: str, nodes: Sequence[Node]) -> dict[str, Any]:
    """What `tree-sitter generate` makes of templates/grammar.js.in."""
    rules: dict[str, Rule] = {ROOT: {"type": "REPEAT", "content": _symbol(LEVELS[-1])}}
    for rule, item in zip(LEVELS, [_TOKEN, *LEVELS], strict=False):
        first = _choice([start_of(rule), item])
        runs = ([first, *[_symbol(item)] * count] for count in range(MOST_ITEMS + 1))
        content = {"type": "CHOICE", "members": [{"type": "SEQ", "members": run} for run in runs]}
        rules[rule] = {"type": "PREC_RIGHT", "value": 0, "content": content}
    rules[_TOKEN] = _choice(tokens(nodes))
    unused = dict.fromkeys(["extras", "conflicts", "precedences", "inline", "supertypes"], ())
    return {"name": name, "rules": rules, "externals": [*map(_symbol, externals(nodes))], **unused}


def node_types_json(nodes: Sequence[Node]) -> list[dict[str, Any]]:
    children = [{"type": name, "named": True} for name in sorted(node.type for node in nodes)]
    types = [*children]
    for rule in [*GROUPS, ROOT]:
        held = {"multiple": True, "required": False, "types": children}
        types.append({"type": rule, "named": True, "fields": {}, "children": held})
        children = [{"type": rule, "named": True}]
    return sorted(types, key=lambda each: ("children" not in each, each["type"]))


def _symbol(name: str) -> Rule:
    return {"type": "SYMBOL", "name": name}


def _choice(names: Sequence[str]) -> Rule:
    return {"type": "CHOICE", "members": [*map(_symbol, names)]}
