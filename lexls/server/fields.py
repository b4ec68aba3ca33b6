"""Reads from a message only the fields that we use, so that no other field can stop us.

A path is the protocol's names with dots between them.
"""

from typing import Any, TypeVar

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcInvalidParams

Value = TypeVar("Value")
_LARGEST_INTEGER = 2**31 - 1


def field(holder: object, path: str) -> Any:
    for name in path.split("."):
        holder = holder.get(name) if isinstance(holder, dict) else None
    return holder


def optional(holder: object, path: str, kind: type[Value]) -> Value | None:
    """A value of another kind is as good as none."""
    value = field(holder, path)
    return value if type(value) is kind else None


def required(holder: object, path: str, kind: type[Value]) -> Value:
    if (value := optional(holder, path, kind)) is None:
        raise JsonRpcInvalidParams(f"the parameter {path} is missing or of the wrong type")
    return value


def listed(holder: object, path: str, kind: type[Value]) -> list[Value]:
    return [item for item in optional(holder, path, list) or () if type(item) is kind]


def document_uri(params: object) -> str:
    return required(params, "textDocument.uri", str)


def position(params: object, path: str = "position") -> lsp.Position:
    line, column = (required(params, f"{path}.{name}", int) for name in ("line", "character"))
    if line < 0 or column < 0:
        raise JsonRpcInvalidParams(f"the parameter {path} is negative")
    return lsp.Position(min(line, _LARGEST_INTEGER), min(column, _LARGEST_INTEGER))
