"""Finds a grammar by name: one that `lexls install` stored in this environment, or a bundled one.

Pygments imports this to look up any file name, so it reads folders and nothing else.
"""

import os
import re
import site
import sys
import zlib

SUFFIX = ".lexls"
NAME_RULE = "a name is at most 64 letters, digits and _ + # . -, and starts with a letter or digit"
_PACKAGE_PREFIX = "lexls_grammar_"
# In an import, these names always mean the bundled grammar. The list never grows: a user may have
# installed a grammar under any other name before we bundled one.
_RESERVED_IN_IMPORTS = ("c", "json", "lexls", "lua", "mylang", "python", "rust", "sql")


def is_name(name: str) -> bool:
    """Whether it can be a `%name`, a file's name and a Pygments alias."""
    return re.fullmatch(r"\w[\w+#.-]{0,63}", name) is not None and len(name.encode()) <= 192


def bundled_folder() -> str:
    """Inside the package once it is installed; beside it in a checkout."""
    package = os.path.dirname(os.path.abspath(__file__))
    inside = os.path.join(package, "grammars")
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(package), "grammars")


def bundled_path(name: str) -> str:
    return os.path.join(bundled_folder(), name + SUFFIX)


def bundled() -> dict[str, str]:
    """The path of each bundled grammar, by name."""
    return _specs_in(bundled_folder())


def installed() -> dict[str, str]:
    """The path of each installed grammar, by name. Installing it again keeps that path."""
    found: dict[str, str] = {}
    for folder in site_folders():
        for package in _entries(folder):
            if package.startswith(_PACKAGE_PREFIX):
                for name, path in _specs_in(os.path.join(folder, package)).items():
                    if package == package_name(name):
                        found.setdefault(name, path)
    return found


def known() -> dict[str, str]:
    """The path of each grammar that a name alone can stand for. Installed ones come first."""
    found = installed()
    return found | {name: path for name, path in bundled().items() if name not in found}


def importable() -> dict[str, str]:
    """As `known`, for the imports of a spec that is not bundled."""
    return known() | {name: bundled_path(name) for name in _RESERVED_IN_IMPORTS}


def always_imports_bundled(name: str, folder: str) -> bool:
    """Whether a lower-case name, in an import in that folder, means the bundled grammar."""
    is_among_bundled = os.path.realpath(folder) == os.path.realpath(bundled_folder())
    return name in (bundled() if is_among_bundled else _RESERVED_IN_IMPORTS)


def locate(spec: str, folder: str = "") -> str | None:
    """The path that a path or a name stands for. A file in `folder` comes before a name."""
    path = os.path.join(folder, spec)
    if os.path.exists(path) and not os.path.isdir(path):
        return path
    return known().get(spec.lower())


def holds(path: str) -> bool:
    """Whether a file is part of a bundled or an installed grammar."""
    real = os.path.realpath(path)
    return os.sep + _PACKAGE_PREFIX in real or os.path.dirname(real) == os.path.realpath(
        bundled_folder()
    )


def site_folders() -> list[str]:
    """Where this environment keeps packages, in the order in which Python looks."""
    user = [site.getusersitepackages()] if site.ENABLE_USER_SITE else []
    folders = [*user, *site.getsitepackages()]
    return sorted(folders, key=lambda f: sys.path.index(f) if f in sys.path else len(sys.path))


def installed_path(name: str, site_folder: str) -> str:
    """Where the grammar with this lower-case name is, or would be."""
    return os.path.join(site_folder, package_name(name), name + SUFFIX)


def package_name(name: str) -> str:
    """Stored on users' machines, so it can never change."""
    return _PACKAGE_PREFIX + identifier(name)


def identifier(name: str) -> str:
    """A lower-case name as part of a package's name: `c++` and `c#` must not come out the same."""
    letters = re.sub("[^a-z0-9]", "", name)
    if letters == name:
        return name
    return f"{letters}_{zlib.crc32(name.encode('utf-8', 'surrogatepass')):08x}".lstrip("_")


def _specs_in(folder: str) -> dict[str, str]:
    names = (name for name in _entries(folder) if name.endswith(SUFFIX))
    return {name.removesuffix(SUFFIX): os.path.join(folder, name) for name in names}


def _entries(folder: str) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except (OSError, ValueError):
        return []
