"""Builds the optional C extension. Everything else is in pyproject.toml."""

import os
from glob import glob

from setuptools import Extension, find_packages, setup


def extensions() -> list[Extension]:
    if os.environ.get("LEXLS_NO_COMPILE"):
        return []
    is_ours_to_tune = os.name == "posix" and "-O" not in os.environ.get("CFLAGS", "")
    extension = Extension(
        "lexls.native.extension",
        ["lexls/native/extension.c"],
        depends=sorted(glob("lexls/**/*.[ch]", recursive=True)),
        extra_compile_args=["-O2", "-g0"] if is_ours_to_tune else [],
        optional=True,  # with no C compiler, the Python runtime is used
    )
    return [extension]


setup(packages=[*find_packages(include=["lexls*"]), "lexls.grammars"], ext_modules=extensions())
