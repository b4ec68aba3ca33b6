"""Reads a callback's tests of its lexeme as patterns that the lexeme matches."""

import re
from collections.abc import Iterator

from lexls import effort, limits
from lexls.automata import regex as rx
from lexls.automata.charset import ANY, ASCII, CharSet
from lexls.dialects.host.parser import parts, text_of
from lexls.dialects.rust.classes import in_any_case
from lexls.dialects.rust.ledger import Ledger
from lexls.dialects.rust.tree import (
    Node,
    arguments,
    bare,
    field,
    is_call,
    last_name,
    operator_of,
    receiver,
    text_in,
    walk,
)

ALWAYS, NEVER = rx.ANYTHING, rx.NOTHING
_SAME_TEXT = ("as_str", "as_ref", "as_bytes", "to_string", "to_owned")
_ONE_CASE = ("to_lowercase", "to_uppercase", "to_ascii_lowercase", "to_ascii_uppercase")
_MOST_LINKS = 10
_LONGEST_SUBJECT = 80


def both(first: rx.Regex, second: rx.Regex) -> rx.Regex:
    if NEVER in (first, second):
        return NEVER
    if ALWAYS in (first, second):
        return second if first == ALWAYS else first
    return rx.Intersection((first, second))


def negation(test: rx.Regex) -> rx.Regex:
    return NEVER if test == ALWAYS else ALWAYS if test == NEVER else rx.Complement(test)


class Conditions:
    """Each method gives None for what cannot be known."""

    def __init__(self, ledger: Ledger, bindings: dict[str, Node], is_lexeme_whole: bool) -> None:
        self._ledger, self._bindings, self._is_lexeme_whole = ledger, bindings, is_lexeme_whole

    def test(self, node: Node, depth: int = 0) -> rx.Regex | None:
        effort.spend(300)
        node = self._value(node)
        operator, operands = operator_of(node), parts(node)
        if depth > limits.NESTING // 4:
            return None
        if (holds := self._ledger.condition(text_of(node))) is not None:
            return ALWAYS if holds else NEVER
        if operator == "!u":
            inner = self.test(operands[0], depth + 1)
            return inner and negation(inner)
        if operator in ("&&", "||"):
            sides = [self.test(operand, depth + 1) for operand in operands]
            return _conjunction(sides) if operator == "&&" else _disjunction(sides)
        if operator in ("==", "!=", "<", "<=", ">", ">=") and len(operands) == 2:
            equal = self._comparison(operator.replace("!", "="), *operands)
            return equal and negation(equal) if operator == "!=" else equal
        if flag := self.flag(node):
            value = self._ledger.constant(flag)
            return None if value is None else ALWAYS if value else NEVER
        return self._method(node) if node.type == "call_expression" else None

    def subject(self, node: Node) -> str | None:
        """What `%const` would have to name to settle a condition."""
        flag = next(filter(None, map(self.flag, walk(node))), None)
        is_test = node.type not in ("match_pattern", "let_condition", "let_chain")
        text = " ".join(text_of(self._value(node)).split()) if is_test else ""
        if flag and text.lstrip("!").endswith((flag, flag + "()")):
            return flag
        return text if 0 < len(text) < _LONGEST_SUBJECT and not text.isidentifier() else flag

    def flag(self, node: Node) -> str | None:
        """`strict` for `lex.extras.strict`."""
        found = re.fullmatch(r"\w+\.extras(?:\.\w+)*\.([A-Za-z_]\w*)(?:\(\))?", text_of(node))
        return found and found[1]

    def arm(self, subject: Node, pattern: Node) -> rx.Regex | None:
        """When `subject` fits the pattern of a `match` arm, with its guard."""
        is_caseless, guard = self._lexeme(subject), field(pattern, "condition")
        options = list(_options(pattern.children[0])) if pattern.children else []
        words = [text_in(option) for option in options]
        if is_caseless is None:
            return None
        if [option.type for option in options] in (["_"], ["identifier"]):
            fits: rx.Regex = ALWAYS
        elif None in words:
            return None
        else:
            fits = rx.choice(*(_word(word or "", is_caseless) for word in words))
        return _conjunction([fits, self.test(guard)]) if guard else fits

    def _value(self, node: Node) -> Node:
        for _ in range(_MOST_LINKS):
            node = bare(node)
            node = self._bindings.get(text_of(node), node) if node.type == "identifier" else node
        return node

    def _lexeme(self, node: Node | None) -> bool | None:
        """If `node` is the lexeme, whether it has been put into one case."""
        is_caseless = False
        for _ in range(_MOST_LINKS):
            if not (node and self._is_lexeme_whole):
                break
            if is_call(node := self._value(node), "slice"):
                return is_caseless
            is_caseless |= is_call(node, *_ONE_CASE)
            node = receiver(node) if is_call(node, *_SAME_TEXT, *_ONE_CASE) else None
        return None

    def _comparison(self, operator: str, left: Node, right: Node) -> rx.Regex | None:
        left, right = self._value(left), self._value(right)
        for subject, other in ((left, right), (right, left)) if operator == "==" else ():
            is_caseless, word = self._lexeme(subject), text_in(other)
            if is_caseless is not None and word is not None:
                return _word(word, is_caseless)
        is_length = is_call(left, "len") and self._lexeme(receiver(left)) is not None
        if not (is_length and re.fullmatch(r"[0-9]{1,2}", text_of(right))):
            return None
        count = int(text_of(right)) + {"<": -1, ">": 1}.get(operator, 0)
        # `len` counts bytes, which are characters only in ASCII.
        longer = rx.Repeat(rx.Chars(ANY), count, None)
        exact = rx.Repeat(rx.Chars(ASCII), count if operator == "==" else 0, count)
        return NEVER if count < 0 else longer if operator[0] == ">" else exact

    def _method(self, call: Node) -> rx.Regex | None:
        is_caseless, name = self._lexeme(receiver(call)), last_name(call)
        words = [text_in(self._value(argument)) for argument in arguments(call)]
        if is_caseless is None or len(words) != 1 or words[0] is None:
            return None
        word = _word(words[0], is_caseless or name == "eq_ignore_ascii_case")
        return {
            "eq_ignore_ascii_case": word,
            "starts_with": rx.concat(word, rx.ANYTHING),
            "ends_with": rx.concat(rx.ANYTHING, word),
            "contains": rx.concat(rx.ANYTHING, word, rx.ANYTHING),
        }.get(name)


def _options(pattern: Node) -> Iterator[Node]:
    pending = [pattern]
    while pending:
        if (node := pending.pop()).type == "or_pattern":
            pending += reversed(parts(node))
        else:
            yield node


def _word(word: str, is_caseless: bool) -> rx.Regex:
    if not is_caseless:
        return rx.literal(word)
    return rx.concat(*(rx.Chars(in_any_case(CharSet.of(c), is_unicode=False)) for c in word))


def _conjunction(sides: list[rx.Regex | None]) -> rx.Regex | None:
    if NEVER in sides:
        return NEVER
    return both(sides[0], sides[-1]) if sides[0] and sides[-1] else None


def _disjunction(sides: list[rx.Regex | None]) -> rx.Regex | None:
    neither = _conjunction([side and negation(side) for side in sides])
    return neither and negation(neither)
