"""Decides, once everything is declared, whether a name is a state, a variable or a capture."""

from collections.abc import Iterable
from dataclasses import replace

from lexls import effort
from lexls.automata.regex import Capture, Regex
from lexls.spec import actions as act
from lexls.spec.model import Rule, Spec
from lexls.spec.patterns import Reference


def reachable(spec: Spec, patterns: Iterable[Regex]) -> list[Regex]:
    """Every node of `patterns` and of the definitions they use, each definition once."""
    nodes, used = [], set()
    pending = list(patterns)
    while pending:
        for node in pending.pop().walk():
            nodes.append(node)
            if isinstance(node, Reference) and node.name not in used:
                used.add(node.name)
                if node.name in spec.definitions:
                    pending.append(spec.definitions[node.name].pattern)
    return nodes


def captures_of(spec: Spec, rules: Iterable[object]) -> set[str]:
    patterns = (rule.pattern for rule in rules if isinstance(rule, Rule))
    return {node.name for node in reachable(spec, patterns) if isinstance(node, Capture)}


def resolve_names(spec: Spec) -> Spec:
    effort.spend(500 * len(spec.rules))
    captures = captures_of(spec, spec.rules)

    def resolve(expression: act.Expression) -> act.Expression:
        if not isinstance(expression, act.Variable | act.StateName):
            return expression
        name = expression.name
        if name in spec.variables:
            return act.Variable(name)
        if name in spec.states:
            return act.StateName(name)
        return act.Text(name) if name in captures else expression

    return replace(spec, rules=tuple(rule.map_expressions(resolve) for rule in spec.rules))
