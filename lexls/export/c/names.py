"""The names that a spec's tokens can have, so that each gets a constant for a parser."""

import re
import sys
from collections.abc import Iterable, Iterator

from lexls import effort
from lexls.automata import regex as rx
from lexls.automata.charset import ANY, ASCII
from lexls.compiler.flatten import FlatRule, flatten
from lexls.scanner.kinds import fill_name
from lexls.spec import actions as act
from lexls.spec.model import INITIAL, Spec

_MOST_LEXEMES = 20_000  # of one name that holds its lexeme
_MOST_CHARACTERS = 64  # in one class
_PUNCTUATION = dict(
    zip(
        "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~ ",
        [
            "BANG",
            "QUOTE",
            "HASH",
            "DOLLAR",
            "PERCENT",
            "AMPERSAND",
            "APOSTROPHE",
            "LPAREN",
            "RPAREN",
            "STAR",
            "PLUS",
            "COMMA",
            "MINUS",
            "DOT",
            "SLASH",
            "COLON",
            "SEMICOLON",
            "LESS",
            "EQUAL",
            "GREATER",
            "QUESTION",
            "AT",
            "LBRACKET",
            "BACKSLASH",
            "RBRACKET",
            "CARET",
            "BACKTICK",
            "LBRACE",
            "BAR",
            "RBRACE",
            "TILDE",
            "SPACE",
        ],
        strict=True,
    )
)


class Names:
    def __init__(self, spec: Spec) -> None:
        self._needs_capitals = False
        with effort.metered(spec.states[INITIAL].location):
            rules = flatten(spec).rules
        found = {name for rule in rules for name in self._in(rule, rule.rule.actions, {})}
        indenting = (r for r in rules if act.Indent() in act.walk(r.rule.actions))
        found.update(name for rule in indenting for name in rule.scope.spec.indent_names)
        # One character is its own code, as in yacc, unless it could be a constant's name.
        listed = (name for name in found if name and "\0" not in name and not _is_character(name))
        self.constants: dict[str, str] = {}  # by name, in the order of their UTF-8
        taken = set(found)
        for name in sorted(listed):
            constant = _spelt(name)
            while constant != name and constant in taken:
                constant += "_"
            taken.add(constant)
            self.constants[name] = constant

    @property
    def lower_case(self) -> list[str]:
        """The characters past ASCII that `{TEXT}` may have to change."""
        characters = map(chr, range(0x80, sys.maxunicode + 1) if self._needs_capitals else ())
        return [character for character in characters if character.upper() != character]

    def _in(
        self, rule: FlatRule, actions: Iterable[act.Action], tested: dict[str | None, rx.Regex]
    ) -> Iterator[str]:
        """`tested` has the patterns that the text and the captures are known to match here."""
        for action in actions:
            match action:
                case act.If(condition, then, otherwise):
                    passed = {test.text.capture: rule.tests[test] for test in _required(condition)}
                    yield from self._in(rule, then, tested | passed)
                    yield from self._in(rule, otherwise, tested)
                case act.Emit(_, str(name), capture) if fill_name(name, "") != name:
                    yield from self._filled(name, tested.get(capture) or _pattern(rule, capture))
                case act.Emit(_, str(name)):
                    yield name

    def _filled(self, template: str, pattern: rx.Regex) -> Iterator[str]:
        sets = (node.set for node in pattern.walk() if isinstance(node, rx.Chars))
        is_open = any(isinstance(node, rx.Complement) for node in pattern.walk())
        self._needs_capitals |= "{TEXT}" in template and (
            is_open or any(s & ANY - ASCII for s in sets)
        )
        lexemes = _lexemes(pattern, "{text}" not in template)
        return (fill_name(template, lexeme) for lexeme in lexemes or ())


def _required(condition: act.Expression) -> Iterator[act.Matches]:
    match condition:
        case act.Matches():
            yield condition
        case act.Binary("and", left, right):
            yield from (*_required(left), *_required(right))


def _pattern(rule: FlatRule, capture: str | None) -> rx.Regex:
    nodes = (n for n in rule.head.walk() if isinstance(n, rx.Capture) and n.name == capture)
    return rule.head if capture is None else rx.Choice(tuple(nodes))


def _lexemes(pattern: rx.Regex, in_capitals: bool) -> set[str] | None:
    """All that a pattern matches, and perhaps more; or None if that is too many."""
    parts = [_lexemes(child, in_capitals) for child in pattern.children()]
    known = [part for part in parts if part is not None]
    match pattern:
        case rx.Chars(members) if len(members) <= _MOST_CHARACTERS:
            codes = (
                code for first, last in (members & ANY).ranges() for code in range(first, last + 1)
            )
            return {chr(code).upper() if in_capitals else chr(code) for code in codes} or {""}
        case rx.Choice() if known:  # one endless option need not cost the others their constants
            return set().union(*known)
        case rx.Intersection() | rx.Capture() if known:
            return min(known, key=len)
        case rx.Concat() if known == parts:
            return _joined(known)
        case rx.Repeat(_, least, int(most)) if known:
            return _joined(known * least + [known[0] | {""}] * (most - least))
    return None


def _joined(parts: list[set[str]]) -> set[str] | None:
    texts = {""}
    for part in parts:
        if len(texts) * len(part) > _MOST_LEXEMES:
            return None
        texts = {text + more for text in texts for more in part}
    return texts


def _is_character(name: str) -> bool:
    return len(name) == 1 and name.isascii() and not (name.isalpha() or name == "_")


def _spelt(name: str) -> str:
    """`->` is MINUS_GREATER."""
    words = re.findall(r"[A-Za-z0-9_]+|.", name, re.DOTALL)
    return "_".join(
        w if re.match(r"\w", w, re.ASCII) else _PUNCTUATION.get(w, f"U{ord(w):04X}") for w in words
    )
