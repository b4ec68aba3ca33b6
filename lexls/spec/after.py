"""Which tokens an `after(...)` test is about."""

import re
from collections.abc import Collection, Iterator
from itertools import accumulate

from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.spec import actions as act
from lexls.spec.model import Rule, Spec
from lexls.spec.patterns import Caseless

PASSED_OVER = ("whitespace", "comment")  # unless a test lists them, or their token's name
_TEMPLATE = re.compile(r"(.*?)\{(text|TEXT)\}(.*)", re.DOTALL)


def after_tests(spec: Spec) -> dict[act.After, Rule]:
    """Each different test, with a rule that makes it."""
    values = ((value, rule) for rule in spec.rules for value in rule.expressions())
    return {value: rule for value, rule in values if isinstance(value, act.After)}


def emits(spec: Spec) -> Iterator[act.Emit]:
    actions = (action for rule in spec.rules for action in act.walk(rule.actions))
    return (action for action in actions if isinstance(action, act.Emit))


def is_under(role: str, parents: Collection[str]) -> bool:
    return not {*accumulate(role.split("."), "{}.{}".format)}.isdisjoint(parents)


def lexemes_named(template: str, name: str) -> rx.Regex | None:
    """The texts for which a name with one `{text}` or `{TEXT}` in it comes out as `name`."""
    if not (found := _TEMPLATE.fullmatch(template)):
        return None
    before, field, after = found.groups()
    lexeme = name[len(before) : len(name) - len(after)]
    if not lexeme or before + lexeme + after != name:
        return None
    if field == "text":
        return Caseless(rx.literal(lexeme), enabled=False)
    cases = (rx.Chars(CharSet.of(letter + letter.lower()[0])) for letter in lexeme)
    return rx.concat(*cases) if lexeme == lexeme.upper() else None
