"""The entry points for the bundled grammars. Nothing is read or compiled to make them."""

from lexls.highlight.lexer import SpecLexer, make_class
from lexls.registry import bundled_path


def _own(name: str, *filenames: str) -> type[SpecLexer]:
    return make_class(name, [name], list(filenames), spec=bundled_path(name))


def _beside_builtin(name: str) -> type[SpecLexer]:
    """Pygments keeps its own name and file names for the language."""
    return make_class(f"lexls-{name}", [f"lexls-{name}"], [], spec=bundled_path(name))


MylangLexer = _own("mylang", "*.my", "*.mylang")
LexlsLexer = _own("lexls", "*.lexls")
LexlsCLexer = _beside_builtin("c")
LexlsJsonLexer = _beside_builtin("json")
LexlsLuaLexer = _beside_builtin("lua")
LexlsPythonLexer = _beside_builtin("python")
LexlsRustLexer = _beside_builtin("rust")
LexlsSqlLexer = _beside_builtin("sql")
