"""Reads flex, JLex, JFlex and ocamllex files as specs. Their actions are read, never run.

`syntax` splits a file into patterns and host code, `host` parses that code into one small tree,
`lowering` works out what each action does, and `colours` guesses the roles. They are imported
only when a file needs them.
"""

from collections.abc import Callable

from lexls.dialects.detection import detect
from lexls.errors import Location, Source
from lexls.spec.model import Hints, Spec

__all__ = ["detect", "read"]


def read(
    dialect: str, source: Source, hints: Hints, include: Callable[[str, Location], Source]
) -> Spec:
    """The spec in `source`, of a dialect that `detect` named. Raises SpecError."""
    from lexls.dialects.translation import translate

    return translate(dialect, source, hints, include)
