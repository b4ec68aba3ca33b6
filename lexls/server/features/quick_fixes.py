"""Code actions: the fixes that the findings at a place carry."""

from collections.abc import Iterator

from lsprotocol import types as lsp

from lexls.server.document import Document
from lexls.server.features.diagnostics import diagnostic_of
from lexls.server.fields import document_uri, listed, position
from lexls.server.findings import Finding, QuickFix
from lexls.server.session import Session

_KIND = lsp.CodeActionKind.QuickFix


def code_actions(session: Session, params: object) -> list[lsp.CodeAction]:
    """A finding counts if it is on one of the range's lines, as editors mark it by line."""
    document = session.documents.get(document_uri(params))
    first, last = (position(params, f"range.{end}").line for end in ("start", "end"))
    kinds = listed(params, "context.only", str) or [_KIND]
    if not document or document.fault or not {"", _KIND.value} & set(kinds):
        return []
    actions: dict[QuickFix, lsp.CodeAction] = {}
    for finding in _findings_on(session, document, first, last):
        items = [diagnostic_of(session, finding)]
        for fix in finding.fixes:
            if all(session.catalogue.owns(span.path, document.path) for span, _ in fix.edits):
                edit, is_preferred = _edit(session, fix), fix.is_preferred or None
                actions[fix] = lsp.CodeAction(fix.title, _KIND, items, is_preferred, edit=edit)
    return list(actions.values())


def _findings_on(session: Session, document: Document, first: int, last: int) -> Iterator[Finding]:
    for grammar in session.library.readers_of(document):
        for finding in grammar.findings:
            spans = (finding.span, *finding.related)
            near = (span for span in spans if span.line <= last and first <= span.end_line)
            if any(session.files.document(span.path) is document for span in near):
                yield finding


def _edit(session: Session, fix: QuickFix) -> lsp.WorkspaceEdit:
    changes: dict[str, list[lsp.TextEdit]] = {}
    for span, text in fix.edits:
        edit = lsp.TextEdit(session.range_of(span), text)
        changes.setdefault(session.files.uri(span.path), []).append(edit)
    return lsp.WorkspaceEdit(changes)
