"""One lexer spec gives editor colours, live lexical errors and a Pygments lexer."""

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


def __getattr__(name: str) -> object:
    # Pygments imports this package to look up any language, so the engine loads on first use.
    if name not in __all__:
        raise AttributeError(f"module 'lexls' has no attribute {name!r}")
    from lexls import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
