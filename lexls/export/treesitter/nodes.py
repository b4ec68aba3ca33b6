"""The tree's node types: one for each role that a spec's tokens can have."""

import re
import unicodedata
from typing import NamedTuple

from lexls.machine.instructions import Op
from lexls.machine.tables import ERROR_ROLE, TEXT_ROLE, WHITESPACE_ROLE, Tables
from lexls.roles import Styles

_SIGNS = {"+": "p", "#": "_sharp"}  # as in `cpp` and `c_sharp`


class Node(NamedTuple):
    type: str
    role: str
    capture: str  # as Neovim names it; empty for no colour


def nodes_of(tables: Tables) -> list[Node]:
    """The first is `text`. Whitespace has no node, unless the spec gives it a colour."""
    styled = (each.b for each in tables.code if each.op == Op.STYLE and each.b)
    roles = {tables.strings[role] for role in (ERROR_ROLE, WHITESPACE_ROLE, *styled)}
    styles, plain = Styles(tables.facts), tables.strings[TEXT_ROLE]
    nodes, taken = [], set()
    for role in [plain, *sorted(roles - {plain})]:
        capture = styles.of(role).treesitter
        if capture or role.partition(".")[0] != "whitespace":
            name = identifier(role)
            while name in taken:
                name += "_"
            taken.add(name)
            nodes.append(Node(name, role, capture))
    return nodes


def identifier(name: str) -> str:
    """A name that C, JavaScript, Lua, Lisp and queries all take, and that hides no node."""
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    spelt = "".join(_SIGNS.get(c, c) if c.isascii() else f"u{ord(c):04x}" for c in letters)
    spelt = re.sub(r"[^a-z0-9]", "_", spelt.lower())
    return spelt if spelt[:1].isalpha() else f"x{spelt}"
