"""Where a flex file's names are defined: in headers, the sources beside them, or gperf files."""

import posixpath
import re
from collections.abc import Container, Iterable, Iterator
from functools import cached_property

from lexls.dialects import bounds, words
from lexls.dialects.host.cpp import CppParser, with_prototypes
from lexls.dialects.host.parser import HostParser
from lexls.dialects.host.preprocessor import Preprocessor
from lexls.dialects.project import gperf
from lexls.dialects.project.modules import NEW, Module
from lexls.dialects.project.outline import Item, outline_braces
from lexls.dialects.readers import Project
from lexls.dialects.words import mentions
from lexls.errors import Source

_INCLUDE = re.compile(r'^[ \t]*+#[ \t]*+include[ \t]*+"([^"\n]++)"', re.MULTILINE)
_SOURCES = (".c", ".cc", ".cpp", ".cxx")
_GPERF = (".gperf", ".gp")
_SCANS = re.compile(r"\b(?:BEGIN|yy_push_state|yy_pop_state|yyless|yymore|unput|REJECT)\b")
_RETURNS = re.compile(r"\breturn\b")
_CHECKS = re.compile(r"\b(?:if|switch|class|struct)\b|\)\s*+(?:const\s*+)?\{")
# The standard library's, which a class of the project may happen to have too.
_COMMON_METHODS = re.compile(
    r"find|at|count|contains|begin|end|size|length|empty|clear|push|pop|top|back|front|insert"
    r"|append|(?:push|pop|emplace)_\w+|c_str|str|data|get|reset|compare|substr"
)


def includes_in(text: str) -> list[str]:
    return list(dict.fromkeys(_INCLUDE.findall(text)))


