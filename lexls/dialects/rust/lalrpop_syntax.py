"""Finds the terminals of a LALRPOP grammar: its `match` block, and the literals in its rules."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from lexls import effort
from lexls.dialects.syntax.cursor import Cursor
from lexls.errors import Location, Source, spec_error

_TOKEN = (
    r"""(?P<regex>r(?P<marks>#*+)"(?s:.*?)"(?P=marks))|(?P<quoted>"(?:[^"\\]|\\(?s:.))*+")"""
    r"""|(?P<unclosed>(?:r#*+)?")|(?P<character>'(?:\\.[^'\n]{0,9}|[^\\\n])')"""
    r"|(?P<name>(?:r#)?\w+|`[^`\n]*`)|(?P<sign>=>|[=!]=|~~|!~|->|\S)"
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_COMPARISONS = ("==", "!=", "~~", "!~")


class Token(NamedTuple):
    """Brackets and all between them are one token, whose kind is the opening bracket."""

    kind: str  # or `regex`, `quoted`, `character`, `name`, or the sign itself
    location: Location
    inside: list["Token"]

    @property
    def word(self) -> str:
        return self.location.text if self.kind == "name" else ""

    @property
    def is_literal(self) -> bool:
        return self.kind in ("regex", "quoted")


class Entry(NamedTuple):
    """Of a `match` block."""

    literal: Token  # or `_`
    terminal: Token | None  # what the rules call it; None is a skip


class Alternative(NamedTuple):
    attributes: list[Location]
    symbols: list[Token]  # its names and literals, however they are grouped
    is_plain: bool  # with no repeat


class Nonterminal(NamedTuple):
    name: str
    is_macro: bool
    attributes: list[Location]
    alternatives: list[Alternative]


@dataclass
class Grammar:
    location: Location
    rungs: list[list[Entry]] = field(default_factory=list)  # `match`, and then each `else`
    nonterminals: list[Nonterminal] = field(default_factory=list)
    extern_enum: Location | None = None


def parse_grammar(source: Source) -> Grammar:
    """Raises SpecError."""
    tokens = _tokens(Cursor(source))
    start = next((at for at, token in enumerate(tokens) if token.word == "grammar"), None)
    if start is None:
        raise spec_error(source.at(0), "a LALRPOP file needs the line `grammar;`")
    grammar, rest = Grammar(tokens[start].location), iter(tokens[start:])
    _until(rest, ";")
    attributes: list[Location] = []
    for token in rest:
        if token.kind == "#":
            attributes.append(_expect(rest, "[", token).location)
        elif token.word == "use":
            _until(rest, ";")
        elif token.word in ("match", "else"):
            entries = _split(_expect(rest, "{", token).inside)
            grammar.rungs.append([_entry(each) for each in entries])
        elif token.word == "extern":
            inside = _expect(rest, "{", token).inside
            names = _until(iter(inside[_index(inside, "enum") + 1 :]), "{", "<")
            grammar.extern_enum = names[-1].location if names else grammar.extern_enum
        elif token.kind == "name" and token.word != "pub":
            grammar.nonterminals.append(_nonterminal(token, rest, attributes))
            attributes = []
        elif token.kind not in (";", "(", "name"):
            raise spec_error(token.location, "expected a nonterminal, `match` or `extern`")
    return grammar


def _nonterminal(name: Token, rest: Iterator[Token], attributes: list[Location]) -> Nonterminal:
    head = _until(rest, "=")
    if (first := next(rest, None)) is None:
        raise spec_error(name.location, "expected `=` and alternatives after this")
    bodies = _split(first.inside) if first.kind == "{" else [[first, *_until(rest, ";")]]
    is_macro = bool(head) and head[0].kind == "<"
    return Nonterminal(name.word, is_macro, attributes, list(map(_alternative, bodies)))


def _alternative(tokens: list[Token]) -> Alternative:
    tokens = _until(iter(tokens), "=>", *_COMPARISONS)
    attributes = [token.location for token in tokens if token.kind == "["]
    symbols, pending, is_plain = [], tokens[::-1], True
    while pending:
        token = pending.pop()
        is_label = bool(pending) and pending[-1].kind == ":"
        is_plain &= token.kind not in "*+"
        if token.kind == "@" and pending:
            pending.pop()
        elif token.kind == "(" and not is_label:
            pending += token.inside[::-1]
        elif token.is_literal or (token.word not in ("", "mut") and not is_label):
            symbols.append(token)
    return Alternative(attributes, symbols, is_plain)


def _entry(tokens: list[Token]) -> Entry:
    match tokens:
        case [only] if only.is_literal or only.word == "_":
            return Entry(only, only)
        case [literal, Token("=>"), Token("{", _, [])] if literal.is_literal:
            return Entry(literal, None)
        case [literal, Token("=>"), name] if literal.is_literal and (name.is_literal or name.word):
            return Entry(literal, name)
    hint = 'write "text", r"regex" => NAME, r"regex" => { } or _'
    raise spec_error(tokens[0].location, "this is no entry of a `match` block", hint)


def _split(tokens: list[Token]) -> list[list[Token]]:
    """At commas, but for those between a macro's arguments."""
    groups: list[list[Token]] = [[]]
    depth, is_code = 0, False
    for token in tokens:
        is_code |= token.kind == "=>"
        depth += 0 if is_code else {"<": 1, ">": -1}.get(token.kind, 0)
        if token.kind == "," and (is_code or depth <= 0):
            groups.append([])
            depth, is_code = 0, False
        else:
            groups[-1].append(token)
    return [group for group in groups if group]


def _until(tokens: Iterator[Token], *kinds: str) -> list[Token]:
    taken = []
    while (token := next(tokens, None)) and token.kind not in kinds:
        taken.append(token)
    return taken


def _index(tokens: list[Token], word: str) -> int:
    return next((at for at, token in enumerate(tokens) if token.word == word), len(tokens))


def _expect(tokens: Iterator[Token], kind: str, after: Token) -> Token:
    if (token := next(tokens, None)) and token.kind == kind:
        return token
    raise spec_error(after.location, f"expected `{kind}` after this")


def _tokens(cursor: Cursor) -> list[Token]:
    stack = [Token("", cursor.source.at(0), [])]
    while _skip_blanks(cursor):
        effort.spend(50)
        found = cursor.expect(_TOKEN, "a token")
        kind, place = found[0] if found["sign"] else found.lastgroup or "", cursor.span(found)
        if kind == "unclosed":
            raise spec_error(place, "this literal is never closed")
        if kind in _CLOSERS:
            stack.append(Token(kind, place, []))
        elif kind not in _CLOSERS.values():
            stack[-1].inside.append(Token(kind, place, []))
        elif _CLOSERS.get((group := stack.pop()).kind) == kind:
            stack[-1].inside.append(group._replace(location=cursor.since(group.location.start)))
        else:
            raise spec_error(place, f"this `{kind}` closes nothing")
    if stack[1:]:
        raise spec_error(stack[-1].location, f"this `{stack[-1].kind}` is never closed")
    return stack[0].inside


def _skip_blanks(cursor: Cursor) -> bool:
    """Whether there is more."""
    while cursor.take(r"(?:\s|//.*)*+") and (opener := cursor.take(r"/\*")):
        depth = 0
        for mark in re.compile(r"/\*|\*/").finditer(cursor.text, opener.start()):
            depth += 1 if mark[0] == "/*" else -1
            if not depth:
                cursor.position = mark.end()
                break
        else:
            raise spec_error(cursor.span(opener), "this `/*` is never closed")
    return not cursor.at_end
