"""Compiled tables on disk, found by the spec's content. Any fault here only costs a compile."""

import os
import sys
import zlib
from contextlib import suppress
from functools import cache
from importlib.util import find_spec

import lexls
from lexls import registry, textfiles
from lexls.compiler.cache_entry import CacheEntry
from lexls.compiler.sources import Sources
from lexls.errors import Source
from lexls.machine import tablefile
from lexls.machine.tables import Tables

_ENTRIES = 200
_LARGEST_ENTRY = 200_000_000
_COMPILER_PARTS = ("automata", "compiler", "dialects", "machine", "spec")


def tables_for(spec: str, sources: Sources | None = None) -> Tables:
    """The tables for a path or a grammar's name. `sources` learns which files they depend on."""
    sources = sources or Sources()
    return _tables(sources.main(spec), sources)


def tables_for_text(text: str) -> Tables:
    sources = Sources()
    return _tables(sources.from_text(text), sources)


def cache_folder() -> str:
    if chosen := os.environ.get("LEXLS_CACHE_DIR"):
        return chosen
    # Where platformdirs would put it. Importing that would add a third to the time of a start.
    if sys.platform == "win32":
        return os.path.join(
            os.environ.get("LOCALAPPDATA") or os.path.expanduser("~"), "lexls", "Cache"
        )
    usual = os.path.expanduser("~/Library/Caches" if sys.platform == "darwin" else "~/.cache")
    return os.path.join(os.environ.get("XDG_CACHE_HOME", "").strip() or usual, "lexls")


def forget(spec_path: str) -> None:
    """Delete the tables of every version of a spec."""
    with suppress(OSError):
        for entry in os.scandir(cache_folder()):
            if entry.name.startswith(_prefix(spec_path)):
                os.unlink(entry.path)


def _prefix(spec_path: str) -> str:
    return _checksum(os.path.abspath(spec_path)) + "-"


def _tables(source: Source, sources: Sources) -> Tables:
    # The name only has to be likely to differ. The entry holds all that it was made from.
    key = [_compiler_version(), os.path.abspath(source.path), source.text]
    name = f"{_prefix(source.path)}{_checksum(''.join(key))}.tables"
    path = os.path.join(cache_folder(), name)
    with suppress(textfiles.UnreadableError, ValueError):
        entry = CacheEntry.from_bytes(textfiles.read_bytes(path, _LARGEST_ENTRY))
        if entry.key == key and sources.are_as(entry.imports, entry.missing, entry.observations):
            return tablefile.decode(entry.tables, entry.paths)

    from lexls.compiler.loader import read_spec  # a warm start never imports the compiler
    from lexls.compiler.pipeline import compile_spec

    missing_before = set(sources.missing)
    tables = compile_spec(read_spec(source, sources))
    imports = [each for each in sources.readings() if each.path != key[1]]
    missing = sorted(sources.missing - missing_before)
    seen = sources.observations()
    entry = CacheEntry(key, imports, missing, seen, tables.paths, tablefile.encode(tables))
    with suppress(OSError):
        _store(path, entry.to_bytes())
    return tables


def _store(path: str, data: bytes) -> None:
    folder = os.path.dirname(path)
    os.makedirs(folder, mode=0o700, exist_ok=True)
    textfiles.write_atomically(path, data)
    entries = [entry for entry in os.scandir(folder) if ".tables" in entry.name]
    if len(entries) > _ENTRIES:
        for entry in sorted(entries, key=lambda entry: entry.stat().st_mtime)[: -_ENTRIES // 2]:
            os.unlink(entry.path)


def _checksum(text: str) -> str:
    return f"{zlib.crc32(text.encode('utf-8', 'surrogatepass')):08x}"


@cache
def _compiler_version() -> str:
    """Changes with the compiler's source, and with the Unicode data that it takes classes from."""
    package = os.path.dirname(os.path.abspath(lexls.__file__))
    stamps = [lexls.__version__, package, sys.version, _regex_stamp()]
    # An installation renews all its files together. In a checkout, any one of them can change.
    is_checkout = os.path.dirname(registry.bundled_folder()) != package
    pending = [
        os.path.join(package, part) for part in (_COMPILER_PARTS if is_checkout else ["machine"])
    ]
    with suppress(OSError):
        while pending:
            for entry in os.scandir(pending.pop()):
                if entry.name.endswith(".py"):
                    stamps.append(_stamp(entry.name, entry.stat()))
                elif is_checkout and "." not in entry.name and entry.name != "__pycache__":
                    pending.append(entry.path)
    return " ".join(sorted(stamps))


def _regex_stamp() -> str:
    """Importing `regex` to ask for its version would take longer than all the rest of a start."""
    found = find_spec("regex")
    with suppress(OSError):
        if found and found.origin:
            entries = os.scandir(os.path.dirname(found.origin))
            return " ".join(sorted(_stamp(e.name, e.stat()) for e in entries if e.is_file()))
    return ""


def _stamp(name: str, status: os.stat_result) -> str:
    return f"{name} {status.st_size} {status.st_mtime_ns}"
