"""The optional C extension: the C runtime, and twins of a few hot loops. See `extension.c`."""

import os
from contextlib import suppress
from types import ModuleType
from typing import TypeVar

Function = TypeVar("Function")

compiled: ModuleType | None = None
if not os.environ.get("LEXLS_NO_COMPILE"):
    with suppress(ImportError):  # it was installed with no C compiler
        from lexls.native import extension as compiled

PLAIN_TWINS: dict[str, object] = {}


def fastest(function: Function) -> Function:
    """The extension's function of the same name, or with no extension this one."""
    name: str = function.__name__  # type: ignore[attr-defined]
    PLAIN_TWINS[name] = function
    return getattr(compiled, name) if compiled else function
