"""pygls' JSON-RPC, behind a gate that keeps the protocol's rules where pygls does not.

Every request gets an answer: also a malformed one, a cancelled one, and one that comes before
`initialize` or after `shutdown`.
"""

from __future__ import annotations

import json
import logging
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import IO, Any, NamedTuple

from lsprotocol import converters
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException, JsonRpcInternalError
from pygls.protocol import JsonRPCProtocol
from pygls.server import JsonRPCServer

from lexls.server.framing import write_frame

Message = dict[str, Any]
_NOT_UTF_8 = re.compile("[\udc80-\udcff]")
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


def document_of(message: Message) -> str | None:
    with suppress(LookupError, TypeError):
        uri = message["params"]["textDocument"]["uri"]
        return uri if isinstance(uri, str) else None
    return None


class Connection(JsonRPCProtocol):
    def __init__(self, output: IO[bytes]) -> None:
        converter = converters.get_converter()
        super().__init__(JsonRPCServer(JsonRPCProtocol, lambda: converter), converter)
        self._output = output
        self._request_ids = count(1)
        self._untyped: set[str] = set()
        self.initialised = self.shut_down = False
        self.exit_status: int | None = None

    def serve(self, method: str, handler: Callable[[Any], object], typed: bool) -> None:
        """Unless `typed`, the handler is given its parameters as plain JSON."""

        def guarded(params: object) -> object:
            try:
                return handler(params)
            except JsonRpcException:
                raise
            except Exception as error:
                _log.exception("%s failed", method)
                raise JsonRpcInternalError(f"lexls failed on {method}: {error!r}") from None

        self.fm.add_builtin_feature(method, guarded)
        if not typed:
            self._untyped.add(method)

    def receive(self, message: Message) -> None:
        method = message.get("method")
        if method is None and ("result" in message or "error" in message):
            return
        if refusal := self._refusal(message):
            if "id" in message or not isinstance(method, str):
                self.refuse(message.get("id"), refusal)
        else:
            self._dispatch(message)

    def prompt(self, method: str) -> None:
        """Send a request whose answer does not matter, and that may never get one."""
        self._send_data({"jsonrpc": "2.0", "id": next(self._request_ids), "method": method})

    def refuse(self, request_id: int | str | None, refusal: Refusal) -> None:
        self._send_data({"jsonrpc": "2.0", "id": request_id, "error": refusal._asdict()})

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
        if method not in self.fm.builtin_features:
            return Refusal(codes.MethodNotFound, f"lexls does not serve {method}")
        is_request = method not in lsp.METHOD_TO_TYPES or lsp.METHOD_TO_TYPES[method][1]
        if bool(is_request) != (message.get("id") is not None):
            return Refusal(codes.InvalidRequest, "a request has an id, and a notification has none")
        return None

    def _dispatch(self, message: Message) -> None:
        method, params = message["method"], message.get("params")
        if method not in self._untyped:
            params_type: Any = lsp.METHOD_TO_TYPES[method][2]
            try:
                params = self._converter.structure(params, params_type)
            except Exception:
                _log.warning("the parameters of %s are not valid", method)
                if "id" in message:
                    refusal = Refusal(lsp.ErrorCodes.InvalidParams, f"bad parameters for {method}")
                    self.refuse(message["id"], refusal)
                return
        if message.get("id") is None:
            self._handle_notification(method, params)
        else:
            self._handle_request(message["id"], method, params)

    def _send_data(self, data: Any) -> None:
        result = getattr(data, "result", None)
        if isinstance(result, RawJson):
            request_id = json.dumps(data.id).encode()
            body = b'{"jsonrpc":"2.0","id":%b,"result":%b}' % (request_id, result.text)
        else:
            body = json.dumps(data, default=self._serialize_message, separators=(",", ":")).encode()
        try:
            write_frame(self._output, body)
        except OSError:
            self.exit_status = 1
