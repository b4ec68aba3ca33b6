"""Installs grammars in this Python environment, and removes them."""

import os
import site
import sys
import sysconfig
from contextlib import suppress
from typing import NamedTuple

from lexls import registry
from lexls.compiler.cache import forget, tables_for
from lexls.compiler.snapshot import Snapshot
from lexls.compiler.sources import Sources
from lexls.highlight.claims import (
    Claims,
    RefusedError,
    Rival,
    built_in_lexers,
    checked_name,
    claim,
    plugin_lexers,
)
from lexls.highlight.distribution import Distribution, locked
from lexls.profile import stated_first_lines
from lexls.record import Record, read_record, record_text


class Installed(NamedTuple):
    claims: Claims
    replaced: bool


def install(snapshot: Snapshot, name: str | None, force: bool) -> Installed:
    """Raises RefusedError, or SpecError, before it has changed anything."""
    spec, origin = snapshot.spec, os.path.realpath(next(iter(snapshot.sources.files)))
    if origin in map(os.path.realpath, registry.installed().values()):
        raise RefusedError("it is installed already; to update it, give the path of its spec")
    name = checked_name(spec.name if name is None else name)
    folder = _target_folder(name)
    distribution = Distribution(name, folder)
    with locked(folder):
        replaced, old = distribution.record.exists(), None
        with suppress(ValueError):
            old = read_record(str(distribution.record))
        if old and old.origin != origin and not force:
            raise RefusedError(
                f"{name} is already installed, from {old.origin}; --force replaces it, and --name"
                " installs this one beside it"
            )
        claims = claim(name, spec.aliases, spec.files, _rivals(name, distribution.module))
        record = Record(*claims[:3], origin, snapshot.sources.encoding, snapshot.digest)
        text = record_text(record, spec.files, stated_first_lines(spec.facts), snapshot.main)
        files = {f"{record.snapshot}/{path}": data for path, data in snapshot.files.items()}
        _compile_as_stored(distribution, text, files)
        try:
            distribution.write(files, text.encode(), [r.snapshot for r in (record, old) if r])
        except OSError:
            if not replaced:
                with suppress(OSError):
                    distribution.remove()
            raise
    if name in registry.bundled():
        claims.notes.append(f"the name {name} now stands for this grammar, not the bundled one")
    return Installed(claims, replaced)


def uninstall(name: str) -> None:
    name = name.lower()
    folders = registry.site_folders() if registry.is_name(name) else []
    folder = next((f for f in folders if Distribution(name, f).has_files()), None)
    if folder is None:
        if name in registry.bundled():
            raise RefusedError("it is bundled with lexls, so it cannot be uninstalled")
        names = ", ".join(registry.installed())
        others = f"; the installed ones are {names}" if names else ""
        raise RefusedError(f"no grammar of this name is installed{others}")
    distribution = Distribution(name, folder)
    with locked(folder):
        forget(str(distribution.record))
        distribution.remove()


def _target_folder(name: str) -> str:
    """The environment's packages or, like pip, the user's if those cannot be written."""
    own = sysconfig.get_path("purelib")
    holding = [f for f in registry.site_folders() if Distribution(name, f).has_files()]
    is_virtual = sys.prefix != sys.base_prefix  # then its own packages hide all others
    for folder in [own, *holding] if is_virtual else [*holding, own]:
        if os.access(folder, os.W_OK):
            return folder
    if not site.ENABLE_USER_SITE:
        raise RefusedError(
            f"cannot write to {own}; pygmentize -l lexls-custom -O spec=PATH needs no installation"
        )
    os.makedirs(site.getusersitepackages(), exist_ok=True)
    return site.getusersitepackages()


def _rivals(name: str, own_module: str) -> list[Rival]:
    """Every lexer but the one being replaced, and a bundled one that will step aside."""
    rivals = built_in_lexers()
    for module, rival in plugin_lexers():
        is_namesake = name in rival.aliases and name in registry.bundled()
        if module != own_module and not (module == "lexls.highlight.bundled" and is_namesake):
            rivals.append(rival)
    return rivals


def _compile_as_stored(distribution: Distribution, record: str, files: dict[str, bytes]) -> None:
    """Proves that the copy works, and leaves its tables in the cache for the first use."""
    texts = {os.path.abspath(distribution.folder / p): data.decode() for p, data in files.items()}
    path = os.path.abspath(distribution.record)
    tables_for(path, Sources({**texts, path: record}))
