"""Turns the bodies of lexer rules into patterns that a spec can hold.

Most are such patterns already, with a definition for each rule that they call. The others have
non-greedy loops, recursion, `EOF` or predicates. Their meaning is the automaton of their ordered
paths, which is written as the plainest pattern that has the same language.
"""

from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lexls import effort
from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.charset import END_OF_TEXT
from lexls.automata.dfa import Dfa
from lexls.automata.elimination import eliminate
from lexls.automata.languages import Languages
from lexls.automata.ordered import Lazy, Paths
from lexls.automata.pushdown import Bounds, Descent, levels
from lexls.dialects.antlr.calls import CallGraph
from lexls.dialects.antlr.characters import members
from lexls.dialects.antlr.forms import Forms
from lexls.dialects.antlr.grammar import EOF, Code, Grammar, Invocation, Literal, Production, Set
from lexls.dialects.bounds import LINEAR_RECURSION
from lexls.dialects.syntax.lexer_file import native_name
from lexls.spec import patterns as nodes
from lexls.spec.expansion import Expander, with_sets_joined
from lexls.spec.model import Definition, Spec

_TOKEN = "the token"  # no rule has this name
_STATES, _STATES_IF_RECURSIVE = 3_000, 400
_WIDTH = 3  # of the first approximation that is tried if a rule is too ambiguous


class Stretch(NamedTuple):
    """The text of a token, or of one level of its recursion."""

    ending: rx.Regex | None  # the texts that end it
    is_nullable: bool = False
    descents: tuple[tuple[rx.Regex, Descent], ...] = ()  # the texts that lead a level deeper
    is_outermost: bool = True
    ends_at_once: bool = False  # with `EOF` and nothing before it
    restarts: bool = False  # some text leads back to its start, as in the middle of a comment


@dataclass(frozen=True)
class _AnyCase(rx.Concat):
    """A word that the spec can write as `(?i: "word")`."""

    text: str


