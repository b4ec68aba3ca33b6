"""Joins what one module needs from the rest of lexls into a single source text.

An exported lexer is then the very scanner that lexls runs, comments and all, and not a second one
to keep in step. Functions, methods and constants that nothing reaches are left out, and a name
that two modules both use gets its module's name in front.
"""

import ast
import builtins
import re
import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lexls.export.modules import Module, Name, Use, bound_names, read_module, resolve

_RULE = "# " + "-" * 98
# Its definition looks at the kernel's file name, and an export may be frozen or byte-compiled.
_FIXED = {Name("lexls.scanner.kernel", "COMPILED"): False}


class Amalgamation(NamedTuple):
    text: str
    names: dict[Name, str]  # what each definition is called in the text


def amalgamate(root: str, also: Iterable[Name]) -> Amalgamation:
    """The names in `root.__all__`, those in `also`, and all that they need.

    The root comes first in the text, so it may need the others only inside its functions.
    """
    module = read_module(root)
    (statement,) = module.definitions["__all__"]
    assert isinstance(statement, ast.Assign)
    public = [resolve(Name(root, name)) for name in ast.literal_eval(statement.value)]
    needs = _Needs([Name(root, "__all__"), *public, *also], set(public))
    names = _choose_names(needs)
    sections = [_imports(needs.names)]
    for each in [module, *_in_import_order(needs, root, {root})]:
        sections.append(_Section(each, needs, names).text(with_heading=each is not module))
    return Amalgamation("\n\n\n".join(filter(None, sections)) + "\n", names)


class _Needs:
    """A method is needed once its class is, and its name appears as any attribute."""

    def __init__(self, roots: list[Name], whole_classes: set[Name]) -> None:
        self.names: dict[Name, None] = {}  # in the order of discovery
        self.statements: set[ast.stmt] = set()
        self.uses: dict[str, list[Use]] = {}  # by module
        self._whole_classes = whole_classes
        self._mentioned: set[str] = set()
        self.unused_methods: dict[ast.FunctionDef, Module] = {}
        self._pending = list(roots)
        while self._pending or self._take_a_method():
            if self._pending:
                self._need(self._pending.pop(0))

    def _take_a_method(self) -> bool:
        method = next((m for m in self.unused_methods if m.name in self._mentioned), None)
        if method:
            self._take(self.unused_methods.pop(method), method)
        return method is not None

    def _need(self, name: Name) -> None:
        if name in self.names:
            return
        self.names[name] = None
        if not name.is_ours:
            return
        module = read_module(name.module)
        for statement in module.definitions[name.member or ""]:
            if statement in self.statements:
                continue
            self.statements.add(statement)
            if name in _FIXED:
                continue
            if not isinstance(statement, ast.ClassDef):
                self._take(module, statement)
                continue
            for part in ast.iter_child_nodes(statement):
                is_optional = name not in self._whole_classes
                if is_optional and isinstance(part, ast.FunctionDef) and part.name[:2] != "__":
                    self.unused_methods[part] = module
                else:
                    fields = bound_names(part) if isinstance(part, ast.stmt) else []
                    self._take(module, part, frozenset(fields))

    def _take(self, module: Module, node: ast.AST, hidden: frozenset[str] = frozenset()) -> None:
        uses = list(module.uses(node, hidden))
        self.uses.setdefault(module.name, []).extend(uses)
        self._pending += [use.target for use in uses]
        self._mentioned |= {n.attr for n in ast.walk(node) if isinstance(n, ast.Attribute)}


def _choose_names(needs: _Needs) -> dict[Name, str]:
    hiding: dict[Name, set[str]] = {}
    for uses in needs.uses.values():
        for use in uses:
            hiding.setdefault(use.target, set()).update(use.local_names)
    foreign = (name for name in needs.names if not name.is_ours)
    names = {name: name.alias or name.member or name.module.partition(".")[0] for name in foreign}
    taken = {*names.values(), *dir(builtins)}
    for name in (name for name in needs.names if name.is_ours):
        chosen, prefix = name.member or "", name.module.rpartition(".")[2]
        while chosen in taken or chosen in hiding.get(name, ()):
            chosen = f"_{prefix.upper() if chosen.isupper() else prefix}_{chosen.lstrip('_')}"
        names[name] = chosen
        taken.add(chosen)
    return names


