"""Merges imported specs into the one that imports them, whose own declarations win."""

from collections.abc import Sequence
from dataclasses import replace

from lexls import effort, profile
from lexls.errors import Location
from lexls.spec.model import Rule, Spec
from lexls.spec.patterns import Caseless


def merge(own: Spec, imported: Sequence[Spec]) -> Spec:
    """`own` with the rules of `imported` and all they declare. The earlier of two imports wins."""
    if not imported:
        return own
    caseless = own.caseless or all(spec.caseless for spec in imported)
    states, definitions, variables = dict(own.states), dict(own.definitions), dict(own.variables)
    rules: list[Rule] = []
    facts = own.facts
    seen: set[tuple[Location, tuple[str, ...]]] = set()  # a file may arrive along two paths
    for spec in imported:
        effort.spend(20 * (len(spec.rules) + len(spec.definitions) + len(spec.states)))
        states |= {name: state for name, state in spec.states.items() if name not in states}
        definitions = {**spec.definitions, **definitions}
        variables = {**spec.variables, **variables}
        facts = profile.inherited(facts, spec.facts)
        fresh = [rule for rule in spec.rules if (rule.location, rule.states) not in seen]
        seen |= {(rule.location, rule.states) for rule in fresh}
        is_alone = spec.caseless and not caseless
        rules += (rule.map_patterns(Caseless) if is_alone else rule for rule in fresh)
    return replace(
        own,
        rules=tuple(rules),
        states=states,
        definitions=definitions,
        variables=variables,
        facts=facts,
        caseless=caseless,
        extents={p: e for spec in (*imported, own) for p, e in spec.extents.items()},
        indent_names=imported[0].indent_names,
        remarks=tuple(dict.fromkeys(remark for spec in imported for remark in spec.remarks)),
        guesses=tuple(dict.fromkeys(guess for spec in imported for guess in spec.guesses)),
    )
