"""Expands definitions, letter case and shorthand operators into plain regular expressions."""

from collections.abc import Iterator
from functools import reduce
from itertools import groupby
from operator import and_, sub
from typing import NamedTuple

from lexls import effort, limits
from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.automata.unicode import fold_case
from lexls.errors import Hint, Location, Problem, SpecError, spec_error
from lexls.fixes import change, declare, nearest
from lexls.spec.model import Spec
from lexls.spec.patterns import Caseless, Difference, NoneOf, Reference, UpTo


class _Expanded(NamedTuple):
    pattern: rx.Regex
    size: int
    depth: int


class Expander:
    """Expands patterns, within one allowance of size for them all."""

    def __init__(self) -> None:
        self._definitions: dict[tuple[int, str, bool], _Expanded] = {}
        self._open: list[str] = []
        self._total = 0

    @property
    def is_spent(self) -> bool:
        return self._total > limits.PATTERN_NODES

    def expand(self, pattern: rx.Regex, spec: Spec, location: Location) -> rx.Regex:
        """Raises SpecError, at `location` unless there is a better place."""
        self._open.clear()
        self._spec, self._location = spec, location
        effort.blame(location)
        expanded = self._expand(pattern, self._spec.caseless, 0)
        self._total += expanded.size
        if self.is_spent:
            raise spec_error(
                location,
                f"with this pattern the spec expands to over {limits.PATTERN_NODES:,} items",
                "use * or + in place of large counts and deeply nested definitions",
            )
        return expanded.pattern

    def _expand(self, node: rx.Regex, caseless: bool, depth: int) -> _Expanded:
        self._check_depth(depth)
        effort.spend(30)
        match node:
            case Reference():
                expanded = self._definition(node, caseless, depth + 1)
                self._check_depth(depth + expanded.depth)
                return expanded
            case Caseless(body, enabled):
                return self._expand(body, enabled, depth + 1)
            case rx.Chars(characters):
                size = 1 + len(characters.bounds) // 200
                return _Expanded(rx.Chars(fold_case(characters)) if caseless else node, size, 0)
            case NoneOf(characters):
                return _Expanded(
                    rx.Chars(~(fold_case(characters) if caseless else characters)), 1, 0
                )
        parts = [self._expand(child, caseless, depth + 1) for child in node.children()]
        remaining = iter(parts)
        plain = _desugar(node.map(lambda _: next(remaining).pattern))
        size = 1 + _copies(node) * sum(part.size for part in parts)
        return _Expanded(plain, size, 1 + max((part.depth for part in parts), default=0))

    def _definition(self, reference: Reference, caseless: bool, depth: int) -> _Expanded:
        name, definitions = reference.name, self._spec.definitions
        if name not in definitions:
            raise SpecError([undefined(reference, self._spec)])
        if name in self._open:
            cycle = " -> ".join([*self._open[self._open.index(name) :], name])
            hint = "patterns cannot recurse; use push and pop for text that nests"
            raise spec_error(reference.location, f"{{{name}}} uses itself: {cycle}", hint)
        key = (id(self._spec), name, caseless)
        if key not in self._definitions:
            self._open.append(name)
            expanded = self._expand(definitions[name].pattern, caseless, depth)
            self._definitions[key] = expanded
            self._open.pop()
        return self._definitions[key]

    def _check_depth(self, depth: int) -> None:
        if depth > limits.NESTING:
            message = f"this pattern nests more than {limits.NESTING} deep, with its definitions"
            raise spec_error(self._location, message)


def undefined(reference: Reference, spec: Spec) -> Problem:
    name = reference.name
    hint = f"add `{name} = ...` before %%"
    if meant := nearest(name, list(spec.definitions)[:1000]):
        fix = change(reference.location, reference.location.text.replace(name, meant))
        hint = Hint(f"did you mean {{{meant}}}?", fix)
    elif reference.location.text.startswith("{"):  # only the native parser marks the braces
        hint = Hint(hint, declare(f'{name} = "{name}"', reference.location.source))
    return Problem(reference.location, f"{{{name}}} is not defined", hint)


def _copies(node: rx.Regex) -> int:
    if isinstance(node, rx.Repeat):
        return max(1, node.least, node.most or 0)
    return 2 if isinstance(node, UpTo) else 1


def _desugar(node: rx.Regex) -> rx.Regex:
    sets = [child.set for child in node.children() if isinstance(child, rx.Chars)]
    only_sets = bool(sets) and len(sets) == len(node.children())
    match node:
        case rx.Choice(options) if len(sets) > 1:
            return rx.choice(*with_sets_joined(options))
        case rx.Intersection() if only_sets:
            return rx.Chars(reduce(and_, sets))
        case Difference() if only_sets:
            return rx.Chars(reduce(sub, sets))
        case Difference(parts):
            return rx.Intersection((parts[0], *map(rx.Complement, parts[1:])))
        case UpTo(body):
            through = rx.concat(rx.ANYTHING, body)
            too_far = rx.concat(through, rx.Repeat(rx.ANYTHING.body, 1, None))
            return rx.Intersection((through, rx.Complement(too_far)))
    return node


def with_sets_joined(options: tuple[rx.Regex, ...]) -> Iterator[rx.Regex]:
    """Each set would cost a symbol and a state. Only neighbours join, for captures' sake."""
    for are_sets, run in groupby(options, lambda option: isinstance(option, rx.Chars)):
        members = list(run)
        if are_sets and len(members) > 1:
            sets = (member.set for member in members if isinstance(member, rx.Chars))
            yield rx.Chars(CharSet.from_ranges(span for each in sets for span in each.ranges()))
        else:
            yield from members
