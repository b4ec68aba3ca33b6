"""Writes a spec as a TextMate grammar."""

import json
from typing import Any, NamedTuple

from lexls.compiler.flatten import flatten
from lexls.export.textmate.nesting import nested
from lexls.spec.model import Spec

VERBATIM = "meta.verbatim"  # free text that is no string or comment: its brackets do not count


class Grammar(NamedTuple):
    content: dict[str, Any]
    notes: tuple[str, ...]  # whole lines for the author, as `FILE:LINE: note: ...`

    def as_bytes(self) -> bytes:
        return json.dumps(self.content, indent=2).encode() + b"\n"


def textmate_grammar(spec: Spec, scope_name: str) -> Grammar:
    """The same spec always gives the same grammar. Raises SpecError."""
    content, left_out = nested(flatten(spec), scope_name)
    where = spec.rules[0].location if spec.rules else spec.states["INITIAL"].location
    notes = (f"{where}: note: {state} is too intricate for TextMate" for state in left_out)
    return Grammar(content, tuple(notes))
