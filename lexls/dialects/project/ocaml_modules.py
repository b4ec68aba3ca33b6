"""Where an ocamllex file's names are defined: in the modules beside it."""

import re
from functools import cached_property

from lexls.dialects import words
from lexls.dialects.host.ocaml import OcamlParser
from lexls.dialects.host.parser import HostParser
from lexls.dialects.project.modules import Module
from lexls.dialects.project.outline import Item, outline_ocaml
from lexls.dialects.readers import Project
from lexls.errors import Source

_OPEN = re.compile(r"\b(?:open!?|include)\s++([A-Z][\w.]*+)")
_USE = re.compile(r"\b([A-Z]\w*+)\.[a-z_]")
_ALIAS = re.compile(r"\bmodule\s++([A-Z]\w*+)\s*+=\s*+([A-Z][\w.]*+|struct\b)")


class OcamlModules:
    def __init__(self, project: Project, lexer: Source) -> None:
        self._project, self._lexer = project, lexer
        self._modules: dict[str, Module | None] = {}
        self._scopes: dict[Source, tuple[list[str], dict[str, str]]] = {}

    @cached_property
    def parser(self) -> HostParser:
        return OcamlParser()

    def resolve(self, within: Module | None, owner: str, name: str, far: bool) -> Module | None:
        if within and not owner and within.defines(name):
            return within
        source = within.source if within else self._lexer
        if source not in self._scopes:
            opened = list(dict.fromkeys(reversed(_OPEN.findall(source.text))))
            self._scopes[source] = opened, dict(_ALIAS.findall(source.text))
        opened, aliases = self._scopes[source]
        modules = map(self._module, [aliases.get(owner, owner)] if owner else opened)
        return next((module for module in modules if module and module.defines(name)), None)

    def text_of(self, module: Module, items: list[Item]) -> str:
        return "\n".join(item.text for item in items)

    def texts(self) -> list[tuple[Source, str]]:
        """A module that is named for its keywords is worth a search of the other folders."""
        sources = [each.source for each in self._modules.values() if each]
        for name in dict.fromkeys(
            [*_USE.findall(self._lexer.text), *_OPEN.findall(self._lexer.text)]
        ):
            if words.mentions(name, words.KEYWORD_FILE):
                sources += filter(None, [self._project.find(*_file_names(name))])
        return [(source, source.text) for source in dict.fromkeys(sources)]

    def _module(self, path: str) -> Module | None:
        """A library's name may stand before that of the file."""
        name = path.rpartition(".")[2]
        if name not in self._modules and name[:1].isupper():
            source = next(filter(None, map(self._project.at, _file_names(name))), None)
            self._modules[name] = (
                Module(source, outline_ocaml(source.text), f"{name}.") if source else None
            )
        return self._modules.get(name)


def _file_names(module: str) -> tuple[str, str]:
    name = module.rstrip(".").rpartition(".")[2]
    return f"{name[0].lower()}{name[1:]}.ml", f"{name}.ml"
