"""Matches paths against the globs of `%files`."""

from collections.abc import Collection
from fnmatch import fnmatchcase


def matches_any(path: str, globs: Collection[str]) -> bool:
    """In any letter case."""
    return matches_in_case(path, globs) or matches_in_case(path.lower(), [*map(str.lower, globs)])


def matches_in_case(path: str, globs: Collection[str]) -> bool:
    """A glob with no `/` is for a file's name; one with `/` is for the end of its path."""
    path = "/" + path.replace("\\", "/")
    name = path.rpartition("/")[2]
    return any(
        fnmatchcase(path, "*/" + glob.replace("**/", "*"))
        if "/" in glob
        else fnmatchcase(name, glob)
        for glob in globs
    )
