"""Finds what a name stands for: in the lexer's file, or else in a module that the file names."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePath

from lexls import effort
from lexls.dialects.host.parser import text_of
from lexls.dialects.readers import Project
from lexls.dialects.rust.attributes import Attribute, attributed, is_for_tests
from lexls.dialects.rust.tree import Node, RustFile, field, last_name, qualifier, receiver, walk
from lexls.errors import Source, SpecError

_ITEMS = ("function_item", "const_item", "static_item", "type_item")
_SCOPES = ("source_file", "declaration_list", "block")
_PATHS = ("identifier", "scoped_identifier", "generic_function")
_NO_MODULES = {"crate", "self", "super", "std", "core", "alloc", "logos"}
_LEXER_METHODS = {"next", "slice", "span", "remainder", "source", "bump", "morph", "clone"}


class Crate:
    def __init__(self, file: RustFile, project: Project) -> None:
        self.nodes: list[Node] = []  # of the lexer's file and its callbacks, but for tests
        self.enums: list[tuple[Node, list[Attribute]]] = []
        self.tests: set[Node] = set()
        self._file, self._project = file, project
        self._parents: dict[Node, Node] = {}
        self._items: dict[str, list[Node]] = defaultdict(list)
        self._modules: set[Source] = set()
        self.add(file.root)
        self._uses = [node for node in self.nodes if node.type == "use_declaration"]

    def add(self, root: Node, is_own: bool = True) -> None:
        for node in walk(root):
            self._parents.update(dict.fromkeys(node.named_children, node))
            if self._parents.get(node) in self.tests:
                self.tests.add(node)
            for item, attributes in attributed(node) if node.type in _SCOPES else ():
                if is_for_tests(attributes):
                    self.tests.add(item)
                if item.type == "enum_item" and is_own:
                    self.enums.append((item, attributes))
                elif item.type in _ITEMS:
                    self._items[text_of(field(item, "name"))].append(item)
            if is_own and node not in self.tests:
                self.nodes.append(node)

    def ancestors(self, node: Node) -> Iterator[Node]:
        while node in self._parents:
            effort.spend(10)
            yield (node := self._parents[node])

    def nearest(self, candidates: list[Node], use: Node) -> Node | None:
        """Of some items with one name, that in the innermost scope around `use`."""
        effort.spend(10 * len(candidates))
        scopes = {self._parents.get(each): each for each in reversed(candidates)}
        around = self.ancestors(use) if candidates[1:] else ()
        return next((scopes[s] for s in around if s in scopes), next(iter(candidates), None))

    def item(self, use: Node, scope: Node) -> Node | None:
        """The function, constant or type that a path or a call names."""
        name, owner = last_name(use), qualifier(use)
        if use.type == "call_expression" and (holder := receiver(use)):
            is_near = last_name(holder) == "extras" or holder.type == "self"
            if name in _LEXER_METHODS or not (is_near or last_name(holder).startswith("lex")):
                return None
            found = [each for each in self._items[name] if self._owner(each)]
        else:
            found = [each for each in self._items[name] if self._fits(each, owner)]
        return self.nearest(found, use if self._root(use) == self._file.root else scope)

    def function(self, use: Node, scope: Node) -> Node | None:
        """As `item`, but it also looks in other files."""
        if not self.item(use, scope) and not receiver(use):
            for module in self._modules_for(use):
                self._load(module)
        found = self.item(use, scope)
        return found if found and found.type == "function_item" else None

    def reached(self, start: Node, scope: Node) -> list[Node]:
        """The nodes of `start`, and of every function and constant that it leads to."""
        nodes: list[Node] = []
        for root in (roots := [start]):
            for node in walk(root, without=("enum_item", "function_item")):
                nodes.append(node)
                if self.is_use(node):
                    is_called = node.type == "call_expression" or node == start
                    item = self.function(node, scope) if is_called else self.item(node, scope)
                    roots += [item] if item and item not in roots else []
        return nodes

    def is_use(self, node: Node) -> bool:
        """Whether it is a call, or a whole path that is neither called nor declared."""
        parent = self._parents.get(node)
        is_part = parent and node in (field(parent, "name"), field(parent, "function"))
        return node.type == "call_expression" or (node.type in _PATHS and not is_part)

    def _root(self, node: Node) -> Node:
        return [node, *self.ancestors(node)][-1]

    def _owner(self, item: Node) -> str:
        """The type whose `impl` block holds the item."""
        block = self._parents.get(self._parents[item])
        return last_name(field(block, "type")) if block and block.type == "impl_item" else ""

    def _fits(self, item: Node, owner: str) -> bool:
        effort.spend(20)
        if owner == "Self":
            return bool(self._owner(item))
        return self._owner(item) == (owner if owner[:1].isupper() else "")

    def _modules_for(self, use: Node) -> list[str]:
        name, owner = last_name(use), qualifier(use)
        if not name[:1].islower() or owner[:1].isupper() or owner == "logos":
            return []
        found = [owner] if owner else []
        for declaration in self._uses if not owner else ():
            for part in walk(declaration):
                if part.type == "use_wildcard":
                    found += [last_name(path) for path in part.named_children]
                elif part.type == "scoped_identifier" and last_name(part) == name:
                    found.append(qualifier(part))
                elif part.type == "scoped_use_list" and name in map(text_of, walk(part)):
                    found.append(last_name(field(part, "path")))
        return [module for module in found if module[:1].islower() and module not in _NO_MODULES]

    def _load(self, module: str) -> None:
        folders = ("", PurePath(self._file.source.path).stem + "/", "../", "../../")
        paths = (f"{folder}{module}{end}" for folder in folders for end in (".rs", "/mod.rs"))
        source = next(filter(None, map(self._project.at, paths)), None)
        if source and source not in self._modules:
            self._modules.add(source)
            with suppress(SpecError):  # too large, so its functions stay unknown
                self.add(RustFile(source).root, is_own=False)
