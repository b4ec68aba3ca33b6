"""`pygmentize -l lexls-custom -O spec=PATH`: any spec, with no installation."""

import os
from typing import TYPE_CHECKING, Any

from pygments.util import OptionError

from lexls.highlight.lexer import SpecLexer

if TYPE_CHECKING:
    from lexls.machine.tables import Tables


class CustomLexer(SpecLexer):
    """The lexls lexer for any spec.

    Additional options accepted:

    `spec`
        The path of a spec in any dialect, or the name of a grammar.
    """

    name = "lexls-custom"
    aliases = ("lexls-custom",)

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        # With no spec it fails only when used: help texts and menus make one of every lexer.
        self._own_tables = self._load() if "spec" in options else None

    def tables(self) -> "Tables":
        return self._own_tables or self._load()

    def _load(self) -> "Tables":
        from lexls.errors import SpecError
        from lexls.highlight.reloading import current_tables, warn_mkdocs

        spec = self.options.get("spec")
        try:
            if not spec or not isinstance(spec, str | os.PathLike):
                raise SpecError("lexls-custom needs the option spec, as in -O spec=PATH")
            return current_tables(os.fspath(spec))
        except SpecError as error:
            warn_mkdocs(str(error))
            raise OptionError(str(error)) from None  # which pygmentize prints as it is