def _imports(names: Iterable[Name]) -> str:
    plain, members = [], dict[str, list[str]]()
    for module, member, alias in (name for name in names if not name.is_ours):
        if module.partition(".")[0] not in sys.stdlib_module_names:
            raise ValueError(f"the scanner needs {module}, so it cannot stand alone")
        renaming = f" as {alias}" if alias else ""
        if member:
            members.setdefault(module, []).append(member + renaming)
        else:
            plain.append(f"import {module}{renaming}")
    others = (f"from {m} import {', '.join(sorted(members[m]))}" for m in sorted(members))
    return "\n".join(["from __future__ import annotations", "", *sorted(plain), *others])


def _in_import_order(needs: _Needs, name: str, seen: set[str]) -> Iterator[Module]:
    """The modules that `name` needs, each after those that it needs."""
    for target in (use.target for use in needs.uses.get(name, [])):
        if target.is_ours and target.module not in seen:
            seen.add(target.module)
            yield from _in_import_order(needs, target.module, seen)
            yield read_module(target.module)


class _Section:
    """The needed lines of one module, with the names changed."""

    def __init__(self, module: Module, needs: _Needs, names: dict[Name, str]) -> None:
        self._module, self._lines = module, list(module.lines)
        self._statements = [s for s in module.tree.body if s in needs.statements]
        unused = (method for method, owner in needs.unused_methods.items() if owner is module)
        self._left_out = {line for method in unused for line in self._span(method, blanks=True)}
        for use in sorted(needs.uses.get(module.name, []), key=lambda use: -use.node.col_offset):
            node, line = use.node, self._lines[use.node.lineno - 1]
            assert line[node.col_offset : node.end_col_offset] == ast.unparse(node).encode()
            new = line[: node.col_offset] + names[use.target].encode() + line[node.end_col_offset :]
            self._lines[node.lineno - 1] = new
        for statement in self._statements:
            if isinstance(statement, ast.FunctionDef | ast.ClassDef):
                name, index = names[Name(module.name, statement.name)], statement.lineno - 1
                self._lines[index] = re.sub(
                    rb" \w+", b" " + name.encode(), self._lines[index], count=1
                )

        for fixed in (name for name in _FIXED if name in names and name.module == module.name):
            (statement,) = module.definitions[fixed.member or ""]
            self._lines[statement.lineno - 1] = f"{names[fixed]} = {_FIXED[fixed]}".encode()
            self._left_out |= set(range(statement.lineno, statement.end_lineno or 0))

    def text(self, with_heading: bool) -> str:
        lines: list[str] = []
        if with_heading:
            about = (ast.get_docstring(self._module.tree) or "").splitlines()
            title = self._module.name.rpartition(".")[2]
            lines += [_RULE, f"# {title}", "#", *(f"# {line}".rstrip() for line in about), _RULE]
        previous: ast.stmt | None = None
        for statement in self._statements:
            span = self._span(statement)
            if any(isinstance(s, ast.FunctionDef | ast.ClassDef) for s in (previous, statement)):
                lines += ["", ""]
            elif previous is None or span.start != previous.end_lineno:
                lines.append("")
            lines += [self._lines[index].decode() for index in span if index not in self._left_out]
            previous = statement
        return "\n".join(lines).strip("\n")

    def _span(self, statement: ast.stmt, blanks: bool = False) -> range:
        """The indices of its lines, with its decorators and the comment above it."""
        decorators = getattr(statement, "decorator_list", [])
        first = min(node.lineno for node in [statement, *decorators]) - 1
        while first and self._lines[first - 1].lstrip().startswith(b"#"):
            first -= 1
        while blanks and first and not self._lines[first - 1].strip():
            first -= 1
        return range(first, statement.end_lineno or 0)
