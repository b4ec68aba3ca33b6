"""Finds the token's name in the value that an action returns."""

import re
from collections.abc import Mapping, Sequence

from lexls.dialects import words
from lexls.dialects.host import code
from lexls.dialects.host.code import Char
from lexls.dialects.host.word_tables import WordTable
from lexls.dialects.lowering.values import Built, Piece, Row, Symbol, Unknown, Value
from lexls.dialects.words import mentions, words_in

OWN_CHARACTER = "'{text}'"
_WRAPPERS = ("", "Some", "Ok")
_MAKER = re.compile(rf"(?:{words.either(words.MAKES)})_?([A-Z][A-Z0-9_]+)|make_(\w+)")
_CONSTANT = re.compile(rf"_*[A-Z]|[a-z]{{1,4}}_?[A-Z]{{2}}|(?:{words.either(words.TOKEN_PREFIX)})_")
_NO_TOKEN = ("NULL", "YY_NULL", "YY_NULLPTR", "None")


def looks_constant(symbol: Symbol) -> bool:
    return symbol.value is not None or symbol.is_token or _CONSTANT.match(symbol.name) is not None


def token_codes(program: code.Program, tables: Mapping[str, WordTable]) -> set[str]:
    """The constants that a table gives for a word, or that a helper gives on finding one."""
    listed = [node for table in tables.values() for node in table.values() if node]
    listed += [d.value for d in program.variables.values() if isinstance(d.value, code.Items)]
    bodies = (function.body for overloads in program.functions.values() for function in overloads)
    returned = (code.name_of(value) for body in bodies for value in code.returned_by(body))
    names = [code.name_of(part) for node in listed for part in node.walk()]
    names += [name for name in returned if not mentions(name, words.NOTHING_FOUND)]
    return program.tokens | {name for name in names if name and looks_constant(Symbol(name))}


def token_name(value: Value) -> str | None:
    match value:
        case Symbol(name):
            return None if name in _NO_TOKEN else name
        case Char():
            return f"'{chr(value)}'" if value else None
        case bool():
            return None
        case int():
            return str(value) if value > 0 else None
        case str():
            return value if value.isidentifier() else None
        case Piece(is_character=True):
            return OWN_CHARACTER
        case Built(name, items):
            return _first_name(items) if name in _WRAPPERS else name
        case Row(inner):
            return token_name(inner)
        case Unknown():
            return value.name
    return None


def name_made_by(callee: str, arguments: Sequence[Value], is_class: bool) -> str | None:
    """The name of the token that a call outside the file makes, if it makes one."""
    if (maker := _MAKER.fullmatch(callee)) and not mentions(maker[2], words.ANY_TOKEN, words.TUPLE):
        return maker[1] or maker[2]
    if name := _first_name(arguments):
        return name
    first = arguments[0] if arguments else None
    if is_class and type(first) is int:
        return str(first)
    if isinstance(first, str) and first.isidentifier() and mentions(callee, words.ANY_TOKEN):
        return first
    is_specific = is_class and any(not mentions(word, words.ANY_TOKEN) for word in words_in(callee))
    return callee if is_specific else None


def _first_name(values: Sequence[Value]) -> str | None:
    constants = [x for x in values if isinstance(x, Symbol) and looks_constant(x)]
    made = [x for x in values if isinstance(x, Unknown | Built | Row | Char | Piece)]
    return next(filter(None, map(token_name, constants + made)), None)
