"""Reads the cases in conformance/. docs/machine.md gives their format."""

import json
from functools import cached_property
from typing import NamedTuple

from lexls.compiler.pipeline import compile_spec
from tests.machine.random_specs import read_files
from tests.support import ROOT


class Expected(NamedTuple):
    edit: list | None  # that leads to this text from the one before
    text: str
    tokens: list  # with the fields of the API's records
    diagnostics: list


class Case:
    def __init__(self, group, fields):
        self.name = f"{group}: {fields['name']}"
        self.files = {name: "\n".join(lines) for name, lines in fields["specs"].items()}
        self.stages = [_expected(None, fields["text"], fields)]
        for edit in fields.get("edits", ()):
            (start, end, new), text = edit["replace"], self.stages[-1].text
            self.stages.append(_expected(edit["replace"], text[:start] + new + text[end:], edit))

    @cached_property
    def spec(self):
        return read_files(self.files)

    @cached_property
    def tables(self):
        return compile_spec(self.spec)


def _expected(edit, text, fields):
    tokens, start = [], 0
    for token in fields["tokens"]:
        tokens.append((start, start := start + len(token[0]), *token))
    return Expected(edit, text, tokens, list(map(tuple, fields["diagnostics"])))


CASES = [
    Case(path.stem, fields)
    for path in sorted((ROOT / "conformance").glob("*.json"))
    for fields in json.loads(path.read_text("utf-8"))
]
