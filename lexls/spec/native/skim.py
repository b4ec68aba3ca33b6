"""Reads what a header declares without reading its patterns, and passes over any mistake."""

import re
from contextlib import suppress
from itertools import islice

from lexls import limits
from lexls.automata.regex import literal
from lexls.errors import Source, SpecError
from lexls.fixes import header_end
from lexls.spec.model import Definition
from lexls.spec.native.cursor import DEFINITION_NAME, Cursor
from lexls.spec.native.header import Header, HeaderParser

_DECLARATION = re.compile(
    rf"^[ \t]*+(?:(?P<name>{DEFINITION_NAME.pattern})[ \t]*=|"
    r"(?P<directive>%(?:name|files|firstline|aliases|x?state|var|embed|import)\b.{0,2000}$))",
    re.MULTILINE | re.IGNORECASE,
)
_UNREAD = literal("?")


def skim_header(source: Source) -> Header:
    cursor = Cursor(source)
    parser = HeaderParser(cursor)
    declarations = _DECLARATION.finditer(source.text, 0, header_end(source.text))
    for found in islice(declarations, limits.RULES):
        if found["name"]:
            definition = Definition(_UNREAD, source.at(*found.span("name")))
            parser.header.definitions.setdefault(found["name"], definition)
        else:
            cursor.at = found.start("directive")
            with suppress(SpecError):
                parser.item()
    return parser.header
