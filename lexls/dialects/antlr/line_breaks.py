"""Makes a grammar that takes only CRLF or CR work where every line break is one `\\n`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from lexls.automata import regex as rx
from lexls.dialects.antlr.grammar import Invocation, Literal, Production, Set

_CR, _LF = ord("\r"), ord("\n")
Rules = Mapping[str, Production]


def with_line_feeds(rules: Rules) -> dict[str, Production]:
    """If any token has its own use for a bare LF, the rules stay as they are."""
    named = set(_characters(rules))
    if _CR not in named:
        return dict(rules)
    joined = {
        name: replace(rule, body=_joined(rule.body, rules, "")) for name, rule in rules.items()
    }
    if _LF in _characters(joined):
        return dict(rules)
    return {
        name: replace(rule, body=_widened(_joined(rule.body, rules, "\n"), _LF not in named))
        for name, rule in rules.items()
    }


def _characters(rules: Rules) -> Iterator[int]:
    """CR and LF, wherever a token asks for one."""
    nodes = {name: list(rule.body.walk()) for name, rule in rules.items()}
    called = {node.name for each in nodes.values() for node in each if isinstance(node, Invocation)}
    used = (name for name, rule in rules.items() if name in called or not rule.is_fragment)
    for node in (node for name in used for node in nodes[name]):
        yield from (code for code in (_CR, _LF) if _names(node, code) and not _is_negated(node))


def _joined(node: rx.Regex, rules: Rules, line_break: str) -> rx.Regex:
    """With `line_break` for each CR that an LF follows."""
    if isinstance(node, Literal):
        return replace(node, text=node.text.replace("\r\n", line_break))
    parts = list(node.parts) if isinstance(node, rx.Concat) else []
    for index in reversed(range(len(parts) - 1)):
        if _is_only(parts[index], _CR, rules) and _is_only(parts[index + 1], _LF, rules):
            parts[index : index + 2] = [parts[index + 1] if line_break else rx.EMPTY]
    node = rx.Concat(tuple(parts)) if parts else node
    return node.map(lambda child: _joined(child, rules, line_break))


def _widened(node: rx.Regex, is_for_cr: bool) -> rx.Regex:
    """What stops at a CR stops at an LF. In a grammar for bare CRs, what takes one takes an LF."""
    if isinstance(node, Set) and _names(node, _CR) and (is_for_cr or node.is_negated):
        return replace(node, ranges=(*node.ranges, (_LF, _LF)))
    if isinstance(node, Literal) and is_for_cr:
        return replace(node, text=node.text.replace("\r", "\n"))
    return node.map(lambda child: _widened(child, is_for_cr))


def _names(node: rx.Regex, code: int) -> bool:
    if isinstance(node, Literal):
        return chr(code) in node.text
    return isinstance(node, Set) and any(first <= code <= last for first, last in node.ranges)


def _is_negated(node: rx.Regex) -> bool:
    return isinstance(node, Set) and node.is_negated


def _is_only(node: rx.Regex, code: int, rules: Rules) -> bool:
    if isinstance(node, Invocation) and node.name in rules:
        node = rules[node.name].body
    return node == Set(((code, code),)) or (isinstance(node, Literal) and node.text == chr(code))
