"""The outline of a spec, from its text, or of a source file, from its tokens."""

import re
from collections.abc import Generator, Iterable, Iterator

from lsprotocol import types as lsp

from lexls.printing import printable
from lexls.scanner.relexer import Relexer
from lexls.server.document import Document
from lexls.server.features.spec_text import SpecText
from lexls.server.fields import document_uri
from lexls.server.outline import HEADING, Entry, find_entries
from lexls.server.session import Session
from lexls.server.symbols import Symbol, span_of

_Kind = lsp.SymbolKind
_KINDS_IN_SPECS = {
    "state": _Kind.Namespace,
    "definition": _Kind.Constant,
    "variable": _Kind.Variable,
    "rules": _Kind.Module,
}
_KINDS = {  # by the start of a role
    "function.method": _Kind.Method,
    "function": _Kind.Function,
    "macro": _Kind.Function,
    "type": _Kind.Class,
    "namespace": _Kind.Namespace,
    "constant": _Kind.Constant,
    "property": _Kind.Property,
    "attribute": _Kind.Property,
    "tag": _Kind.Field,
    HEADING: _Kind.String,
}
_LONGEST_NAME = 200
_SYMBOLS_PER_STEP = 8
_BLOCK = re.compile(r"^[ \t]*+(<[\w*, ]+>)[ \t]*\{[ \t]*(?:#.*)?$", re.MULTILINE)


def search(session: Session, uri: str) -> Iterator[None] | None:
    """The steps that find a source file's symbols, unless they are known."""
    document = session.documents.get(uri)
    if not document or document.is_spec or not document.relexer or document.outline is not None:
        return None
    return _search(document, document.relexer)


def outline(
    session: Session, params: object
) -> list[lsp.DocumentSymbol] | list[lsp.SymbolInformation] | None:
    if not (document := session.documents.get(document_uri(params))):
        return None
    symbols = _of_spec(session, document) if document.is_spec else document.outline
    if symbols is None or session.client.nests_symbols:
        return symbols
    return list(_flattened(document.uri, symbols, None))


def _search(document: Document, relexer: Relexer) -> Iterator[None]:
    entries = yield from find_entries(relexer)
    symbols = yield from _symbols(document, entries)
    if document.relexer is relexer:  # its spec may have changed meanwhile
        document.outline = symbols


def _symbols(
    document: Document, entries: list[Entry]
) -> Generator[None, None, list[lsp.DocumentSymbol]]:
    symbols: list[lsp.DocumentSymbol] = []
    for entry in entries:
        end = min(entry.name_end, entry.name_start + _LONGEST_NAME)
        name = printable(" ".join(document.rope.read(entry.name_start, end).split()))
        kinds = (kind for role, kind in _KINDS.items() if f"{entry.role}.".startswith(f"{role}."))
        whole = document.lines.range(entry.start, entry.end)
        selection = document.lines.range(entry.name_start, entry.name_end)
        symbol = lsp.DocumentSymbol(name, next(kinds, _Kind.Variable), whole, selection)
        symbol.children = (yield from _symbols(document, entry.children)) or None
        symbols.append(symbol)
        if len(symbols) % _SYMBOLS_PER_STEP == 0:
            yield
    return symbols


def _of_spec(session: Session, document: Document) -> list[lsp.DocumentSymbol]:
    spec = SpecText(session, document)
    blocks = [
        Symbol(span_of(spec.source.at(*found.span(1))), found[1], "rules", "")
        for found in _BLOCK.finditer(spec.source.text)
    ]
    symbols = []
    for span, name, what, _ in sorted(spec.own + blocks):
        where = session.range_of(span)
        symbols.append(lsp.DocumentSymbol(name, _KINDS_IN_SPECS[what], where, where, detail=what))
    return symbols


def _flattened(
    uri: str, symbols: Iterable[lsp.DocumentSymbol], container: str | None
) -> Iterator[lsp.SymbolInformation]:
    for symbol in symbols:
        place = lsp.Location(uri, symbol.range)
        yield lsp.SymbolInformation(place, symbol.name, symbol.kind, container_name=container)
        yield from _flattened(uri, symbol.children or (), symbol.name)
