"""References, highlights and renaming, for a spec's states, definitions, variables and captures."""

import os
from collections.abc import Iterator

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from lexls.errors import Location
from lexls.lines import BYTE_ORDER_MARK
from lexls.printing import printable
from lexls.server.document import Document
from lexls.server.fields import document_uri, field, position, required
from lexls.server.name_index import key_of
from lexls.server.references import Names, Occurrence
from lexls.server.session import Session
from lexls.spec.model import INITIAL
from lexls.spec.native.cursor import DEFINITION, DEFINITION_NAME, NAME, VARIABLE
from lexls.spec.native.expressions import RESERVED


class _Query:
    """The name at a request's position, and all that stands for the same thing."""

    def __init__(self, session: Session, document: Document, names: Names, target: Occurrence):
        self.session, self.document, self.names, self.target = session, document, names, target
        self.name = target.mention.location.text
        self.occurrences = names.same_as(target)

    def uri(self, occurrence: Occurrence) -> str:
        if occurrence.path == key_of(self.document):
            return self.document.uri
        return self.session.files.uri(occurrence.mention.location.source.path)

    def range(self, occurrence: Occurrence) -> lsp.Range:
        source, start, end = occurrence.mention.location
        line, length = source.position(start)[0], self.session.client.encoding.length
        before = source.text[source.line_span(line)[0] : start]
        column = length(before) + (line == 1 and self.session.mark_width(self.uri(occurrence)))
        columns = column, column + length(source.text[start:end])
        return lsp.Range(*(lsp.Position(line - 1, each) for each in columns))


def search(session: Session, uri: str) -> Iterator[None] | None:
    """The steps that find the names in a spec and its family, unless they are known."""
    document = session.documents.get(uri)
    return session.name_index.update(document) if document and document.is_spec else None


def references(session: Session, params: object) -> list[lsp.Location] | None:
    if not (query := _query(session, params)):
        return None
    all_kinds = field(params, "context.includeDeclaration") is not False
    wanted = (each for each in query.occurrences if all_kinds or not each.mention.declares)
    return [lsp.Location(query.uri(each), query.range(each)) for each in wanted]


def highlights(session: Session, params: object) -> list[lsp.DocumentHighlight] | None:
    if not (query := _query(session, params)):
        return None
    kinds = lsp.DocumentHighlightKind
    return [
        lsp.DocumentHighlight(
            query.range(each), kinds.Write if each.mention.declares else kinds.Read
        )
        for each in query.occurrences
        if each.path == query.target.path
    ]


def prepare_rename(session: Session, params: object) -> lsp.PrepareRenamePlaceholder | None:
    if not (query := _query(session, params)):
        return None
    _check_renamable(query)
    return lsp.PrepareRenamePlaceholder(query.range(query.target), query.name)


def rename(session: Session, params: object) -> lsp.WorkspaceEdit | None:
    name = required(params, "newName", str).strip()
    if not (query := _query(session, params)):
        return None
    _check_renamable(query)
    if name != query.name:
        _check_name(query, name)
    changes: dict[str, list[lsp.TextEdit]] = {}
    for each in query.occurrences:
        changes.setdefault(query.uri(each), []).append(lsp.TextEdit(query.range(each), name))
    return lsp.WorkspaceEdit(changes)


def _query(session: Session, params: object) -> _Query | None:
    document, cursor = session.documents.get(document_uri(params)), position(params)
    if not document or not document.is_spec or document.fault:
        return None
    names = session.name_index.names(document)
    source = names.files[key_of(document)].source
    if cursor.line > source.text.count("\n"):
        return None
    before = document.rope.read(document.lines.start_of(cursor.line), document.lines.offset(cursor))
    offset = source.line_span(cursor.line + 1)[0] + len(before.removeprefix(BYTE_ORDER_MARK))
    target = names.at(key_of(document), offset)
    return target and _Query(session, document, names, target)


def _check_renamable(query: _Query) -> None:
    name, files = query.name, query.names.files
    if name == INITIAL and query.target.kind != DEFINITION:
        raise _refusal(f"{INITIAL} is always there, and cannot be renamed")
    for each in query.occurrences:
        place = each.mention.location
        if not files[each.path].is_native:
            raise _refusal(f"`{name}` is also at {_where(place)}; lexls never edits a lexer file")
        if not query.session.catalogue.owns(place.source.path, query.document.path):
            raise _refusal(f"`{name}` is also at {_where(place)}, which is outside the workspace")
    for path in sorted(query.names.around(each.path for each in query.occurrences)):
        if (problem := files[path].problem) and name in files[path].source.text:
            raise _refusal(f"mend the error at {_where(problem.location)} first: {problem.message}")
    if not any(each.mention.declares for each in query.occurrences):
        raise _refusal(f"`{name}` is not declared in this spec or in one that it imports")


def _check_name(query: _Query, name: str) -> None:
    kind = query.target.kind
    if not (DEFINITION_NAME if kind == DEFINITION else NAME).fullmatch(name):
        marks = "`_` and `-`" if kind == DEFINITION else "and `_`"
        raise _refusal(
            f"a {kind}'s name has only letters, digits {marks}, and starts with no digit"
        )
    if kind != DEFINITION and name in (*RESERVED, INITIAL):
        raise _refusal(f"`{name}` is a reserved word")
    if rival := query.names.clash(query.occurrences, name):
        raise _refusal(f"`{name}` is already a {rival.kind}, at {_where(rival.mention.location)}")
    # A lexer file's variables are known only from a compile.
    grammar = query.session.own_grammar(query.document)
    for span, taken, what, _ in grammar.symbols if grammar and kind != DEFINITION else ():
        file = query.names.files.get(os.path.realpath(span.path))
        if (taken, what) == (name, VARIABLE) and file and not file.is_native:
            raise _refusal(f"`{name}` is already a variable, in {os.path.basename(span.path)}")


def _where(location: Location) -> str:
    return f"{os.path.basename(location.source.path)}:{location.line}"


def _refusal(message: str) -> JsonRpcException:
    return JsonRpcException(printable(message), lsp.LSPErrorCodes.RequestFailed.value)
