"""The entry points for the bundled grammars. Nothing is read or compiled to make them."""

from lexls.highlight.lexer import SpecLexer, make_class
from lexls.registry import bundled_path, installed

_INSTALLED = installed()


def _own(name: str, *filenames: str) -> type[SpecLexer]:
    """Plugins come in no fixed order, so this one steps aside for an installed namesake."""
    if name in _INSTALLED:
        return _beside_another(name)
    return make_class(name, [name], list(filenames), spec=bundled_path(name), __module__=__name__)


def _beside_another(name: str) -> type[SpecLexer]:
    """The other lexer keeps the language's name and its file names."""
    return make_class(
        f"lexls-{name}", [f"lexls-{name}"], [], spec=bundled_path(name), __module__=__name__
    )


MylangLexer = _own("mylang", "*.my", "*.mylang")
LexlsLexer = _own("lexls", "*.lexls")
LexlsCLexer = _beside_another("c")
LexlsJsonLexer = _beside_another("json")
LexlsLuaLexer = _beside_another("lua")
LexlsPythonLexer = _beside_another("python")
LexlsRustLexer = _beside_another("rust")
LexlsSqlLexer = _beside_another("sql")
