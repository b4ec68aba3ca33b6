"""The Sphinx extension: `extensions = ["lexls.sphinx"]` and `lexls_specs = ["kelp.lexls"]`."""

from __future__ import annotations

import os
from contextlib import suppress
from hashlib import blake2b
from typing import TYPE_CHECKING

from sphinx.util import logging

import lexls
from lexls import registry
from lexls.compiler.cache import tables_for
from lexls.compiler.sources import Sources
from lexls.errors import SpecError
from lexls.highlight.elisions import ElidingLexer
from lexls.highlight.lexer import class_for_tables

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.config import Config
    from sphinx.util.typing import ExtensionMetadata

__all__ = ["setup"]
_logger = logging.getLogger(__name__)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_config_value("lexls_specs", [], "", types=frozenset({list, tuple}))
    app.add_config_value("lexls_ellipses", ["...", "…"], "html", types=frozenset({list, tuple}))
    # Sphinx keeps such values with each folder of pages, and writes them all again on a change.
    app.add_config_value("lexls_specs_digest", "", "html")
    app.connect("config-inited", _add_lexers)
    return {"version": lexls.__version__, "parallel_read_safe": True, "parallel_write_safe": True}


def _add_lexers(app: Sphinx, config: Config) -> None:
    digest = blake2b(lexls.__version__.encode(), digest_size=16)
    ellipses = _texts(app, "lexls_ellipses")
    owners: dict[str, str] = {}
    for spec in dict.fromkeys(_texts(app, "lexls_specs")):
        sources = Sources()
        try:
            tables = tables_for(_locate(spec, os.fspath(app.confdir)), sources)
        except SpecError as error:
            _fail(app, str(error))
            continue
        digest.update(ascii([tables.name, *(s.text for s in sources.files.values())]).encode())
        lexer = class_for_tables(tables, ElidingLexer, ellipses=ellipses)
        for alias in dict.fromkeys([*lexer.aliases, tables.name, *tables.aliases]):
            if owners.setdefault(alias, spec) != spec:
                _fail(app, f"lexls_specs: {owners[alias]} and {spec} both have the name {alias}")
            else:
                app.add_lexer(alias, lexer)
    for name, path in registry.installed().items():  # pages can use these without listing them
        with suppress(OSError):
            digest.update(ascii([name, os.stat(path).st_mtime_ns]).encode())
    config["lexls_specs_digest"] = digest.hexdigest()


def _locate(spec: str, folder: str) -> str:
    return registry.locate(spec, folder) or os.path.normpath(os.path.join(folder, spec))


def _texts(app: Sphinx, setting: str) -> list[str]:
    """A list of strings or paths. One alone is taken too, though Sphinx warns of it."""
    value = app.config[setting]
    items = value if isinstance(value, list | tuple) else [value]
    if all(isinstance(item, str | os.PathLike) for item in items):
        return [os.fspath(item) for item in items]
    _fail(app, f"{setting} must be a list of strings")
    return []


def _fail(app: Sphinx, message: str) -> None:
    """Sphinx would show a traceback for an exception."""
    _logger.error(message)
    app.statuscode = 1