class Patterns:
    def __init__(self, grammar: Grammar, graph: CallGraph, doubtful: Container[Code]) -> None:
        """The predicates that are not `doubtful` always hold."""
        self._grammar, self._graph, self._doubtful = grammar, graph, doubtful
        self._budget, self._width = Budget(), _WIDTH
        self.narrowed: set[Production] = set()  # of which only the preferred paths are followed
        rules = grammar.lexer_rules
        special = [name for name, rule in rules.items() if self._has_special_node(rule.body)]
        self._special = graph.recursive.union(graph.above(special))
        self._names: dict[str, str] = {}
        called = {name for callees in graph.callees.values() for name in callees}
        for name in (name for name in rules if name in called and name not in self._special):
            self._names[name] = name if name.isascii() else native_name(f"_{name}", called)
            called.add(self._names[name])

    @cached_property
    def definitions(self) -> dict[str, Definition]:
        rules = ((self._grammar.lexer_rules[name], native) for name, native in self._names.items())
        return {
            native: Definition(self._written(self._plain(rule, rule.body, ())), rule.location)
            for rule, native in rules
        }

    def stretches(self, rule: Production, body: rx.Regex, false: Container[Code]) -> list[Stretch]:
        """For `body`, which is all or part of the rule's. Raises TooComplexError."""
        plain = self._plain(rule, body, false)
        if rule.name not in self._special:
            ending = None if plain == rx.EMPTY else self._written(plain)
            return [Stretch(ending, self._graph.is_nullable(body))]
        below = map(self._grammar.lexer_rules.__getitem__, self._graph.below([rule.name]))
        bodies = {each.name: self._plain(each, each.body, false) for each in below}
        paths = Paths(bodies | {_TOKEN: plain}, self._budget)
        is_recursive = rule.name in self._graph.recursive
        depth = LINEAR_RECURSION if is_recursive and self._graph.is_linear(rule.name) else 1
        writer = Forms(bodies, self._names, self._budget)
        if is_recursive:
            forms = list(writer.unrolled(plain, depth)) if depth > 1 else []
        else:
            forms = list(writer.simple(plain))

        def within(bounds: Bounds) -> list[Stretch]:
            found = levels(paths, rule.name if body is rule.body else _TOKEN, bounds)
            return [self._stretch(*level, paths.alphabet, forms, rule) for level in found]

        with suppress(TooComplexError):
            return within(Bounds(depth, _STATES_IF_RECURSIVE if is_recursive else _STATES))
        self.narrowed.add(rule)
        while self._width > 1:
            with suppress(TooComplexError):
                return within(Bounds(1, _STATES_IF_RECURSIVE, self._width))
            self._width -= 1  # also for later rules, which are likely to share its fragments
        return within(Bounds(1, _STATES, 1))

    def _has_special_node(self, body: rx.Regex) -> bool:
        return any(
            isinstance(node, Lazy)
            or (isinstance(node, Invocation) and node.name == EOF)
            or (isinstance(node, Code) and node in self._doubtful)
            for node in body.walk()
        )

    def _plain(self, rule: Production, body: rx.Regex, false: Container[Code]) -> rx.Regex:
        """Without literals, sets and code."""
        option = "caseInsensitive"
        is_caseless = rule.options.get(option, self._grammar.option(option)) == "true"

        def plain(node: rx.Regex) -> rx.Regex:
            effort.spend(10)
            match node:
                case Literal(text):
                    return _word(text, is_caseless)
                case Set():
                    return rx.Chars(members(node, is_caseless))
                case Invocation(name) if name == EOF:
                    return nodes.END_OF_TEXT
                case Code():
                    return rx.NOTHING if node in false else rx.EMPTY
                case rx.Concat(parts):
                    kept = [part for part in map(plain, parts) if part != rx.EMPTY]
                    return rx.NOTHING if rx.NOTHING in kept else rx.concat(*kept)
                case rx.Choice(options):
                    possible = (each for each in map(plain, options) if each != rx.NOTHING)
                    return rx.choice(*with_sets_joined(tuple(possible)))
            return node.map(plain)

        return plain(body)

    def _written(self, node: rx.Regex) -> rx.Regex:
        """As a spec has it, where every loop is greedy."""
        match node:
            case _AnyCase(text=text):
                return nodes.Caseless(rx.literal(text))
            case Invocation(name, location):
                return nodes.Reference(self._names[name], location)
            case Lazy(body, least, most):
                return rx.Repeat(self._written(body), least, most)
        return node.map(self._written)

    def _stretch(
        self,
        dfa: Dfa,
        is_outermost: bool,
        alphabet: Alphabet,
        forms: list[rx.Regex],
        rule: Production,
    ) -> Stretch:
        def leading_to(label: object) -> rx.Regex:
            edges = [(at, m, to) for at, each in enumerate(dfa.edges) for to, m in each.items()]
            finals = [state for state, own in enumerate(dfa.labels) if own == label]
            return eliminate(
                edges, 0, finals, lambda mask: rx.Chars(alphabet.characters(mask)), self._budget
            )

        ending = None
        if any(dfa.labels[to] is True for each in dfa.edges for to in each):
            ending = self._equal_form(dfa, alphabet, forms, rule) or leading_to(True)
        descents = dict.fromkeys(label for label in dfa.labels if isinstance(label, Descent))
        return Stretch(
            ending,
            dfa.labels[0] is True,
            tuple((leading_to(descent), descent) for descent in descents),
            is_outermost,
            ends_at_once=dfa.step(0, alphabet.symbol(END_OF_TEXT)) is not None,
            restarts=any(0 in each for each in dfa.edges),
        )

    def _equal_form(
        self, dfa: Dfa, alphabet: Alphabet, forms: list[rx.Regex], rule: Production
    ) -> rx.Regex | None:
        languages = Languages(alphabet, self._budget)
        wanted = languages.where(dfa, lambda state: dfa.labels[state] is True)
        outline = Spec("", (), {}, self.definitions)
        for form in map(self._written, forms):
            if languages.of(Expander().expand(form, outline, rule.location)) is wanted:
                return form
        return None


def _word(text: str, is_caseless: bool) -> rx.Regex:
    if not is_caseless or text.lower() == text.upper():
        return rx.literal(text)
    letters = tuple(rx.Chars(members(Set(((ord(c), ord(c)),)), is_caseless)) for c in text)
    return _AnyCase(letters, text) if text.isascii() else rx.concat(*letters)
