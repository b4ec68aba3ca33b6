"""One lexer spec gives editor colours, live lexical errors and a Pygments lexer."""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lexls.api import Change, Diagnostic, Document, Lexer, Scan, SpecError, Token, compile, load

__version__ = "0.1.0"
__all__ = [
    "Change",
    "Diagnostic",
    "Document",
    "Lexer",
    "Scan",
    "SpecError",
    "Token",
    "compile",
    "load",
]

if os.environ.get("LEXLS_NO_COMPILE"):  # load the sources of the compiled modules instead
    from importlib.machinery import FileFinder, SourceFileLoader

    for _folder in (os.path.join(__path__[0], part) for part in ("scanner", "server")):
        sys.path_importer_cache[_folder] = FileFinder(_folder, (SourceFileLoader, [".py"]))


def __getattr__(name: str) -> object:
    # Pygments imports this package to look up any language, so the engine loads on first use.
    if name not in __all__:
        raise AttributeError(f"module 'lexls' has no attribute {name!r}")
    from lexls import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
