"""The server's loop. One thread owns all state; the others only put events in its queue."""

from __future__ import annotations

import logging
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, NoReturn

from lsprotocol import types as lsp

from lexls.server import features
from lexls.server.framing import claim_stdio, read_frame
from lexls.server.protocol import Connection, Message, Refusal, document_of, parse
from lexls.server.session import Session

Event = Message | Refusal | Callable[[], None]
_POLL_SECONDS = 0.25
_CANCELLED = Refusal(lsp.LSPErrorCodes.RequestCancelled, "the request was cancelled")
_OUTDATED = Refusal(lsp.LSPErrorCodes.ContentModified, "the document has changed")
_log = logging.getLogger(__name__)


def serve(spec: str | None) -> NoReturn:
    logging.basicConfig(format="lexls: %(message)s", level=logging.INFO)
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    status = _Loop(*claim_stdio(), spec).run()
    sys.stderr.flush()
    os._exit(status)  # the thread that reads the input cannot be interrupted


class _Loop:
    def __init__(self, source: IO[bytes], output: IO[bytes], spec: str | None) -> None:
        self._events: SimpleQueue[Event] = SimpleQueue()
        self._cancelled: set[int | str] = set()  # known before their turn in the queue
        self._parked: list[Message] = []  # requests that wait for a grammar's first compile
        self._connection = Connection(output)
        self._session = Session(self._connection, self._events.put, spec)
        features.register(self._session)
        Thread(target=self._read, args=[source], daemon=True).start()

    def run(self) -> int:
        next_poll = 0.0
        try:
            while self._connection.exit_status is None:
                with suppress(Empty):
                    self._handle(self._events.get(timeout=_POLL_SECONDS))
                if self._events.empty():
                    self._handle(self._publish)
                    if time.monotonic() >= next_poll:
                        self._handle(self._session.poll)
                        next_poll = time.monotonic() + _POLL_SECONDS
            return self._connection.exit_status
        finally:
            self._session.library.close()

    def _read(self, source: IO[bytes]) -> None:
        with suppress(OSError):
            while (body := read_frame(source)) is not None:
                message = parse(body)
                if (request := _cancels(message)) is not None:
                    self._cancelled.add(request)
                self._events.put(message)
        self._events.put({"jsonrpc": "2.0", "method": lsp.EXIT})

    def _handle(self, event: Event) -> None:
        try:
            if isinstance(event, Refusal):
                self._connection.refuse(None, event)
            elif isinstance(event, dict):
                self._receive(event)
            else:
                event()
            if self._parked:
                self._retry_parked(event)
        except Exception:
            _log.exception("internal error")

    def _receive(self, message: Message) -> None:
        if (request := _cancels(message)) is not None:
            self._cancelled.discard(request)
        elif message.get("id") is None or "method" not in message:
            self._connection.receive(message)
        elif message["id"] in self._cancelled:
            self._connection.refuse(message["id"], _CANCELLED)
        elif self._session.is_waiting(
            document_of(message), message["method"] == lsp.TEXT_DOCUMENT_DIAGNOSTIC
        ):
            self._parked.append(message)
        else:
            self._publish()
            self._connection.receive(message)

    def _retry_parked(self, event: Event) -> None:
        parked, self._parked = self._parked, []
        is_edit = isinstance(event, dict) and event.get("method") == lsp.TEXT_DOCUMENT_DID_CHANGE
        for message in parked:
            if message["id"] == _cancels(event):
                self._connection.refuse(message["id"], _CANCELLED)
            elif is_edit and isinstance(event, dict) and document_of(event) == document_of(message):
                self._connection.refuse(message["id"], _OUTDATED)
            else:
                self._receive(message)

    def _publish(self) -> None:
        features.diagnostics.publish(self._session)


def _cancels(event: Event) -> int | str | None:
    if isinstance(event, dict) and event.get("method") == lsp.CANCEL_REQUEST and "id" not in event:
        with suppress(LookupError, TypeError):
            request = event["params"]["id"]
            return request if isinstance(request, int | str) else None
    return None