class CFiles:
    def __init__(
        self, project: Project, lexer: Source, states: Container[str], tokens: Container[str]
    ) -> None:
        self._project, self._lexer, self._states, self._tokens = project, lexer, states, tokens
        self._modules: dict[Source, Module] = {}
        self._headers: dict[Source | None, list[Source]] = {}
        self._nearest: dict[Source | None, list[Source]] = {}
        self._fed: set[str] = set()  # the macros that its parser has been given

    @cached_property
    def parser(self) -> HostParser:
        return CppParser(Preprocessor({}, lambda name, _: name.startswith("yy"), self._fragment))

    def included(self, name: str, is_fragment: bool) -> str:
        """What the lexer takes from an `#include`: a part of a table or of a function, whole;
        of a header, only the macros that work the scanner."""
        if is_fragment:
            return self._fragment(name, is_fragment)
        header = self._project.find(name)
        modules = [self._module(each) for each in self._with_own([header] if header else [])]
        macros = (item for m in modules for i in m.items.values() for item in i[-1:])
        by_name = {item.name: item for item in macros if item.kind == "macro"}
        used = [_with_inner(by_name, name) for name in by_name if name in self._words]
        scanning = (m.text for macros in used if any(map(self._scans, macros)) for m in macros)
        return "\n".join(dict.fromkeys(scanning))

    def resolve(self, within: Module | None, owner: str, name: str, far: bool) -> Module | None:
        if owner == NEW or (owner and _COMMON_METHODS.fullmatch(name)):
            return None
        if within and (within.defines(name) or _constant(within, name)):
            return within
        start = within.source if within else None
        sources = self._far(start, name) if far else self._near(start)
        return next((m for m in self._mentioning(name, sources) if m.defines(name)), None)

    def text_of(self, module: Module, items: list[Item]) -> str:
        text = "\n".join(item.text for item in items)
        modules = [module, *map(self._module, self._includes(module.source))]
        heads = {word for item in items for word in re.findall(r"\w+", item.head)}
        types = [t for name in sorted(heads) for m in modules for t in m.named(name, "type")]
        structs = [each.text for each in types if "(" not in each.text]  # for the order of fields
        return "\n".join([*self._macros_for(text, modules), *structs, text])

    def texts(self) -> list[tuple[Source, str]]:
        sources = [*self._gperf_files, *self._includes(None), *self._modules]
        return [(source, self._as_c(source)) for source in dict.fromkeys(sources)]

    def _macros_for(self, text: str, modules: list[Module]) -> list[str]:
        fragments = (self._fragment(name, True) for name in includes_in(text))
        pending, lines = [text, *fragments], []
        while pending:
            for name in dict.fromkeys(re.findall(r"\w+", pending.pop())):
                macros = (m.named(name, "macro") for m in modules if not _constant(m, name))
                if name not in self._fed and (found := next(filter(None, macros), None)):
                    self._fed.add(name)
                    lines.append(found[-1].text)
                    pending.append(found[-1].text)
        return lines

    def _scans(self, macro: Item) -> bool:
        body = macro.text.partition(macro.name)[2]
        gives_token = _RETURNS.search(body) and not _CHECKS.search(body)
        return bool(_SCANS.search(body) or gives_token or body.strip() in self._states)

    def _fragment(self, name: str, is_fragment: bool) -> str:
        source = self._project.find(name) if is_fragment else None
        return source.text if source and len(source.text) < bounds.CODE_PIECE // 2 else ""

    def _includes(self, source: Source | None) -> list[Source]:
        if source not in self._headers:
            names = includes_in((source or self._lexer).text)[: bounds.HEADERS]
            found = (self._project.find(name, near=source) for name in names)
            self._headers[source] = list(filter(None, found))
        return self._headers[source]

    def _near(self, start: Source | None) -> list[Source]:
        if start not in self._nearest:
            self._nearest[start] = self._with_own(self._includes(start))
        return self._nearest[start]

    def _with_own(self, headers: list[Source]) -> list[Source]:
        """With those that they include from their own folders."""
        own = (self._project.at(n, near=h) for h in headers for n in includes_in(h.text)[:5])
        return list(dict.fromkeys([*headers, *filter(None, own)]))

    def _far(self, start: Source | None, name: str) -> Iterator[Source]:
        """The likeliest first, so that the rest are not read."""
        yield from self._includes(start)
        yield from self._gperf_files
        headers = list(self._includes(start))
        for header in headers:
            declares = any(m.named(name, "prototype") for m in self._mentioning(name, [header]))
            if declares:
                stem = posixpath.splitext(posixpath.basename(header.path.replace("\\", "/")))[0]
                names = [stem + suffix for suffix in (*_SOURCES, *_GPERF)]
                yield from filter(None, [self._project.find(*names, near=header)])
                break
            yield header
            fresh = [each for each in self._includes(header) if each not in headers]
            headers += fresh[: max(0, bounds.HEADERS - len(headers))]
        else:
            prototype = rf"\w[ \t*]++{re.escape(name)}\s*+[(\[][^;{{]*+;"
            declares = re.search(prototype, self._prologue) is not None
        if declares:
            yield from self._neighbours

    @cached_property
    def _words(self) -> set[str]:
        """flex's own hooks are left out."""
        return set(re.findall(r"\b(?!yy|YY)\w+", self._lexer.text))

    @cached_property
    def _prologue(self) -> str:
        return self._lexer.text.partition("\n%%")[0]

    @cached_property
    def _gperf_files(self) -> list[Source]:
        return self._project.beside(*_GPERF)

    @cached_property
    def _neighbours(self) -> list[Source]:
        """In a large folder, only those whose names are promising."""
        names = self._project.names_beside(*_SOURCES)
        if len(names) > bounds.NEIGHBOURS:
            names = [name for name in names if mentions(name, words.KEYWORD_FILE)]
        sources = filter(None, map(self._project.at, names[: bounds.NEIGHBOURS]))
        return [each for each in sources if "FLEX_SCANNER" not in each.text[:2000]]

    def _mentioning(self, name: str, sources: Iterable[Source]) -> Iterator[Module]:
        for source in sources:
            if source in self._modules or source.path.endswith(_GPERF) or name in source.text:
                yield self._module(source)

    def _module(self, source: Source) -> Module:
        if source not in self._modules:
            items = outline_braces(with_prototypes(self._as_c(source)))
            self._modules[source] = Module(source, items)
        return self._modules[source]

    def _as_c(self, source: Source) -> str:
        if source.path.endswith(_GPERF):
            return gperf.as_c(source.text, self._lexer.text, self._tokens)
        return source.text


def _with_inner(macros: dict[str, Item], name: str) -> list[Item]:
    found = {name: macros[name]}
    for macro in (pending := [macros[name]]):
        fresh = [w for w in re.findall(r"\w+", macro.text) if w in macros and w not in found]
        found |= {word: macros[word] for word in fresh}
        pending += map(macros.__getitem__, dict.fromkeys(fresh))
    return pending


def _constant(module: Module, name: str) -> bool:
    macros = module.named(name, "macro")
    return any(re.fullmatch(r"[\s(]*-?\d\w*[\s)]*", m.text.partition(name)[2]) for m in macros)
