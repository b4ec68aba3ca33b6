"""Lexical errors in documents and faults in specs, by push or by pull but never both."""

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcMethodNotFound

from lexls import limits
from lexls.scanner.diagnostics import Diagnostic, diagnose
from lexls.server.document import Document
from lexls.server.fields import document_uri
from lexls.server.findings import Finding
from lexls.server.session import Session

_SEVERITIES = {
    "error": lsp.DiagnosticSeverity.Error,
    "warning": lsp.DiagnosticSeverity.Warning,
    "note": lsp.DiagnosticSeverity.Information,
}
_SOURCE = "lexls"


def publish(session: Session) -> None:
    """Send whatever has changed since the last call."""
    if not (session.outdated or session.findings_changed) or session.connection.shut_down:
        return
    if session.client.pulls_diagnostics:
        if session.findings_changed and session.was_pulled:
            session.connection.prompt(lsp.WORKSPACE_DIAGNOSTIC_REFRESH)
        session.outdated.clear()
        session.findings_changed = False
        return
    findings = _findings(session)
    if session.findings_changed:
        session.outdated |= session.with_findings | findings.keys()
        session.with_findings, session.findings_changed = set(findings), False
    outdated, session.outdated = session.outdated, set()
    for uri in sorted(outdated):
        if session.is_waiting(uri, lsp.TEXT_DOCUMENT_DIAGNOSTIC):
            session.postponed.add(uri)
            continue
        document = session.documents.get(uri)
        items = _items(session, document, findings.get(uri, []))
        params = lsp.PublishDiagnosticsParams(uri, items, document.version if document else None)
        session.connection.notify(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)


def pull(session: Session, params: object) -> lsp.RelatedFullDocumentDiagnosticReport:
    if not session.client.pulls_diagnostics:
        raise JsonRpcMethodNotFound("diagnostics are pushed to this client")
    uri, session.was_pulled = document_uri(params), True
    items = _items(session, session.documents.get(uri), _findings(session).get(uri, []))
    return lsp.RelatedFullDocumentDiagnosticReport(items)


def diagnostic_of(session: Session, finding: Finding) -> lsp.Diagnostic:
    where, severity = session.range_of(finding.span), _SEVERITIES[finding.severity]
    item = lsp.Diagnostic(where, finding.message, severity, finding.name, source=_SOURCE)
    if finding.related and session.client.relates_diagnostics:
        places = (
            lsp.Location(session.files.uri(s.path), session.range_of(s)) for s in finding.related
        )
        item.related_information = [
            lsp.DiagnosticRelatedInformation(place, "also here") for place in places
        ]
    return item


def _findings(session: Session) -> dict[str, list[Finding]]:
    by_path: dict[str, dict[Finding, None]] = {}
    for grammar in session.library.active.values():
        for finding in grammar.findings:  # two specs may offer different fixes for one finding
            by_path.setdefault(finding.span.path, {})[finding._replace(fixes=())] = None
    return {session.files.uri(path): list(found) for path, found in by_path.items()}


def _items(
    session: Session, document: Document | None, findings: list[Finding]
) -> list[lsp.Diagnostic]:
    limit = limits.DIAGNOSTICS_PER_FILE
    items = [diagnostic_of(session, finding) for finding in findings[: limit + 1]]
    if document and document.fault:
        where, severity = document.lines.range(0, 0), lsp.DiagnosticSeverity.Warning
        items.append(lsp.Diagnostic(where, f"lexls {document.fault}", severity, source=_SOURCE))
    elif document and document.relexer and not (document.part_of or document.is_lexer_file):
        found = diagnose(document.relexer.store, document.rope.read, limit + 1)
        items += [_lexical(session, document, diagnostic) for diagnostic in found]
    if len(items) > limit:
        message = "there are more problems from here on, which are not shown"
        where, severity = items[limit - 1].range, lsp.DiagnosticSeverity.Information
        items[limit - 1 :] = [lsp.Diagnostic(where, message, severity, source=_SOURCE)]
    return items


def _lexical(session: Session, document: Document, found: Diagnostic) -> lsp.Diagnostic:
    where = document.lines.range(found.start, found.end)
    item = lsp.Diagnostic(where, found.message, _SEVERITIES[found.severity], source=_SOURCE)
    if found.noticed_at is not None and session.client.relates_diagnostics:
        place = lsp.Location(document.uri, document.lines.range(found.noticed_at, found.noticed_at))
        related = lsp.DiagnosticRelatedInformation(place, "the scanner gave up here")
        item.related_information = [related]
    return item
