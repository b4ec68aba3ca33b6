"""The Pygments lexers of installed grammars. A broken one fails only when it is asked for."""

import os
from functools import partial
from typing import TYPE_CHECKING, Any

from pygments.util import ClassNotFound

from lexls import firstlines, registry
from lexls.highlight.lexer import SpecLexer, make_class
from lexls.record import read_record

if TYPE_CHECKING:
    from lexls.machine.tables import Tables


def plugin_class(name: str, plugin_file: str) -> type[SpecLexer]:
    """The modules that `lexls install` has written call this, so it can never move or change."""
    path = registry.installed_path(name, os.path.dirname(os.path.abspath(plugin_file)))
    try:
        _, aliases, filenames, *_ = read_record(path)
    except ValueError:
        aliases, filenames = [name] if os.path.exists(path) else [], []
    lexer = make_class(name, aliases, filenames, _InstalledLexer, spec=path)
    lexer.recipe = plugin_class, (name, plugin_file)
    # Between lexers for one file name, a tie goes to the class whose name sorts last.
    lexer.__name__ = f"lexls_{lexer.__name__}"
    # Set here, because the metaclass would raise a negative rating to zero.
    lexer.analyse_text = staticmethod(partial(_rating_of_text, path))  # type: ignore[method-assign]
    return lexer


def load_installed(path: str) -> "Tables":
    """Raises ValueError, with words that can follow the grammar's name."""
    from lexls.errors import SpecError
    from lexls.highlight.reloading import current_tables

    read_record(path)
    try:
        return current_tables(path)
    except SpecError as error:
        first_line = str(error).partition("\n")[0]
        raise ValueError(f"its stored files do not compile ({first_line})") from None


def _rating(path: str) -> float:
    """A broken grammar leaves a file name that it shares to the other lexers."""
    try:
        load_installed(path)
    except Exception:  # Pygments asks while it looks for other languages
        return -1.0
    return 1.0


def _rating_of_text(path: str, text: str) -> float:
    try:
        return float(firstlines.claims(load_installed(path).first_lines, text))
    except Exception:
        return -1.0


class _Priority:
    def __get__(self, instance: object, owner: type[SpecLexer]) -> float:
        return _rating(owner.spec)


class _InstalledLexer(SpecLexer):
    priority = _Priority()

    def __init__(self, **options: Any) -> None:
        from lexls.highlight.reloading import warn_mkdocs

        super().__init__(**options)
        try:
            self._own_tables = load_installed(self.spec)
        except ValueError as error:
            message = f"the grammar {self.name} is broken: {error}; run lexls install again"
            warn_mkdocs(message)
            raise ClassNotFound(message) from None

    def tables(self) -> "Tables":
        return self._own_tables
