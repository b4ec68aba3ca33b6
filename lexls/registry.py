"""Finds a grammar by name."""

import os

SUFFIX = ".lexls"


def bundled_folder() -> str:
    """Inside the package once it is installed; beside it in a checkout."""
    package = os.path.dirname(os.path.abspath(__file__))
    inside = os.path.join(package, "grammars")
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(package), "grammars")


def bundled_path(name: str) -> str:
    return os.path.join(bundled_folder(), name + SUFFIX)


def bundled() -> dict[str, str]:
    """The path of each bundled grammar, by name."""
    folder = bundled_folder()
    names = sorted(name for name in os.listdir(folder) if name.endswith(SUFFIX))
    return {name.removesuffix(SUFFIX): os.path.join(folder, name) for name in names}


def known() -> dict[str, str]:
    """The path of each grammar that a name alone can stand for."""
    return bundled()


def locate(spec: str, folder: str = "") -> str | None:
    """The path that a path or a name stands for. A file in `folder` comes before a name."""
    path = os.path.join(folder, spec)
    if os.path.exists(path) and not os.path.isdir(path):
        return path
    return known().get(spec.lower())
