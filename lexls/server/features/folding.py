"""Folding ranges."""

from lsprotocol import types as lsp

from lexls import limits
from lexls.server.session import Session


def folding_ranges(
    session: Session, params: lsp.FoldingRangeParams
) -> list[lsp.FoldingRange] | None:
    document = session.documents.get(params.text_document.uri)
    if not document or not document.relexer:
        return None
    limit = min(session.client.most_folds or limits.FOLDS_PER_FILE, limits.FOLDS_PER_FILE)
    return [
        lsp.FoldingRange(
            first, last, kind=lsp.FoldingRangeKind.Comment if what == "comment" else None
        )
        for what, first, last in document.fold_finder.folds(document.relexer, limit)
    ]
