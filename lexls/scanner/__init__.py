"""Runs tables over text. Uses the standard library alone, so that it can be exported."""

import os
import sys

if os.environ.get("LEXLS_NO_COMPILE"):  # load this package's sources, not its extension modules
    from importlib.machinery import FileFinder, SourceFileLoader

    sys.path_importer_cache[__path__[0]] = FileFinder(__path__[0], (SourceFileLoader, [".py"]))
