"""Builds the optional compiled kernel. Everything else is in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

CHECKED = bool(os.environ.get("LEXLS_CHECK_BOUNDS"))


def extensions() -> list[Extension]:
    """One for each module that has a .pxd beside it."""
    if os.environ.get("LEXLS_NO_COMPILE"):
        return []
    modules = [path.with_suffix("") for path in sorted(Path("lexls").rglob("*.pxd"))]
    built = cythonize(
        [Extension(".".join(module.parts), [f"{module.as_posix()}.py"]) for module in modules],
        build_dir="build/cython",
        compiler_directives={
            "language_level": 3,
            "annotation_typing": False,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
        },
    )
    for extension in built:
        extension.optional = True  # with no C compiler, the same files run as plain Python
        if os.name == "posix" and "-O" not in os.environ.get("CFLAGS", ""):
            extension.extra_compile_args = ["-O3", "-funroll-loops", "-falign-loops=32"]
    return built


setup(packages=[*find_packages(include=["lexls*"]), "lexls.grammars"], ext_modules=extensions())
