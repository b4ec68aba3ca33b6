"""Plain patterns that a rule with non-greedy loops often comes to. Each is checked before use."""

from collections.abc import Container, Iterator, Mapping
from itertools import islice, product

from lexls import limits
from lexls.automata import regex as rx
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.charset import ANY
from lexls.automata.ordered import Call, Lazy
from lexls.spec.patterns import UpTo

_MOST_SEQUENCES = 40


class Forms:
    def __init__(
        self, bodies: Mapping[str, rx.Regex], kept: Container[str], budget: Budget
    ) -> None:
        """Calls of the rules that are `kept` stay calls. The others are written out."""
        self._bodies, self._kept, self._budget = bodies, kept, budget

    def simple(self, pattern: rx.Regex) -> Iterator[rx.Regex]:
        """For a pattern without recursion."""
        pattern = self._inlined(pattern, 0)
        if (up_to := _with_up_to(pattern)) != pattern:
            yield up_to
        yield pattern

    def unrolled(self, pattern: rx.Regex, levels: int) -> Iterator[rx.Regex]:
        """For one whose recursion is in no loop: an option for each way to nest so many levels."""
        sequences = self._sequences(pattern, (), levels)
        if 0 < len(sequences) <= _MOST_SEQUENCES:
            calls = (n for each in sequences for part in each for n in part.walk())
            if all(call.name in self._kept for call in calls if isinstance(call, Call)):
                yield rx.choice(*(_with_up_to(rx.concat(*each)) for each in sequences))

    def _inlined(self, node: rx.Regex, depth: int) -> rx.Regex:
        self._step(depth)
        if isinstance(node, Call) and node.name not in self._kept:
            return self._inlined(self._bodies[node.name], depth + 1)
        node = node.map(lambda child: self._inlined(child, depth + 1))
        return rx.concat(*(each for part in _parts(node) for each in _parts(part)))

    def _sequences(
        self, node: rx.Regex, open_calls: tuple[str, ...], levels: int, depth: int = 0
    ) -> list[tuple[rx.Regex, ...]]:
        self._step(depth)
        if isinstance(node, Call) and node.name not in self._kept:
            if open_calls.count(node.name) > levels:
                return []
            body = self._bodies[node.name]
            return self._sequences(body, (*open_calls, node.name), levels, depth + 1)
        if type(node) not in (rx.Concat, rx.Choice):
            return [(node,)]
        each = [self._sequences(child, open_calls, levels, depth + 1) for child in node.children()]
        if isinstance(node, rx.Choice):
            return sorted((sequence for option in each for sequence in option), key=len)
        return [sum(parts, ()) for parts in islice(product(*each), _MOST_SEQUENCES + 1)]

    def _step(self, depth: int) -> None:
        self._budget.spend(30)
        if depth > limits.NESTING:
            raise TooComplexError(f"more than {limits.NESTING} groups and calls, one in another")


def _parts(node: rx.Regex) -> tuple[rx.Regex, ...]:
    return node.parts if type(node) is rx.Concat else (node,)


def _with_up_to(pattern: rx.Regex) -> rx.Regex:
    """`.*? r` as `~r`."""
    parts = _parts(pattern)
    for index, part in enumerate(parts[:-1]):
        if isinstance(part, Lazy) and part.body == rx.Chars(ANY) and part.most is None:
            rest = UpTo(rx.concat(*parts[index + 1 :]))
            return rx.concat(*parts[:index], *[part.body] * part.least, rest)
    return pattern.map(_with_up_to)
