"""`Module`: a file or a class of the project. `Resolver`: which one a name leads to."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Protocol

from lexls import effort
from lexls.dialects.host.parser import HostParser
from lexls.dialects.project.outline import Item
from lexls.errors import Source

EXPRESSION = "?"
ELEMENT = ".top"  # after the name of a stack, for the object on its top
NEW = "new"


class Module:
    def __init__(self, source: Source, items: Iterable[Item], prefix: str = "") -> None:
        self.source = source
        self.prefix = prefix  # keeps its names apart from the lexer's own
        self.items: dict[str, list[Item]] = defaultdict(list)
        for item in items:
            effort.spend(80)
            self.items[item.name].append(item)

    @property
    def is_object(self) -> bool:
        """Whether it stands for what one field holds, and not for a class or a file."""
        return bool(self.prefix) and not self.prefix[0].isupper()

    def named(self, name: str, *kinds: str) -> list[Item]:
        return [item for item in self.items.get(name, ()) if item.kind in kinds]

    def defines(self, name: str) -> bool:
        return bool(self.named(name, "function", "variable"))

    def fillers(self, variable: str) -> list[Item]:
        """The code that may put words into a table, itself or by way of a function."""
        name = re.escape(variable)
        puts = re.compile(rf"\b{name}\s*+(?:\.(?:put|add|insert|emplace)|\[)|\.add\s++{name}\b")
        items = [item for each in self.items.values() for item in each]
        direct = [
            i for i in items if variable in i.text and i.name != variable and i.kind != "type"
        ]
        direct = [item for item in direct if item.kind == "statement" or puts.search(item.text)]
        callers = (i for i in items if i.kind in ("statement", "function") and '"' in i.text)
        names = [item.name for item in direct if item.name]
        return list(
            dict.fromkeys([*direct, *(i for i in callers if any(n in i.text for n in names))])
        )


class Resolver(Protocol):
    """One for each host language."""

    @property
    def parser(self) -> HostParser:
        """Not the lexer's: macros and limits are kept apart."""

    def resolve(self, within: Module | None, owner: str, name: str, far: bool) -> Module | None:
        """The module that defines `name`, as it is used in the lexer or `within` a module.

        `owner` is what qualifies it: nothing, a name, one with `ELEMENT`, `NEW` for a constructor,
        or `EXPRESSION`. A `far` search is worth reading many files.
        """

    def text_of(self, module: Module, items: list[Item]) -> str:
        """The items, with whatever else it takes to parse them."""

    def texts(self) -> list[tuple[Source, str]]:
        """The code of the files that the lexer has led to, where keywords may be listed."""
