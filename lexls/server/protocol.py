"""pygls' JSON-RPC, behind a gate that keeps the protocol's rules where pygls does not.

Every request gets an answer: also a malformed one, a cancelled one, and one that comes before
`initialize` or after `shutdown`.
"""

from __future__ import annotations

import json
import logging
import re
from collections.abc import Callable
from functools import cache
from itertools import count
from typing import IO, Any, NamedTuple

import attrs
from cattrs import Converter
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException, JsonRpcInternalError
from pygls.protocol import JsonRPCNotification, JsonRPCProtocol, JsonRPCRequestMessage
from pygls.server import JsonRPCServer

from lexls.server.framing import write_frame

Message = dict[str, Any]
_NOT_UTF_8 = re.compile("[\udc80-\udcff]")
_RESPONSE = b'{"jsonrpc":"2.0","id":%b,"result":%b}'
_log = logging.getLogger(__name__)


class RawJson(NamedTuple):
    """A result that is JSON already."""

    text: bytes


class Refusal(NamedTuple):
    code: int
    message: str


def parse(body: bytes) -> Message | Refusal:
    try:
        text = body.decode()
    except UnicodeDecodeError:  # Neovim sends a buffer's bytes as they are; keep each one's column
        text = _NOT_UTF_8.sub("\x1a", body.decode(errors="surrogateescape"))
    try:
        message = json.loads(text, strict=False)
    except (ValueError, RecursionError):
        return Refusal(lsp.ErrorCodes.ParseError, "the message is not JSON")
    if isinstance(message, dict) and type(message.get("id")) in (int, str, type(None)):
        return message
    return Refusal(lsp.ErrorCodes.InvalidRequest, "a message is one object with a valid id")


class _Output:
    """The writer that pygls is given."""

    def __init__(self, stream: IO[bytes], on_failure: Callable[[], None]) -> None:
        self._stream, self._on_failure = stream, on_failure
        self.substitute: bytes | None = None  # for the next message: pygls cannot send `RawJson`

    def write(self, data: bytes) -> None:
        body, self.substitute = self.substitute or data, None
        try:
            write_frame(self._stream, body)
        except OSError:
            self._on_failure()

    def close(self) -> None:
        self._stream.close()


class Connection:
    def __init__(self, output: IO[bytes]) -> None:
        self._output = _Output(output, self.abort)
        self._rpc = JsonRPCServer(JsonRPCProtocol, _converter).protocol
        self._rpc.set_writer(self._output, include_headers=False)
        self._request_ids = count(1)
        self.initialised = self.shut_down = False
        self.exit_status: int | None = None

    def abort(self) -> None:
        self.exit_status = 1

    def serve(self, method: str, handler: Callable[[Any], object]) -> None:
        """The handler is given its parameters as plain JSON."""

        def guarded(params: object) -> object:
            try:
                result = handler(params)
            except JsonRpcException as error:
                _log.warning("%s: %s", method, error.message)
                raise
            except Exception as error:
                _log.exception("%s failed", method)
                raise JsonRpcInternalError(f"lexls failed on {method}: {error!r}") from None
            if not isinstance(result, RawJson):
                return result
            request_id = json.dumps(self._rpc.msg_id).encode()
            self._output.substitute = _RESPONSE % (request_id, result.text)
            return None

        self._rpc.fm.add_builtin_feature(method, guarded)

    def receive(self, message: Message) -> None:
        method: Any = message.get("method")
        request_id, params = message.get("id"), message.get("params")
        if method is None and ("result" in message or "error" in message):
            return
        if refusal := self._refusal(message):
            if "id" in message or not isinstance(method, str):
                self.refuse(request_id, refusal)
        elif request_id is None:
            self._rpc.handle_message(JsonRPCNotification(method, "2.0", params))
        else:
            self._rpc.handle_message(JsonRPCRequestMessage(request_id, method, "2.0", params))

    def notify(self, method: str, params: object) -> None:
        self._rpc.notify(method, params)

    def prompt(self, method: str, params: object = None) -> None:
        """Send a request whose answer does not matter, and that may never get one."""
        self._send(
            id=next(self._request_ids), method=method, **{"params": params} if params else {}
        )

    def refuse(self, request_id: int | str | None, refusal: Refusal) -> None:
        self._send(id=request_id, error=refusal._asdict())

    def _send(self, **message: object) -> None:
        self._output.write(json.dumps({"jsonrpc": "2.0", **message}).encode())

    def _refusal(self, message: Message) -> Refusal | None:
        method, codes = message.get("method"), lsp.ErrorCodes
        if message.get("jsonrpc") != "2.0" or not isinstance(method, str):
            return Refusal(codes.InvalidRequest, 'a message needs "jsonrpc": "2.0" and a method')
        if method == lsp.EXIT:
            return None
        if self.shut_down:
            return Refusal(codes.InvalidRequest, "the server has been shut down")
        if self.initialised and method == lsp.INITIALIZE:
            return Refusal(codes.InvalidRequest, "the server is initialised already")
        if not self.initialised and method != lsp.INITIALIZE:
            return Refusal(codes.ServerNotInitialized, "the first request must be initialize")
        if method not in self._rpc.fm.builtin_features:
            return Refusal(codes.MethodNotFound, f"lexls does not serve {method}")
        is_request = method not in lsp.METHOD_TO_TYPES or lsp.METHOD_TO_TYPES[method][1]
        if bool(is_request) != (message.get("id") is not None):
            return Refusal(codes.InvalidRequest, "a request has an id, and a notification has none")
        return None


def _converter() -> Converter:
    """lsprotocol's own first resolves each of its types, which adds a third to the start."""
    converter = Converter()
    converter.register_unstructure_hook_func(attrs.has, _members)
    return converter


def _members(value: Any) -> dict[str, object]:
    """One level of an object; `json` asks again for each that is inside it."""
    if type(value).__module__ != lsp.__name__:  # an envelope, whose nulls count
        return attrs.asdict(value, recurse=False)
    members = ((key, getattr(value, name)) for name, key in _keys(value.__class__))
    return {key: member for key, member in members if member is not None}


@cache
def _keys(cls: type) -> list[tuple[str, str]]:
    """Each attribute's name, and the protocol's name for it."""
    names = [attribute.name for attribute in attrs.fields(cls)]
    return [(name, re.sub("_(.?)", lambda found: found[1].upper(), name)) for name in names]
