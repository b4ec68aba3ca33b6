"""Lexers that follow their spec, for programs that keep running, such as `mkdocs serve`."""

import os
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lexls.compiler.sources import Sources
    from lexls.machine.tables import Tables

_loaded: dict[tuple[str, str], tuple["Tables", "Sources"]] = {}


def current_tables(spec: str) -> "Tables":
    """As `tables_for`, but quick enough to call for each code block. Raises SpecError."""
    from lexls.compiler.cache import tables_for
    from lexls.compiler.sources import Sources

    key = (os.path.abspath(spec), spec)
    if key not in _loaded or not _is_unchanged(_loaded[key][1]):
        sources = Sources()
        _loaded[key] = tables_for(spec, sources), sources
    return _loaded[key][0]


def warn_mkdocs(message: str) -> None:
    """Its highlighters swallow a lexer's error and show plain text, even under `--strict`."""
    if "mkdocs" in sys.modules:
        import logging

        logging.getLogger("mkdocs.lexls").warning(message)


def _is_unchanged(old: "Sources") -> bool:
    from lexls.compiler.sources import Sources

    return Sources().are_as(old.readings(), old.missing, old.observations())
