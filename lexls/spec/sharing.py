"""Places a spec's own rules among the imported ones, and copies the rules that `%use` shares."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from lexls import effort, limits
from lexls.errors import Location, spec_error
from lexls.spec.guesses import unsettled
from lexls.spec.model import Rule, Spec


@dataclass(frozen=True)
class Use:
    """`<A> %use B`: the rules of B also apply in A, with the priority of this place."""

    states: tuple[str, ...]
    source: str
    location: Location


def share_rules(imported: Spec, own: Sequence[Rule | Use]) -> Spec:
    """Own rules come first, but one with an imported rule's pattern takes that rule's place."""
    first: list[Rule | Use] = []
    later = list(imported.rules)
    places = {_identity(rule): index for index, rule in reversed(list(enumerate(later)))}
    for item in own:
        if isinstance(item, Rule) and places and _identity(item) in places:
            later[places.pop(_identity(item))] = item
        else:
            first.append(item)
    sharer = _Sharer(imported, [*first, *later])
    gone = {rule.location for rule in imported.rules} - {rule.location for rule in later}
    remarks = tuple(remark for remark in imported.remarks if remark.problem.location not in gone)
    guesses = unsettled(imported.guesses, gone)
    return replace(imported, rules=sharer.expanded(), remarks=remarks, guesses=guesses)


def _identity(rule: Rule) -> tuple[object, ...]:
    return rule.pattern, rule.context, rule.at_line_start, frozenset(rule.states), rule.guard


class _Sharer:
    def __init__(self, spec: Spec, items: list[Rule | Use]) -> None:
        self._spec, self._items = spec, items
        self._rules_of: dict[str, dict[int, Rule]] = {}

    def expanded(self) -> tuple[Rule, ...]:
        rules: list[Rule] = []
        copied: set[tuple[int, str]] = set()
        for item in self._items:
            if isinstance(item, Rule):
                rules.append(item)
            else:
                for index, rule in self._shared(item, ()).items():
                    effort.spend(10 * len(item.states))
                    states = [s for s in item.states if (index, s) not in copied]
                    states = [s for s in states if not self._applies(rule, s)]
                    copied |= {(index, state) for state in states}
                    rules += [replace(rule, states=tuple(states))] if states else []
            if len(rules) > limits.RULES:
                raise spec_error(item.location, f"a spec may have at most {limits.RULES:,} rules")
        return tuple(rules)

    def _applies(self, rule: Rule, state: str) -> bool:
        return state in self._spec.states and self._spec.applies(rule, state)

    def _shared(self, use: Use, chain: tuple[str, ...]) -> dict[int, Rule]:
        """The rules that `use` brings, best first, by their index among the items."""
        state = use.source
        effort.spend(len(self._items) // 10 if state in self._rules_of else 5 * len(self._items))
        if state in chain or len(chain) > limits.NESTING:
            cycle = " -> ".join((*chain[:10], state))
            raise spec_error(use.location, f"%use goes round in a circle, or too deep: {cycle}")
        if state not in self._rules_of:
            rules: dict[int, Rule] = {}
            for index, item in enumerate(self._items):
                if isinstance(item, Use) and state in item.states:
                    rules |= self._shared(item, (*chain, state))
                elif isinstance(item, Rule) and self._applies(item, state):
                    rules[index] = item
            self._rules_of[state] = rules
        return self._rules_of[state]
