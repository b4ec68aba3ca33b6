"""Directives that change rules after they are read: `%role`, `%replace`, `%drop` and `%words`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from lexls import effort
from lexls.automata.regex import Regex
from lexls.errors import Location, Problem
from lexls.spec import actions as act
from lexls.spec.guesses import unsettled
from lexls.spec.model import Rule, Spec
from lexls.spec.patterns import Caseless
from lexls.spec.selection import Selector, emits_of


@dataclass(frozen=True)
class SetRole:
    selector: Selector
    role: str


@dataclass(frozen=True)
class Replace:
    selector: Selector
    actions: tuple[act.Action, ...]
    extends: bool = False  # written `...`: the rule's present actions come first


@dataclass(frozen=True)
class Drop:
    selector: Selector


@dataclass(frozen=True)
class Words:
    location: Location
    role: str
    name: str | None
    targets: tuple[str, ...]  # the names or roles of the tokens to retag
    words: Regex


Override = SetRole | Replace | Drop | Words


def apply_overrides(spec: Spec, overrides: Iterable[Override], problems: list[Problem]) -> Spec:
    """One that changes nothing is a problem: the file it was written for has moved on."""
    for override in overrides:
        places = (
            [override.location] if isinstance(override, Words) else override.selector.names.values()
        )
        effort.blame(next(iter(places)))
        effort.spend(100 * len(spec.rules))
        if isinstance(override, Words):
            spec = _retag(spec, override, problems)
        else:
            picks = override.selector.picks(spec)
            rules = tuple(_changed_rules(spec, override, picks, problems))
            spec = replace(_settled(spec, override, picks), rules=rules)
    return spec


def _settled(spec: Spec, override: SetRole | Replace | Drop, picks: list[set[str]]) -> Spec:
    """`spec` without the guesses and remarks that an override answers."""
    changed = {rule.location for rule, names in zip(spec.rules, picks, strict=True) if names}
    if override.selector.kind == "state":
        states = set[str]().union(*picks)
        changed -= {rule.location for rule in spec.rules if set(spec.states_of(rule)) - states}
        changed |= {spec.states[name].location for name in states}
        if isinstance(override, SetRole):  # a state's role is guessed at the rules that enter it
            changed.update(*(guess.places for guess in spec.guesses if guess.cause in states))
    if isinstance(override, SetRole):
        return replace(spec, guesses=unsettled(spec.guesses, changed, "%role"))
    if isinstance(override, Replace) and override.extends:
        return replace(spec, guesses=unsettled(spec.guesses, changed, "%replace"))
    remarks = tuple(remark for remark in spec.remarks if remark.problem.location not in changed)
    return replace(spec, remarks=remarks, guesses=unsettled(spec.guesses, changed))


def _changed_rules(
    spec: Spec, override: SetRole | Replace | Drop, picks: list[set[str]], problems: list[Problem]
) -> Iterator[Rule]:
    selector = override.selector
    unused = dict(selector.names)
    for rule, names in zip(spec.rules, picks, strict=True):
        if not names:
            yield rule
            continue
        for name in names:
            unused.pop(name, None)
        if selector.kind == "state":  # the rule stays as it is in its other states
            others = tuple(s for s in spec.states if s not in names and spec.applies(rule, s))
            if others:
                yield replace(rule, states=others)
            rule = replace(rule, states=tuple(sorted(names)))
        if isinstance(override, Replace) and override.extends:
            yield replace(rule, actions=(*rule.actions, *override.actions))
        elif isinstance(override, Replace):
            yield replace(rule, actions=override.actions, guard=None)
        elif isinstance(override, SetRole):
            yield replace(rule, actions=_with_role(rule, selector, override.role))
    for name, location in unused.items():
        hint = "name a rule by one of its lines, or by its pattern as written, in quotes"
        message = f"no imported rule fits {selector.kind} {name}"
        problems.append(Problem(location, message, hint if selector.kind == "rule" else None))


def _with_role(rule: Rule, selector: Selector, role: str) -> tuple[act.Action, ...]:
    whole_rule = selector.kind in ("rule", "state")

    def change(action: act.Action) -> list[act.Action]:
        if not isinstance(action, act.Emit):
            return [action]
        if selector.kind == "state" and action.role == "error":
            return [action]
        return [replace(action, role=role) if whole_rule or selector.name_in(action) else action]

    actions = act.rewrite(rule.actions, change)
    has_role = bool(actions) and isinstance(actions[0], act.Emit) and not actions[0].capture
    return (act.Emit(role), *actions) if whole_rule and not has_role else actions


def _uncased(pattern: Regex) -> Regex:
    return pattern.children()[0] if isinstance(pattern, Caseless) else pattern


def _retag(spec: Spec, words: Words, problems: list[Problem]) -> Spec:
    def is_target(action: act.Action) -> bool:
        return isinstance(action, act.Emit) and bool({action.name, action.role} & {*words.targets})

    def change(is_word: bool, action: act.Action) -> list[act.Action]:
        effort.spend(100)
        if not isinstance(action, act.Emit) or not (is_target(action) or is_word):
            return [action]
        test = act.Matches(act.Text(action.capture), words.words)
        return [action, act.If(test, (act.Emit(words.role, words.name, action.capture),))]

    made = {tag for rule in spec.rules for emit in emits_of(rule) for tag in (emit.name, emit.role)}
    for target in (target for target in words.targets if target not in made):
        message = f"no rule makes a token with the name or role {target}"
        hint = f"say which tokens to look at: %words {words.role} in NAME = ..."
        problems.append(Problem(words.location, message, hint))
    retagged = {rule.location for rule in spec.rules if any(map(is_target, emits_of(rule)))}
    listed = {_uncased(word) for word in words.words.walk()}

    def changed(rule: Rule) -> Rule:
        """A reader splits the words that it finds off a rule, which they still belong to."""
        is_word = rule.location in retagged and _uncased(rule.pattern) in listed
        return replace(rule, actions=act.rewrite(rule.actions, partial(change, is_word)))

    rules = map(changed, spec.rules)
    return replace(spec, rules=tuple(rules), guesses=unsettled(spec.guesses, retagged, "%words"))
