"""What is known of each installed and bundled grammar."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lexls import registry
from lexls.errors import SpecError
from lexls.highlight import bundled
from lexls.highlight.installed import load_installed
from lexls.highlight.lexer import SpecLexer
from lexls.record import Record, read_record


class Known(NamedTuple):
    name: str
    aliases: Sequence[str]  # in Pygments
    filenames: Sequence[str]  # that Pygments gives it
    source: str


def known_grammars() -> Iterator[Known]:
    installed = registry.installed()
    for name, path in sorted(installed.items()):
        try:
            load_installed(path)
            record = read_record(path)
        except ValueError as error:
            yield Known(name, [], [], f"installed, but broken: {error}")
        else:
            source = f"installed from {record.origin}{_what_became_of(record)}"
            yield Known(name, record.aliases, record.filenames, source)
    lexers = {lexer.spec: lexer for lexer in vars(bundled).values() if hasattr(lexer, "spec")}
    for name, path in registry.bundled().items():
        lexer = lexers.get(path, SpecLexer)
        source = "bundled; the installed one has its name" if name in installed else "bundled"
        yield Known(name, lexer.aliases, lexer.filenames, source)


def _what_became_of(record: Record) -> str:
    from lexls.compiler.snapshot import take_snapshot

    if not os.path.exists(record.origin):
        return " (no longer there)"
    try:
        is_same = take_snapshot(record.origin, record.encoding).has_digest(record.snapshot)
    except SpecError:
        is_same = False
    return "" if is_same else " (changed since)"
