"""Asks the editor for the edits to each Rust file that a spec is read from.

No suffix tells these from other Rust files, and those are none of the server's business.
"""

import os
import re
from collections.abc import Iterable

from lsprotocol import types as lsp

from lexls.server.protocol import Connection

_METHODS = (lsp.TEXT_DOCUMENT_DID_OPEN, lsp.TEXT_DOCUMENT_DID_CHANGE, lsp.TEXT_DOCUMENT_DID_CLOSE)
_GLOB_SIGNS = re.compile(r"[][*?{}!,]")


class RustFiles:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._registered: set[str] = set()

    def follow(self, paths: Iterable[str]) -> None:
        for path in filter(os.path.isfile, (path for path in paths if path.endswith(".rs"))):
            for name in (path, os.path.realpath(path)):
                self._register(_GLOB_SIGNS.sub("?", name.replace(os.sep, "/")))

    def _register(self, pattern: str) -> None:
        """A second registration would bring each edit twice."""
        if pattern in self._registered:
            return
        self._registered.add(pattern)
        selector = [{"scheme": "file", "language": "rust", "pattern": pattern}]
        options = {"documentSelector": selector, "syncKind": lsp.TextDocumentSyncKind.Incremental}
        registrations = [
            {"id": f"{method} {pattern}", "method": method, "registerOptions": options}
            for method in _METHODS
        ]
        self._connection.prompt(lsp.CLIENT_REGISTER_CAPABILITY, {"registrations": registrations})
