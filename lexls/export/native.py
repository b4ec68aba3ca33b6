"""Writes any spec as one native spec, with its imports and overrides worked in."""

import os

from lexls import registry
from lexls.spec.model import INITIAL, Spec
from lexls.spec.native.pattern_writer import quote
from lexls.spec.native.writer import write_spec


def native_spec(spec: Spec, folder: str) -> str:
    """`folder` is where it will be saved. A path into lexls' own files would not last."""
    names = {os.path.abspath(path): name for name, path in registry.known().items()}
    lines = write_spec(spec, folder).split("\n")
    for state_name, state in spec.states.items():
        path = state.embeds and state.embeds.states[INITIAL].location.source.path
        name = path and names.get(os.path.abspath(path))
        if name and not os.path.isfile(os.path.join(folder, name)):
            start = f"%embed {state_name} "
            lines = [start + quote(name) if line.startswith(start) else line for line in lines]
    return "\n".join(lines)
