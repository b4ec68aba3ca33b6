"""Checks a file's patterns against the limits, and fits them to text made of characters."""

from collections.abc import Callable
from dataclasses import replace

from lexls.automata.regex import Regex
from lexls.dialects.line_breaks import to_end_of_line
from lexls.dialects.lowering.captures import without_captures
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.dialects.syntax.utf8 import Decoder
from lexls.spec.expansion import Expander
from lexls.spec.model import Definition, Spec
from lexls.spec.names import reachable
from lexls.spec.patterns import Reference


def prepare_patterns(file: LexerFile, name: str) -> Spec:
    """Rewrites the patterns of `file`, and gives a spec that has its definitions but no rules."""
    expander, written = Expander(), Spec(name, (), file.states, file.definitions)
    for clause in file.clauses:
        for pattern in filter(None, (clause.pattern, clause.context)):
            expander.expand(pattern, written, clause.location)
    for unused in _drop_unused_definitions(file):
        file.note_unused(unused.location)
    if file.language != "java":
        _rewrite(file, Decoder(file.definitions).decode)
        _drop_unused_definitions(file)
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


def _drop_unused_definitions(file: LexerFile) -> list[Definition]:
    outline = Spec("", (), file.states, file.definitions)
    patterns = [p for clause in file.clauses for p in (clause.pattern, clause.context) if p]
    used = {node.name for node in reachable(outline, patterns) if isinstance(node, Reference)}
    return [file.definitions.pop(name) for name in list(file.definitions) if name not in used]
