"""`Variant`: the texts that a rule matches while some of its predicates hold, and no others do."""

from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import combinations
from typing import NamedTuple

from lexls.dialects.antlr.behaviour import Alternative, Behaviour
from lexls.dialects.antlr.calls import CallGraph
from lexls.dialects.antlr.commands import Effect
from lexls.dialects.antlr.grammar import Code, Grammar, Production
from lexls.dialects.antlr.lexer_class import IS_NESTED
from lexls.dialects.antlr.patterns import Patterns, Stretch
from lexls.dialects.antlr.predicates import Condition, both
from lexls.dialects.languages import too_complex_at
from lexls.spec import actions as act

_MOST_CONDITIONS = 3  # in one rule: each doubles its variants


class Variant(NamedTuple):
    rule: Production
    stretches: list[Stretch]  # it starts with the first, and recursion adds the others
    effects: list[Effect]
    guard: act.Expression | None
    at_line_start: bool


def variants(
    grammar: Grammar, graph: CallGraph, behaviour: Behaviour, patterns: Patterns
) -> Iterator[Variant]:
    for alternative in behaviour.alternatives:
        rule, conditions = alternative.rule, {}
        if behaviour.conditions:
            below = graph.below(graph.callees[rule.name])
            bodies = [alternative.body, *(grammar.lexer_rules[name].body for name in below)]
            codes = (node for body in bodies for node in body.walk() if isinstance(node, Code))
            conditions = {code: behaviour.conditions[code] for code in codes if code.is_predicate}
        with too_complex_at(rule.location):
            yield from _of_alternative(alternative, conditions, behaviour, patterns)


def _of_alternative(
    alternative: Alternative,
    conditions: Mapping[Code, Condition],
    behaviour: Behaviour,
    patterns: Patterns,
) -> Iterator[Variant]:
    """A path needs no predicate to fail, so a variant's guard has only those that hold."""
    rule, body, effects = alternative
    distinct = dict.fromkeys(conditions.values())
    varying = [each for each in distinct if each.guard is not False and not each.always_holds]
    if varying[_MOST_CONDITIONS:]:
        message = f"{rule.name} has more than {_MOST_CONDITIONS} different predicates"
        behaviour.doubts.unread(rule, message, "the later ones are taken to hold")
        del varying[_MOST_CONDITIONS:]
    # A guess must not make an error, as popping an empty stack would.
    is_risky = any(c.is_guessed for c in distinct) and any(act.Pop() in e.steps for e in effects)
    seen: list[tuple[list[Stretch], set[Condition]]] = []
    for holding in (c for size in range(len(varying) + 1) for c in combinations(varying, size)):
        false = {
            code
            for code, each in conditions.items()
            if each.guard is False or (each in varying and each not in holding)
        }
        stretches = patterns.stretches(rule, body, false)
        if any(stretches == known and fewer <= set(holding) for known, fewer in seen):
            continue
        seen.append((stretches, set(holding)))
        guards = [each.guard for each in holding if not isinstance(each.guard, bool)]
        guards += [IS_NESTED] * is_risky
        at_line_start = any(each.at_line_start for each in holding)
        guard = reduce(both, guards) if guards else None
        yield Variant(rule, stretches, effects, guard, at_line_start)
