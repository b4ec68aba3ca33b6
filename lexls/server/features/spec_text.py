"""An open spec as it stands, half-typed or not, and the place of the cursor in it."""

import os
import re

from lsprotocol import types as lsp

from lexls import limits, textfiles
from lexls.errors import Source
from lexls.fixes import header_end
from lexls.server.document import Document
from lexls.server.session import Session
from lexls.server.symbols import Symbol, symbols_of
from lexls.spec.native.skim import skim_header

_REFERENCE = re.compile(r"\{([\w-]+)\}|^[ \t]*([\w-]+)(?=[ \t]*=)|(\w+)")
_CONTEXT = 1000  # characters on either side of the cursor


class SpecText:
    def __init__(
        self, session: Session, document: Document, position: lsp.Position | None = None
    ) -> None:
        text = textfiles.normalise(document.text[: limits.SPEC_BYTES])
        self.source = Source(document.path or document.uri, text)
        self.header = skim_header(self.source)
        self.own = symbols_of(self.header)
        grammar, path = session.own_grammar(document), os.path.abspath(self.source.path)
        imported = [s for s in (grammar.symbols if grammar else []) if s.span.path != path]
        names = {(symbol.what, symbol.name) for symbol in self.own}
        self.symbols = self.own + [s for s in imported if (s.what, s.name) not in names]

        position, lines = position or lsp.Position(0, 0), document.lines
        start, at = lines.start_of(position.line), lines.offset(position)
        self._line = position.line + 1
        self.before = document.rope.read(max(start, at - _CONTEXT), at)
        self.after = document.rope.read(at, min(lines.end_of(position.line), at + _CONTEXT))
        self.in_header = position.line < self.source.position(header_end(text))[0] - 1 or (
            header_end(text) == len(text)
        )

    def named_file(self) -> str | None:
        """What the `%import` or `%embed` under the cursor names."""
        embedded = (path for line in self.header.embeds.values() for path in line.paths if path)
        for name, place in (*self.header.imports, *embedded):
            if place.line == self._line and 0 <= len(self.before) + 1 - place.column <= len(
                place.text
            ):
                return name
        return None

    def symbol(self) -> Symbol | None:
        """What the name under the cursor was declared as."""
        for found in _REFERENCE.finditer(self.before + self.after):
            if found.start() <= len(self.before) <= found.end():
                named = [s for s in self.symbols if s.name == found[found.lastindex or 0]]
                wants_definition = found[3] is None
                named.sort(key=lambda symbol: (symbol.what == "definition") != wants_definition)
                if named and (wants_definition or named[0].what != "definition"):
                    return named[0]
        return None
