"""Go to definition, and the outline, in spec files."""

import os
import re

from lsprotocol import types as lsp

from lexls.compiler.sources import Sources, tidy_path
from lexls.server.features.spec_text import SpecText
from lexls.server.fields import document_uri, position
from lexls.server.session import Session
from lexls.server.symbols import Span

_NAMED_FILE = re.compile(r"""[ \t]*%(?:import|embed[ \t]+\w+)[ \t]*(["'])(.+?)\1""", re.IGNORECASE)


def definition(session: Session, params: object) -> lsp.Location | None:
    document, cursor = session.documents.get(document_uri(params)), position(params)
    if not document or not document.is_spec:
        return None
    spec = SpecText(session, document, cursor)
    named = _NAMED_FILE.match(spec.before + spec.after)
    if named and len(spec.before) >= named.start(1):
        path = Sources().locate(named[2], spec.source.path)
        span = Span(os.path.abspath(tidy_path(path)), 0, "", 0, "") if path else None
    elif symbol := spec.symbol():
        if symbol in spec.own:
            return lsp.Location(document.uri, session.range_of(symbol.span))
        span = symbol.span
    else:
        return None
    return span and lsp.Location(session.files.uri(span.path), session.range_of(span))
