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
    """Pygments' own lexer, or a user's, keeps the language's name and its file names."""
    alias = f"lexls-{name}"
    aliases = [] if alias in _INSTALLED else [alias]
    return make_class(alias, aliases, [], spec=bundled_path(name), __module__=__name__)


MylangLexer = _own("mylang", "*.my", "*.mylang")
LexlsLexer = _own("lexls", "*.lexls")
LexlsAntlrLexer = _beside_another("antlr")
LexlsCLexer = _beside_another("c")
LexlsFlexLexer = _beside_another("flex")
LexlsHtmlLexer = _beside_another("html")
LexlsJavascriptLexer = _beside_another("javascript")
LexlsJflexLexer = _beside_another("jflex")
LexlsJsonLexer = _beside_another("json")
LexlsLuaLexer = _beside_another("lua")
LexlsMarkdownLexer = _beside_another("markdown")
LexlsOcamllexLexer = _beside_another("ocamllex")
LexlsPythonLexer = _beside_another("python")
LexlsRustLexer = _beside_another("rust")
LexlsShellLexer = _beside_another("shell")
LexlsSqlLexer = _beside_another("sql")
