"""Which lexer rules call which, and the mistakes that a call can be."""

from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from lexls import effort
from lexls.automata import regex as rx
from lexls.dialects.antlr.grammar import EOF, Code, Invocation, Production, is_token_name
from lexls.errors import Problem, SpecError, spec_error
from lexls.fixes import suggest


class CallGraph:
    def __init__(self, rules: Mapping[str, Production]) -> None:
        """Raises SpecError."""
        self._rules = rules
        calls = {name: list(_invocations(rule.body)) for name, rule in rules.items()}
        if unknown := [call for each in calls.values() for call in each if call.name not in rules]:
            raise SpecError(map(self._undefined, unknown[:10]))
        self.callees = {name: [call.name for call in each] for name, each in calls.items()}
        self._callers: dict[str, list[str]] = {name: [] for name in rules}
        for name, callees in self.callees.items():
            for callee in callees:
                self._callers[callee].append(name)
        self.recursive = self._recursive()  # with all that call such a rule
        self._nullable = self._nullable_rules()
        self._refuse_left_recursion()

    def below(self, names: Iterable[str]) -> list[str]:
        """These rules and all that they call."""
        return _reached(names, self.callees)

    def above(self, names: Iterable[str]) -> list[str]:
        """These rules and all that call them."""
        return _reached(names, self._callers)

    def is_nullable(self, node: rx.Regex) -> bool:
        return _is_nullable(node, self._nullable)

    def is_linear(self, name: str) -> bool:
        """Whether the recursion under a rule is one call, in no loop, as in `'=' X '='`."""
        cyclic = [n for n in self.below([name]) if n in self.below(self.callees[n])]
        sites = [callee for each in cyclic for callee in self.callees[each] if callee in cyclic]
        nodes = (node for each in cyclic for node in self._rules[each].body.walk())
        loops = (node for node in nodes if isinstance(node, rx.Repeat) and node.most is None)
        is_looped = any(call.name in cyclic for loop in loops for call in _invocations(loop))
        return len(sites) == 1 and not is_looped

    def _undefined(self, call: Invocation) -> Problem:
        if not is_token_name(call.name):
            message = f"a lexer rule cannot use the parser rule {call.name}"
            return Problem(call.location, message)
        otherwise = f"define it, as in: fragment {call.name} : ... ;"
        hint = suggest(call.name, list(self._rules)[:1000], otherwise, call.location)
        return Problem(call.location, f"{call.name} is not defined", hint)

    def _recursive(self) -> set[str]:
        waiting = {name: len(callees) for name, callees in self.callees.items()}
        finished = [name for name, count in waiting.items() if not count]
        for name in finished:  # grows
            for caller in self._callers[name]:
                waiting[caller] -= 1
                finished += [caller] * (not waiting[caller])
        return self.callees.keys() - finished

    def _nullable_rules(self) -> set[str]:
        nullable: set[str] = set()
        pending = list(self._rules)
        while pending:
            name = pending.pop()
            if name not in nullable and _is_nullable(self._rules[name].body, nullable):
                nullable.add(name)
                pending += self._callers[name]
        return nullable

    def _refuse_left_recursion(self) -> None:
        names = (name for name in self._rules if name in self.recursive)
        firsts = {name: list(self._first_calls(self._rules[name].body)) for name in names}
        try:
            TopologicalSorter(firsts).prepare()
        except CycleError as error:
            cycle = error.args[1][::-1]
            message = f"{cycle[0]} uses itself before it reads anything: {' -> '.join(cycle[:9])}"
            hint = "lexer rules cannot be left-recursive; write a loop with + or *"
            raise spec_error(self._rules[cycle[0]].location, message, hint) from None

    def _first_calls(self, node: rx.Regex) -> Iterator[str]:
        if isinstance(node, Invocation):
            yield node.name
        for child in node.children():
            yield from self._first_calls(child)
            if isinstance(node, rx.Concat) and not self.is_nullable(child):
                break


def _invocations(body: rx.Regex) -> Iterator[Invocation]:
    return (node for node in body.walk() if isinstance(node, Invocation) and node.name != EOF)


def _is_nullable(node: rx.Regex, rules: set[str]) -> bool:
    effort.spend(5)
    match node:
        case Invocation(name):
            return name in rules
        case rx.Concat(parts):
            return all(_is_nullable(part, rules) for part in parts)
        case rx.Choice(options):
            return any(_is_nullable(option, rules) for option in options)
        case rx.Repeat(body, least):
            return not least or _is_nullable(body, rules)
    return isinstance(node, Code)


def _reached(names: Iterable[str], edges: Mapping[str, list[str]]) -> list[str]:
    order = list(dict.fromkeys(names))
    seen = set(order)
    for name in order:  # grows
        effort.spend(5 + len(edges[name]))
        fresh = [other for other in dict.fromkeys(edges[name]) if other not in seen]
        seen.update(fresh)
        order += fresh
    return order
