"""Folding ranges."""

from collections.abc import Iterator

from lsprotocol import types as lsp

from lexls import limits
from lexls.scanner.relexer import Relexer
from lexls.server.document import Document
from lexls.server.fields import document_uri
from lexls.server.session import Session


def search(session: Session, uri: str) -> Iterator[None] | None:
    """The steps that find a document's folds, unless they are known."""
    document = session.documents.get(uri)
    if not document or not document.relexer or document.folds is not None:
        return None
    limit = min(session.client.most_folds or limits.FOLDS_PER_FILE, limits.FOLDS_PER_FILE)
    return _search(document, document.relexer, limit)


def _search(document: Document, relexer: Relexer, limit: int) -> Iterator[None]:
    folds = yield from document.fold_finder.search(relexer, limit)
    if document.relexer is relexer:  # its spec may have changed meanwhile
        document.folds = folds


def folding_ranges(session: Session, params: object) -> list[lsp.FoldingRange] | None:
    document = session.documents.get(document_uri(params))
    if not document or document.folds is None:
        return None
    return [
        lsp.FoldingRange(
            first, last, kind=lsp.FoldingRangeKind.Comment if what == "comment" else None
        )
        for what, first, last in document.folds
    ]
