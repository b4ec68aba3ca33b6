"""Finds the calls that may look a word up, for which it is worth searching the project."""

from collections.abc import Iterator

from lexls.dialects.host import code
from lexls.dialects.hosts import Host
from lexls.dialects.languages import Languages, too_complex_at
from lexls.dialects.lowering.captures import without_captures
from lexls.dialects.syntax.lexer_file import LexerFile

_ANY_WORDS = ("quiz", "QUIZ")


def word_actions(
    file: LexerFile, actions: list[code.Node], languages: Languages
) -> list[code.Node]:
    """Those of the rules that match any word, but no blanks."""
    found = []
    for clause, action in zip(file.clauses, actions, strict=False):  # entry code may follow
        with too_complex_at(clause.location):
            lexemes = languages.of(languages.expand(without_captures(clause.pattern)))
        if any(word in lexemes for word in _ANY_WORDS) and ord(" ") not in lexemes.characters:
            found.append(action)
    return found


def with_helpers(actions: list[code.Node], program: code.Program) -> list[code.Node]:
    roots, left = list(dict.fromkeys(actions)), dict(program.functions)
    for root in roots:
        roots += [f for node in root.walk() for f in left.pop(code.name_of(node) or "", ())]
    return roots


def look_ups_in(root: code.Node, host: Host) -> Iterator[code.Node]:
    """What is called and what it is given, unless the result only goes into the token's value."""
    idle: set[code.Node] = set()
    for node in root.walk():
        match node:
            case code.Block(items):
                idle.update(items[:-1] if host.is_functional else items)
            case code.Assign(code.Member() | code.Unary() | code.Name("yylval"), value):
                idle.update(value.walk())
            case code.Call(function, [_, *_]) if node not in idle:
                yield function
                yield getattr(function, "base", function)
                yield from node.arguments
            case code.Index(base):
                yield base
