"""In a spec, what a name stands for. Elsewhere, if the user asks for it, how a token was made."""

import os
import re

from lsprotocol import types as lsp

from lexls.printing import printable
from lexls.scanner.relexer import Relexer
from lexls.scanner.tokens import tokens_between
from lexls.server.document import Document
from lexls.server.features.spec_text import SpecText
from lexls.server.fields import document_uri, position
from lexls.server.session import Session

_MARKDOWN_PUNCTUATION = re.compile(r"[\\`*_{}\[\]()<>#+!|~&$:@]")


def hover(session: Session, params: object) -> lsp.Hover | None:
    document, cursor = session.documents.get(document_uri(params)), position(params)
    if document and document.is_spec:
        symbol = SpecText(session, document, cursor).symbol()
        return symbol and lsp.Hover(_content(session, _literal(session, symbol.declaration)))
    if document and document.relexer and session.wants_hover:
        return _token(session, document, document.relexer, document.lines.offset(cursor))
    return None


def _token(session: Session, document: Document, relexer: Relexer, at: int) -> lsp.Hover | None:
    if at == len(document.rope):
        return None
    tokens = tokens_between(relexer.store, document.rope.read, at, at + 1)
    token = next(token for token in tokens if token.text)
    path = relexer.store.kind(relexer.store.first_ending_from(at + 1)).path
    text = _literal(session, token.role)
    if token.name:
        text += f" as {_literal(session, token.name[:100])}"
    text += f" in state {_literal(session, token.state)}, "
    if path is None:
        text += "matched by no rule"
    elif session.client.reads_markdown:
        label = _MARKDOWN_PUNCTUATION.sub(r"\\\g<0>", printable(os.path.basename(path)))
        text += f"by the rule at [{label}:{token.rule}]({session.files.uri(path)}#L{token.rule})"
    else:
        text += f"by the rule at {printable(path)}:{token.rule}"
    return lsp.Hover(_content(session, text), document.lines.range(token.start, token.end))


def _literal(session: Session, text: str) -> str:
    text = printable(text.replace("\t", " "))
    if not session.client.reads_markdown:
        return text
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {text} {fence}" if "`" in text else f"`{text}`"


def _content(session: Session, text: str) -> lsp.MarkupContent:
    kind = lsp.MarkupKind.Markdown if session.client.reads_markdown else lsp.MarkupKind.PlainText
    return lsp.MarkupContent(kind, text)
