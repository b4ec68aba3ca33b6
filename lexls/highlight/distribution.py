"""An installed grammar's files among the environment's packages.

    lexls_grammar_kelp/kelp.lexls           the record: the grammar is installed while it is there
    lexls_grammar_kelp/DIGEST/0/kelp.lexls  a snapshot of the sources
    lexls_grammar_kelp_plugin.py            makes the lexer class, and never raises
    lexls_grammar_kelp-0+local.dist-info/   the entry point, and what `pip uninstall` needs

Each step is one rename, and nothing is named before it is whole or after it is gone. So Pygments
works at every moment, and a process that is killed leaves the old grammar or the new one.
"""

import csv
import io
import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from lexls import registry
from lexls.textfiles import write_atomically

_VERSION = "0+local"  # no package index can have such a version, should `pip freeze` list it
_PLUGIN = '''"""A Pygments plugin written by `lexls install`. `lexls uninstall` removes it."""

try:
    from lexls.highlight.installed import plugin_class

    Lexer = plugin_class({name!a}, __file__)
except Exception:  # lexls is gone, and Pygments must go on working for other languages
    import pygments.lexer

    class Lexer(pygments.lexer.Lexer):
        name = {name!a}
'''


class Distribution:
    def __init__(self, name: str, site_folder: str) -> None:
        self._name, self._site = name, Path(site_folder)
        self._package = registry.package_name(name)
        self.module = f"{self._package}_plugin"
        self.record = Path(registry.installed_path(name, site_folder))
        self.folder = self.record.parent
        self._plugin = self._site / f"{self.module}.py"
        self._info = self._site / f"{self._package}-{_VERSION}.dist-info"
        self._staging = self.folder / "staging"

    def has_files(self) -> bool:
        """Also true of what is left by a process that was killed."""
        return any(map(os.path.lexists, (self.folder, self._plugin, self._info)))

    def write(self, sources: Mapping[str, bytes], record: bytes, keep: Iterable[str]) -> None:
        """`keep` names the snapshots that stay: a reader may be halfway through the last one."""
        for path, data in sources.items():
            _write(self.folder / path, data)
        _write(self._plugin, _PLUGIN.format(name=self._name).encode())
        self._write_info()
        _write(self.record, record)
        _delete(
            path for path in self.folder.iterdir() if path.name not in {self.record.name, *keep}
        )
        _delete(self._site.glob(f"{self._plugin.name}.*.tmp"))
        _delete(self._info.glob("*.tmp"))
        self._write_info()

    def remove(self) -> None:
        _delete([self.record])
        if self._info.exists():
            self.folder.mkdir(exist_ok=True)
            _delete([self._staging])
            self._info.rename(self._staging)
        compiled = self._site / "__pycache__"
        _delete([*self._site.glob(f"{self._plugin.name}*"), *compiled.glob(f"{self.module}.*")])
        with suppress(OSError):
            compiled.rmdir()
        _delete([self.folder])

    def _write_info(self) -> None:
        summary = "A grammar for Pygments, written by lexls install"
        files = {
            "METADATA": f"Metadata-Version: 2.1\nName: {self._package.replace('_', '-')}\n"
            f"Version: {_VERSION}\nSummary: {summary}\n",
            "INSTALLER": "lexls\n",
            "entry_points.txt": f"[pygments.lexers]\n{self._package} = {self.module}:Lexer\n",
        }
        _delete([self._staging])
        stored = {path for path in self.folder.rglob("*") if path.is_file()}
        info = (self._info / name for name in (*files, "RECORD"))
        files["RECORD"] = self._listing({*stored, self.record, self._plugin, *info})
        is_new = not self._info.exists()
        for name, text in files.items():
            _write((self._staging if is_new else self._info) / name, os.fsencode(text))
        if is_new:
            self._staging.rename(self._info)

    def _listing(self, paths: Iterable[Path]) -> str:
        listing = io.StringIO()
        rows = sorted((path.relative_to(self._site).as_posix(), "", "") for path in paths)
        csv.writer(listing).writerows(rows)
        return listing.getvalue()


@contextmanager
def locked(site_folder: str) -> Iterator[None]:
    """One writer at a time. The lock leaves no file, and ends with its process."""
    if sys.platform == "win32":
        descriptor = _open_windows_lock(os.path.join(site_folder, "lexls-install.lock"))
    else:
        import fcntl

        descriptor = os.open(site_folder, os.O_RDONLY)
        with suppress(OSError):  # some network file systems have no locks
            fcntl.flock(descriptor, fcntl.LOCK_EX)
    try:
        yield
    finally:
        os.close(descriptor)


if sys.platform == "win32":

    def _open_windows_lock(path: str) -> int:
        import time

        flags = os.O_CREAT | os.O_EXCL | os.O_TEMPORARY  # deleted when it is closed
        for _ in range(600):
            with suppress(FileExistsError):
                return os.open(path, flags)
            time.sleep(0.1)
        return os.open(path, flags)


def _write(path: Path, data: bytes) -> None:
    with suppress(OSError):
        if path.read_bytes() == data:
            return
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(str(path), data)


def _delete(paths: Iterable[Path]) -> None:
    for path in list(paths):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
