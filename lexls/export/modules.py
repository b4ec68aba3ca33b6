"""Reads one of lexls' own modules as named pieces of source, and finds the names that they use."""

import ast
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).parent.parent
Function = ast.FunctionDef | ast.Lambda


class Name(NamedTuple):
    module: str
    member: str | None  # None: the module itself
    alias: str | None = None  # for what is not ours: the name that `as` gives it

    @property
    def is_ours(self) -> bool:
        return self.module.partition(".")[0] == "lexls"


class Use(NamedTuple):
    node: ast.Name | ast.Attribute
    target: Name  # where it is defined, whatever it was imported through
    local_names: frozenset[str]  # those that would hide it there


class Module:
    def __init__(self, name: str) -> None:
        source = _path(name).read_bytes()
        self.name, self.lines, self.tree = name, source.splitlines(), ast.parse(source)
        self.imports: dict[str, Name] = {}
        self.definitions: dict[str, list[ast.stmt]] = {}
        for statement in self.tree.body:
            self._add(statement)

    def _add(self, statement: ast.stmt) -> None:
        match statement:
            case ast.Import(aliases):
                for alias in aliases:
                    self._import(Name(alias.name, None), alias)
            case ast.ImportFrom(str(module), aliases):
                for alias in aliases:
                    self._import(_member(module, alias.name), alias)
            case ast.If(ast.Name("TYPE_CHECKING"), body):
                for inner in body:
                    self._add(inner)
            case ast.Assign([target], value) if copies := self._copies(target, value):
                self.imports |= copies
            case _:
                for name in bound_names(statement):
                    self.definitions.setdefault(name, []).append(statement)

    def _import(self, name: Name, alias: ast.alias) -> None:
        bound = alias.asname or alias.name.partition(".")[0]
        self.imports[bound] = name if name.is_ours else name._replace(alias=alias.asname)

    def _copies(self, target: ast.expr, value: ast.expr) -> dict[str, Name]:
        """`A, B = module.A, module.B` is an import in all but form."""
        copies = {}
        for left, right in zip(_items(target), _items(value), strict=False):
            origin = self._attribute_of_module(right)
            if origin is None or not isinstance(left, ast.Name):
                return {}
            copies[left.id] = origin
        return copies if len(copies) == len(_items(target)) else {}

    def _attribute_of_module(self, node: ast.AST) -> Name | None:
        match node:
            case ast.Attribute(ast.Name(name), member) if name in self.imports:
                imported = self.imports[name]
                if imported.is_ours and imported.member is None:
                    return Name(imported.module, member)
        return None

    def uses(self, node: ast.AST, hidden: frozenset[str] = frozenset()) -> Iterator[Use]:
        """Each mention in `node` of something that this module defines or imports."""
        match node:
            case ast.FunctionDef() | ast.Lambda():
                inside = hidden | _local_names(node)
                body = node.body if isinstance(node.body, list) else [node.body]
                for child in ast.iter_child_nodes(node):
                    yield from self.uses(child, inside if child in body else hidden)
                return
            case ast.Import() | ast.ImportFrom():
                raise ValueError(f"{self.name} imports inside a function, so it cannot stand alone")
            case ast.Attribute(ast.Name(name)) if name not in hidden:
                if origin := self._attribute_of_module(node):
                    yield Use(node, resolve(origin), hidden)
                    return
            case ast.Name(name) if name not in hidden:
                if name in self.definitions or name in self.imports:
                    yield Use(node, resolve(Name(self.name, name)), hidden)
        for child in ast.iter_child_nodes(node):
            yield from self.uses(child, hidden)


@cache
def read_module(name: str) -> Module:
    return Module(name)


def resolve(name: Name) -> Name:
    """Follows imports to the definition, or out to the standard library."""
    while name.is_ours and name.member and name.member in read_module(name.module).imports:
        name = read_module(name.module).imports[name.member]
    return name


def bound_names(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
    return [node.id for node in names if isinstance(node.ctx, ast.Store)]


def _local_names(function: Function) -> set[str]:
    names = set()
    for node in ast.walk(function):
        match node:
            case ast.arg(name) | ast.Name(name, ast.Store()) | ast.MatchAs(_, str(name)):
                names.add(name)
    return names


def _items(node: ast.expr) -> list[ast.expr]:
    return node.elts if isinstance(node, ast.Tuple) else [node]


def _member(module: str, member: str) -> Name:
    inner = Name(f"{module}.{member}", None)
    return inner if inner.is_ours and _path(inner.module).exists() else Name(module, member)


def _path(module: str) -> Path:
    place = _PACKAGE.joinpath(*module.split(".")[1:])
    return place / "__init__.py" if place.is_dir() else place.with_suffix(".py")
