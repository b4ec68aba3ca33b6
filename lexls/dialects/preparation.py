"""Checks a file's patterns against the limits, and fits them to text made of characters."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace

from lexls.automata.regex import Capture, Regex
from lexls.dialects.line_breaks import to_end_of_line
from lexls.dialects.lowering.captures import without_captures
from lexls.dialects.syntax.letter_case import heeding_case_outside_ascii
from lexls.dialects.syntax.lexer_file import Clause, LexerFile
from lexls.dialects.syntax.utf8 import Decoder
from lexls.spec.expansion import Expander
from lexls.spec.model import Definition, Spec
from lexls.spec.names import reachable
from lexls.spec.patterns import Caseless, Reference


def prepare_patterns(file: LexerFile, name: str) -> Spec:
    """Rewrites the patterns of `file`, and gives a spec that has its definitions but no rules."""
    expander, written = Expander(), Spec(name, (), file.states, file.definitions)
    for clause in file.clauses:
        for pattern in filter(None, (clause.pattern, clause.context)):
            expander.expand(pattern, written, clause.location)
    for unused in _drop_unused_definitions(file):
        file.note_unused(unused.location)
    if any(isinstance(n, Capture) for d in file.definitions.values() for n in d.pattern.walk()):
        file.clauses = [_with_names_in_sight(clause, file) for clause in file.clauses]
    if file.host.matches_bytes:
        _rewrite(file, Decoder(file.definitions).decode)
        _drop_unused_definitions(file)
    if file.host.matches_bytes and _ever_ignores_case(file):
        _rewrite(file, heeding_case_outside_ascii)
    _rewrite(file, to_end_of_line)
    for key, definition in file.definitions.items():
        file.definitions[key] = replace(definition, pattern=without_captures(definition.pattern))
    return Spec(name, (), file.states, file.definitions, caseless=file.caseless)


def _rewrite(file: LexerFile, change: Callable[[Regex], Regex]) -> None:
    file.clauses = [
        replace(
            clause,
            pattern=change(clause.pattern),
            context=clause.context and change(clause.context),
        )
        for clause in file.clauses
    ]
    file.definitions = {
        name: replace(definition, pattern=change(definition.pattern))
        for name, definition in file.definitions.items()
    }


def _with_names_in_sight(clause: Clause, file: LexerFile) -> Clause:
    """An `as` inside a definition names text for the actions too, so that is written out."""
    mentioned = set(re.findall(r"[\w']+", clause.code.text if clause.code else ""))

    def written_out(node: Regex) -> Regex:
        if not isinstance(node, Reference):
            return node.map(written_out)
        body = written_out(file.definitions[node.name].pattern)
        names = (part.name for part in body.walk() if isinstance(part, Capture))
        return node if mentioned.isdisjoint(names) else body

    return replace(clause, pattern=written_out(clause.pattern))


def _ever_ignores_case(file: LexerFile) -> bool:
    return file.caseless or any(isinstance(node, Caseless) for node in _used_nodes(file))


def _drop_unused_definitions(file: LexerFile) -> list[Definition]:
    used = {node.name for node in _used_nodes(file) if isinstance(node, Reference)}
    return [file.definitions.pop(name) for name in list(file.definitions) if name not in used]


def _used_nodes(file: LexerFile) -> Iterable[Regex]:
    outline = Spec("", (), file.states, file.definitions)
    patterns = [p for clause in file.clauses for p in (clause.pattern, clause.context) if p]
    return reachable(outline, patterns)
