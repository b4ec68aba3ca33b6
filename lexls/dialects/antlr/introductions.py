"""Finds the keywords after which an identifier names a function or a type, by the parser."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from lexls import effort
from lexls.automata import regex as rx
from lexls.dialects import words
from lexls.dialects.antlr.composition import aliases
from lexls.dialects.antlr.grammar import Code, Grammar, Invocation, Literal

_MOST_TESTS = 12
_DEEPEST = 6
_NO_ROLE = ""


def introductions(
    grammar: Grammar, keywords: set[str], identifiers: set[str]
) -> dict[str, dict[str, tuple[str, ...]]]:
    """For each identifier's token, the keywords that give it each role wherever it follows them."""
    finder = _Finder(grammar, keywords, identifiers)
    for rule in grammar.parser_rules.values():
        finder.visit(rule.name, rule.body, ())
    found: dict[str, dict[str, tuple[str, ...]]] = defaultdict(dict)
    for (keyword, identifier), roles in finder.roles.items():
        kinds = {role.partition(".")[0] for role in roles}
        if len(kinds) == 1 and _NO_ROLE not in kinds:
            role = min(roles)  # a definition only if it always is one
            found[identifier][role] = (*found[identifier].get(role, ()), keyword)
    tests = list(dict.fromkeys(test for each in found.values() for test in each.values()))
    return {
        identifier: {role: test for role, test in each.items() if test in tests[:_MOST_TESTS]}
        for identifier, each in found.items()
    }


class _Finder:
    def __init__(self, grammar: Grammar, keywords: set[str], identifiers: set[str]) -> None:
        self._rules, self._aliases = grammar.parser_rules, aliases(grammar)
        self._keywords, self._identifiers = keywords, identifiers
        self._starts: dict[str, list[tuple[str, tuple[str, ...], bool]]] = {}
        self.roles: dict[tuple[str, str], set[str]] = defaultdict(set)

    def visit(self, rule: str, node: rx.Regex, rest: Sequence[rx.Regex]) -> None:
        """`rest` is what follows `node` in its rule."""
        effort.spend(10)
        if (keyword := self._token(node)) in self._keywords:
            for identifier, path, is_whole in self._identifiers_at(rx.Concat(tuple(rest)), 0):
                role = _role(rule, str(keyword), path) if is_whole else _NO_ROLE
                self.roles[str(keyword), identifier].add(role)
        elif isinstance(node, rx.Concat):
            for index, part in enumerate(node.parts):
                self.visit(rule, part, (*node.parts[index + 1 : index + 9], *rest[:8]))
        elif not isinstance(node, rx.Complement):
            for child in node.children():
                self.visit(rule, child, rest)

    def _token(self, node: rx.Regex) -> str | None:
        if isinstance(node, Literal):
            return self._aliases.get(node.location.text, node.location.text)
        return node.name if isinstance(node, Invocation) else None

    def _identifiers_at(
        self, node: rx.Regex, depth: int
    ) -> Iterator[tuple[str, tuple[str, ...], bool]]:
        """Those that can start `node`, each with the rules that lead to it, unless too many do."""
        effort.spend(10)
        if isinstance(node, Invocation) and node.name in self._identifiers:
            yield node.name, (), True
        elif isinstance(node, Invocation) and node.name in self._rules:
            if depth >= _DEEPEST:
                yield from ((identifier, (), False) for identifier in sorted(self._identifiers))
            else:
                yield from self._starts_of(node.name, depth)
        elif not isinstance(node, rx.Complement):
            for child in node.children():
                yield from self._identifiers_at(child, depth)
                if isinstance(node, rx.Concat) and not _may_be_empty(child):
                    break

    def _starts_of(self, rule: str, depth: int) -> list[tuple[str, tuple[str, ...], bool]]:
        key = f"{rule} {depth}"
        if key not in self._starts:
            inner = self._identifiers_at(self._rules[rule].body, depth + 1)
            found = dict.fromkeys((name, (rule, *path[:1]), known) for name, path, known in inner)
            self._starts[key] = list(found)
        effort.spend(5 * len(self._starts[key]))
        return self._starts[key]


def _role(rule: str, keyword: str, path: tuple[str, ...]) -> str:
    """By the name of the rule for the identifier, or else by the keyword and the rule it is in."""
    is_plain = not path or words.ends_with(path[0], words.ANY_NAME)
    for role, word in (("function", words.FUNCTION), ("type", words.TYPE)):
        is_so_named = bool(path) and words.mentions(path[0], word)
        is_introduced = words.mentions(keyword, word)
        if is_plain and is_introduced and words.mentions(rule, words.DEFINES):
            return f"{role}.definition"
        if is_plain and (is_so_named or (is_introduced and words.mentions(rule, word))):
            return role
        if role == "type" and path and words.ends_with(path[0], "type"):
            return role
    return _NO_ROLE


def _may_be_empty(node: rx.Regex) -> bool:
    return isinstance(node, Code) or (isinstance(node, rx.Repeat) and not node.least)
