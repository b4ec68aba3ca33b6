"""Colours: for a whole document, as a delta, or for a range."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from itertools import count

from lsprotocol import types as lsp

from lexls.scanner.store import TokenStore
from lexls.server.baseline import Baseline
from lexls.server.encoder import decimals
from lexls.server.fields import document_uri, optional, position
from lexls.server.positions import Lines
from lexls.server.protocol import RawJson
from lexls.server.session import Session

_NO_COLOURS = RawJson(b'{"data":[]}')
_result_ids = count(1)  # shared by all documents, so that no id can be mistaken for another's


def full(session: Session, params: object) -> RawJson:
    document = session.documents.get(document_uri(params))
    if not document or not (reader := document.pieces()):
        return _NO_COLOURS
    baseline, result_id = Baseline(), next(_result_ids)
    data = _json(baseline.fill(reader))
    document.baselines = {str(result_id): baseline}
    return RawJson(b'{"resultId":"%d","data":%b}' % (result_id, data))


def delta(session: Session, params: object) -> RawJson:
    document = session.documents.get(document_uri(params))
    previous_id = optional(params, "previousResultId", str) or ""
    previous = document and document.baselines.get(previous_id)
    if not document or not previous or not (reader := document.pieces()):
        return full(session, params)
    baseline, result_id = previous.copy(), next(_result_ids)
    edits = b",".join(
        b'{"start":%d,"deleteCount":%d,"data":%b}' % (start, deleted, _json([data]))
        for start, deleted, data in baseline.catch_up(reader)
    )
    # Neovim drops an answer that is stale on arrival, and then asks from the older id again.
    document.baselines = {previous_id: previous, str(result_id): baseline}
    return RawJson(b'{"resultId":"%d","edits":[%b]}' % (result_id, edits))


def in_range(session: Session, params: object) -> RawJson:
    document = session.documents.get(document_uri(params))
    wanted = lsp.Range(position(params, "range.start"), position(params, "range.end"))
    if not document or not (reader := document.pieces()):
        return _NO_COLOURS
    span = _whole_pieces(document.lines, reader.store, wanted)
    return RawJson(b'{"data":%b}' % _json([reader.read(*span)]))


def _whole_pieces(lines: Lines, store: TokenStore, span: lsp.Range) -> tuple[int, int]:
    """Widen a range to the nearest ends of a token or of a line."""
    start, end = lines.offset(span.start), lines.offset(span.end)
    if start >= end:
        return 0, 0
    first, last = store.first_ending_from(start + 1), store.first_ending_from(end)
    start = max(store.start(first), lines.start_of(span.start.line))
    if span.end.character:
        end = min(store.start(last._replace(token=last.token + 1)), lines.end_of(span.end.line))
    return start, end


def _json(arrays: Iterable[array[int]]) -> bytes:
    return b"[%b]" % b",".join([decimals(data) for data in arrays if data])
