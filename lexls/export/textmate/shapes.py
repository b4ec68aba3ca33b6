"""Takes a rule's pattern apart, and trims it to what TextMate can see."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from operator import or_

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, ASCII, END, NEWLINE, CharSet
from lexls.compiler.flatten import FlatRule
from lexls.spec import actions as act

_FEW = 256
_LARGEST_COUNT = 8
_SURROGATES = CharSet.from_ranges([(0xD800, 0xDFFF)])
_LINE = rx.concat(rx.Repeat(rx.Chars(~NEWLINE), 0, None), rx.Repeat(rx.Chars(NEWLINE), 0, 1))


def coarsener(patterns: list[rx.Regex]) -> Callable[[rx.Regex], rx.Regex]:
    """Makes one class of all the non-ASCII characters that no pattern singles out.

    Spelt out, a set like `\\p{L}` takes kilobytes each time it is used. Large upper bounds on
    repeats go too, and so does the end of the text: to TextMate, every line has a line break.
    """
    beyond = ANY - ASCII
    sets = {node.set for each in patterns for node in each.walk() if isinstance(node, rx.Chars)}
    parts = (part for each in sets for part in (beyond & each, beyond - each))
    vague = beyond - reduce(or_, (p for p in parts if len(p) <= _FEW), CharSet()) | _SURROGATES
    coarse: dict[CharSet, rx.Chars] = {}

    def coarsen(node: rx.Regex) -> rx.Regex:
        if isinstance(node, rx.Repeat) and (node.most or 0) > max(node.least, _LARGEST_COUNT):
            node = replace(node, most=None)
        if not isinstance(node, rx.Chars):
            return node.map(coarsen)
        if node.set not in coarse:
            coarse[node.set] = rx.Chars((node.set | vague if node.set & vague else node.set) - END)
        return coarse[node.set]

    return coarsen


def on_one_line(pattern: rx.Regex) -> rx.Regex:
    may_break = any(
        isinstance(node, rx.Complement) or (isinstance(node, rx.Chars) and ord("\n") in node.set)
        for node in pattern.walk()
    )
    return rx.Intersection((rx.Concat((pattern,)), _LINE)) if may_break else pattern


def kept(rule: FlatRule) -> int | None:
    """How many characters the rule keeps, if it gives back all but a fixed number."""
    for action in rule.rule.actions:
        match action:
            case act.Keep(act.Constant(count)):
                return max(0, min(int(count), _LARGEST_COUNT))
            case act.Back(act.Length(act.Text(None))):
                return 0
    return None


def is_idle(rule: FlatRule) -> bool:
    """Whether the rule may consume nothing."""
    return kept(rule) == 0 or rx.nullable(split(rule)[0])


def split(rule: FlatRule) -> tuple[rx.Regex, rx.Regex | None]:
    """The part that the rule consumes, and the part that it only looks at."""
    items = _items(rule.head)
    for action in rule.rule.actions:
        match action:
            case act.Back(act.Constant(count)) if 0 < count <= len(items) and not rule.context:
                if all(isinstance(item, rx.Chars) for item in items[-count:]):
                    return rx.concat(*items[:-count]), rx.concat(*items[-count:])
    return rule.token, rule.context


def after_line_break(rule: FlatRule) -> tuple[rx.Regex, rx.Regex | None] | None:
    """For a rule that needs a line break and then more: its head and context on the next line."""
    first, *others = _items(rule.head) or [rx.EMPTY]
    rest = rx.concat(*others)
    if first == rx.Chars(NEWLINE) and (rule.context or not rx.nullable(rest)):
        return rest, rule.context
    return None


def around(head: rx.Regex, capture: str | None) -> tuple[rx.Regex, rx.Regex, rx.Regex] | None:
    """What comes before a capture, the capture, and what comes after. None names the whole."""
    if capture is None:
        return rx.EMPTY, head, rx.EMPTY
    items = _items(head)
    for index, item in enumerate(items):
        if isinstance(item, rx.Capture) and item.name == capture:
            return rx.concat(*items[:index]), item, rx.concat(*items[index + 1 :])
    return None


def _items(pattern: rx.Regex) -> list[rx.Regex]:
    if isinstance(pattern, rx.Concat):
        return [item for part in pattern.parts for item in _items(part)]
    return [pattern]
