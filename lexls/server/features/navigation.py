"""Go to definition, and the outline, in spec files."""

import os

from lsprotocol import types as lsp

from lexls.compiler.sources import Sources, tidy_path
from lexls.server.features.spec_text import SpecText
from lexls.server.fields import document_uri, position
from lexls.server.session import Session
from lexls.server.symbols import Span


def definition(session: Session, params: object) -> lsp.Location | None:
    document, cursor = session.documents.get(document_uri(params)), position(params)
    if not document or not document.is_spec:
        return None
    spec = SpecText(session, document, cursor)
    if (name := spec.named_file()) is not None:
        path = Sources().locate(name, spec.source.path)
        span = Span(os.path.abspath(tidy_path(path)), 0, "", 0, "") if path else None
    elif symbol := spec.symbol():
        if symbol in spec.own:
            return lsp.Location(document.uri, session.range_of(symbol.span))
        span = symbol.span
    else:
        return None
    return span and lsp.Location(session.files.uri(span.path), session.range_of(span))
