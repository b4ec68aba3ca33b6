"""Where a JFlex file's names are defined: in its superclasses, or the classes of its fields."""

import re
from collections.abc import Iterator
from functools import cached_property

from lexls.dialects import bounds
from lexls.dialects.host.java import JavaParser
from lexls.dialects.host.parser import HostParser
from lexls.dialects.project.modules import ELEMENT, EXPRESSION, NEW, Module
from lexls.dialects.project.outline import Item, outline_braces
from lexls.dialects.readers import Project
from lexls.errors import Source

_PACKAGE = re.compile(r"^[ \t]*+package\s++([\w.]++)", re.MULTILINE)
_IMPORT = re.compile(r"^[ \t]*+import\s++(static\s++)?([\w.]+)\.(\w++|\*)\s*+;", re.MULTILINE)
_EXTENDS = re.compile(r"(?:^[ \t]*+%|\s)extends\s++([\w.]++)", re.MULTILINE)
_FIELD_TYPE = re.compile(r"\b([\w.]++)\s*+(?:<.*>)?\s*+\b\w++\s*+;?\s*+$", re.DOTALL)
_STACK_OF = re.compile(r"(?:Stack|Deque|List)\s*+<\s*+(\w++)\s*+>")
_GENERATED = "enerated by JFlex"
_SKELETONS = ("*.skeleton", "*.skel")
_JAVA_LANG = re.compile(
    r"String\w*|Char(?:acter|Sequence)|Integer|Long|Short|Byte|Double|Float|Boolean|Object|Math"
    r"|System|Thread|Class|Enum"
)


class JavaClasses:
    def __init__(self, project: Project, lexer: Source, declarations: list[str]) -> None:
        self._project = project
        members = outline_braces("\n".join(declarations))
        self._lexer = Module(lexer, members)
        self._classes: dict[tuple[Source, str], Module] = {}
        self._files: dict[tuple[Source, str], Source | None] = {}
        self._lineages: dict[Module, list[Module]] = {}

    @cached_property
    def parser(self) -> HostParser:
        return JavaParser()

    def resolve(self, within: Module | None, owner: str, name: str, far: bool) -> Module | None:
        # What a superclass calls may be the lexer's, so all of them are one object.
        this = within if within and within.prefix else self._lexer
        if owner in ("", "this", "super"):
            modules = self._lineage(this)
            if not any(name in module.items for module in modules):
                modules = list(self._imported_members(within or this, name))
        elif owner == NEW:
            modules = list(self._elements(this, name))
        elif owner.endswith(ELEMENT):
            modules = list(self._elements(this, stack=owner.removesuffix(ELEMENT)))
        elif owner != EXPRESSION and (other := self._owner(within or this, this, owner)):
            modules = self._lineage(other)
        else:
            return None
        modules = [module for module in modules if module is not self._lexer]
        found = next((module for module in modules if module.defines(name)), None)
        if not found and not this.prefix and owner in ("", "this"):
            return next((module for module in self._skeletons if module.defines(name)), None)
        return found

    def text_of(self, module: Module, items: list[Item]) -> str:
        return "\n".join(item.text for item in items)

    def texts(self) -> list[tuple[Source, str]]:
        return [
            (source, source.text) for source in dict.fromkeys(source for source, _ in self._classes)
        ]

    def _owner(self, within: Module, this: Module, owner: str) -> Module | None:
        """The object in a field, or a class for its static members."""
        for module in self._lineage(this):
            for field in module.named(owner, "variable"):
                written = _FIELD_TYPE.search(field.head)
                return written and self._class(module, written[1], f"{this.prefix}{owner}.")
        is_class = re.fullmatch(r"[A-Z]\w*[a-z]\w*", owner)
        return self._class(within, owner, f"{owner}.") if is_class else None

    def _elements(self, this: Module, kind: str = "", stack: str = "") -> Iterator[Module]:
        """One object stands for all those on a stack: the one on top."""
        for module in self._lineage(this):
            for field in (item for items in module.items.values() for item in items):
                found = _STACK_OF.search(field.head) if field.kind == "variable" else None
                if found and (found[1] == kind or field.name == stack):
                    prefix = f"{this.prefix}{field.name}{ELEMENT}."
                    yield from filter(None, [self._class(module, found[1], prefix)])

    def _lineage(self, module: Module) -> list[Module]:
        if module not in self._lineages:
            lineage = self._lineages[module] = [module]
            while len(lineage) <= bounds.SUPERCLASSES:
                last = lineage[-1]
                heads = "".join(item.head for item in last.named(_name_of(last), "type"))
                named = _EXTENDS.search(_options(last.source) if last is self._lexer else heads)
                if not (parent := named and self._class(last, named[1], module.prefix)):
                    break
                lineage.append(parent)
        return self._lineages[module]

    def _imported_members(self, within: Module, name: str) -> Iterator[Module]:
        """Capitals are passed over unless they are imported by name: they are token types."""
        for is_static, path, member in _IMPORT.findall(within.source.text):
            is_meant = member == name or (member == "*" and not name.isupper())
            if is_static and is_meant:
                yield from filter(None, [self._class(within, path, path.rpartition(".")[2] + ".")])

    def _class(self, within: Module, written: str, prefix: str) -> Module | None:
        if (within.source, written) not in self._files:
            self._files[within.source, written] = self._file(within.source, written)
        if not (source := self._files[within.source, written]):
            return None
        if _GENERATED in source.text[:500]:
            return None
        if (source, prefix) not in self._classes:
            name = written.rpartition(".")[2]
            items = (i for i in outline_braces(source.text) if i.owner == name or i.kind == "type")
            self._classes[source, prefix] = Module(source, items, prefix)
        return self._classes[source, prefix]

    def _file(self, user: Source, written: str) -> Source | None:
        """A class of another organisation's package is not looked for."""
        package = "".join(_PACKAGE.findall(user.text)[:1])
        imports = [(path, name) for is_static, path, name in _IMPORT.findall(user.text)]
        path, _, name = written.rpartition(".")
        packages = [path] if path else [path for path, member in imports if member == name]
        if not packages and not _JAVA_LANG.fullmatch(name) and name[:1].isupper():
            packages = [package, *(path for path, member in imports if member == "*")]
        near = None if user is self._lexer.source else user
        if package in packages and (found := self._project.at(f"{name}.java", near)):
            return found
        own = [
            p
            for p in packages
            if p.split(".")[:2][: len(package.split("."))] == package.split(".")[:2]
        ]
        paths = [f"{each.replace('.', '/')}/{name}.java".lstrip("/") for each in own]
        return self._project.find(*paths, near=near) if paths else None

    @cached_property
    def _skeletons(self) -> list[Module]:
        """A skeleton of the project's own defines what a superclass leaves abstract."""
        modules = self._lineage(self._lexer)
        abstract = (n for m in modules[1:] for n in m.items if m.named(n, "prototype"))
        left = (
            n for n in abstract if not (n.startswith("yy") or any(m.defines(n) for m in modules))
        )
        source = self._project.find(*_SKELETONS) if any(left) else None
        text = source and re.sub(r"(?m)^(?:L\s|---.*)", "", source.text)
        return [Module(source, outline_braces(text))] if source and text else []


def _name_of(module: Module) -> str:
    return re.split(r"[/\\]", module.source.path)[-1].removesuffix(".java")


def _options(lexer: Source) -> str:
    return "\n".join(re.findall(r"(?m)^[ \t]*+%extends\b.*", lexer.text))
