"""`pygmentize -l lexls-custom -O spec=PATH`: any spec, with no installation."""

from typing import Any

from pygments.util import OptionError

from lexls.highlight.lexer import SpecLexer


class CustomLexer(SpecLexer):
    """The lexls lexer for the spec that the `spec` option names."""

    name = "lexls-custom"
    aliases = ("lexls-custom",)

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)

    def tables(self):  # type: ignore[no-untyped-def]
        from lexls.compiler.cache import tables_for

        if not isinstance(self.options.get("spec"), str):
            raise OptionError("lexls-custom needs a spec: -O spec=PATH")
        return tables_for(self.options["spec"])
