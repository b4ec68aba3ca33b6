"""The server's loop. One thread owns all state; the others only put events in its queue.

A request that cannot be answered at once is *parked*: until a compile ends, or until the long work
that it needs has been done, a few steps at a time, between other events.
"""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO

from lsprotocol import types as lsp

from lexls.server import features
from lexls.server.fields import field, optional
from lexls.server.framing import read_frame
from lexls.server.protocol import Connection, Message, Refusal, parse
from lexls.server.session import Session
from lexls.server.workers import Reply, Workers

Event = Message | Refusal | Reply
_POLL_SECONDS = 0.25
_STEPS_PER_TURN = 16
_CANCELLED = Refusal(lsp.LSPErrorCodes.RequestCancelled, "the request was cancelled")
_OUTDATED = Refusal(lsp.LSPErrorCodes.ContentModified, "the document has changed")
_log = logging.getLogger(__name__)


class Loop:
    def __init__(
        self, events: SimpleQueue[Event], output: IO[bytes], workers: Workers, spec: str | None
    ) -> None:
        self._events = events
        self._cancelled: set[int | str] = set()  # known before their turn in the queue
        self._parked: dict[str, list[Message]] = {}  # by URI
        self._work: dict[str, Iterator[None]] = {}  # by URI, in the order of their turns
        self._next_poll = 0.0
        self._connection = Connection(output)
        self.session = Session(self._connection, workers, spec)
        features.register(self.session)

    def run(self, source: IO[bytes]) -> int:
        Thread(target=self._read, args=[source], daemon=True).start()
        try:
            while self._connection.exit_status is None:
                with _surviving(), suppress(Empty):
                    self._handle(self._events.get(timeout=0 if self._work else _POLL_SECONDS))
                if self._events.empty():
                    self._use_idle_time()
            return self._connection.exit_status
        finally:
            self.session.library.close()

    def _read(self, source: IO[bytes]) -> None:
        with suppress(OSError):
            while (body := read_frame(source)) is not None:
                message = parse(body)
                if (request := _cancels(message)) is not None:
                    self._cancelled.add(request)
                self._events.put(message)
        self._events.put({"jsonrpc": "2.0", "method": lsp.EXIT})

    def _handle(self, event: Event) -> None:
        if isinstance(event, Refusal):
            self._connection.refuse(None, event)
        elif isinstance(event, Reply):
            self.session.finish_compile(event)
            self._retry_waiting()
        elif (request := _cancels(event)) is not None:
            for uri, parked in list(self._parked.items()):
                if any(message["id"] == request for message in parked):
                    self._retry(uri)
            self._cancelled.discard(request)
        elif event.get("id") is None or "method" not in event:
            self._notice(event)
        else:
            self._answer_or_park(event)
        if self._connection.shut_down:
            for uri in list(self._parked):
                self._retry(uri)

    def _use_idle_time(self) -> None:
        with _surviving():
            features.diagnostics.publish(self.session)
        if time.monotonic() >= self._next_poll:
            with _surviving():
                self.session.poll()
                self._retry_waiting()
            self._next_poll = time.monotonic() + _POLL_SECONDS
        if uri := next(iter(self._work), None):
            with _surviving():
                if self._advance(uri, self._work.pop(uri)):
                    self._retry(uri)

    def _notice(self, message: Message) -> None:
        self._connection.receive(message)
        if uri := _uri_in(message):
            if message.get("method") == lsp.TEXT_DOCUMENT_DID_CHANGE:
                for parked in self._parked.pop(uri, ()):
                    self._connection.refuse(parked["id"], _OUTDATED)
            self._retry(uri)

    def _answer_or_park(self, request: Message) -> None:
        uri, method = _uri_in(request), request["method"]
        if request["id"] in self._cancelled:
            self._connection.refuse(request["id"], _CANCELLED)
        elif uri and not self._get_ready(uri, method):
            self._parked.setdefault(uri, []).append(request)
        else:
            with _surviving():
                features.diagnostics.publish(self.session)
            self._connection.receive(request)

    def _get_ready(self, uri: str, method: object) -> bool:
        if self.session.is_waiting(uri, method):
            return False
        work = features.work_before(self.session, method, uri)
        return work is None or (uri not in self._work and self._advance(uri, work))

    def _advance(self, uri: str, work: Iterator[None]) -> bool:
        """Returns whether the work has ended. If not, it goes to the back of the line."""
        with _surviving():
            if len(list(islice(work, _STEPS_PER_TURN))) == _STEPS_PER_TURN:
                self._work[uri] = work
        return uri not in self._work

    def _retry_waiting(self) -> None:
        for uri in [uri for uri in self._parked if uri not in self._work]:
            self._retry(uri)

    def _retry(self, uri: str) -> None:
        self._work.pop(uri, None)
        for request in self._parked.pop(uri, ()):
            self._answer_or_park(request)


@contextmanager
def _surviving() -> Iterator[None]:
    try:
        yield
    except Exception:
        _log.exception("internal error")


def _uri_in(message: Message) -> str | None:
    return optional(message, "params.textDocument.uri", str)


def _cancels(event: Event) -> int | str | None:
    if isinstance(event, dict) and event.get("method") == lsp.CANCEL_REQUEST:
        request = field(event, "params.id")
        return request if event.get("id") is None and isinstance(request, int | str) else None
    return None
