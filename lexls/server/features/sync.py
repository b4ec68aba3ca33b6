"""Keeps our copy of each document equal to the editor's, or says that it no longer is."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from lsprotocol import types as lsp

from lexls.server.document import Document
from lexls.server.fields import document_uri, optional
from lexls.server.session import Session
from lexls.server.uris import name_of


def did_open(session: Session, params: Any) -> None:
    language, client = optional(params, "textDocument.languageId", str) or "", session.client
    document = Document(document_uri(params), language, client.encoding, client.legend)
    with _following(session, document, params):
        document.replace(_text(params["textDocument"]))
    session.open(document)


def did_change(session: Session, params: Any) -> None:
    if (document := session.documents.get(document_uri(params))) is None:
        return
    with _following(session, document, params):
        for change in params["contentChanges"]:
            text, span = _text(change), change.get("range")
            if span is None:
                document.replace(text)
            elif document.fault is None:
                document.edit(_place(span["start"]), _place(span["end"]), text)
    session.follow_edit(document)


def did_close(session: Session, params: object) -> None:
    session.close(document_uri(params))


@contextmanager
def _following(session: Session, document: Document, params: Any) -> Iterator[None]:
    version = params["textDocument"].get("version")
    document.version = version if type(version) is int and abs(version) < 2**31 else None
    session.outdated.add(document.uri)
    was_lost = document.fault is not None
    try:
        yield
    except Exception as error:
        reason = str(error) if isinstance(error, ValueError) else "a change was malformed"
        document.lose(f"cannot follow this document ({reason}); close it and open it again")
        if not was_lost:
            session.tell(lsp.MessageType.Error, f"{name_of(document.uri)}: {document.fault}")


def _text(holder: Any) -> str:
    if not isinstance(text := holder["text"], str):
        raise ValueError("its text is not a string")
    return text


def _place(position: Any) -> tuple[int, int]:
    line, column = position["line"], position["character"]
    if type(line) is not int or type(column) is not int or line < 0 or column < 0:
        raise ValueError("a position is not two whole numbers from 0")
    return line, column
