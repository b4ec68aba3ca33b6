"""Gives roles to the rules of a spec, for a reader whose dialect has no host code to follow."""

from collections.abc import Callable
from dataclasses import replace

from lexls.automata.regex import EMPTY
from lexls.dialects.colours.painting import Painter
from lexls.dialects.drafts import Draft
from lexls.dialects.languages import Languages, too_complex_at
from lexls.dialects.lowering.outcomes import Choice, Decision, Move, Outcome
from lexls.dialects.syntax.lexer_file import Clause
from lexls.spec import actions as act
from lexls.spec.guesses import grouped
from lexls.spec.model import INITIAL, Rule, Spec
from lexls.spec.patterns import END_OF_TEXT, Caseless


def paint_rules(spec: Spec, is_skipped: Callable[[Rule], bool]) -> Spec:
    """`spec` with a role for each token, from its name, its pattern and the state it is in.

    A rule `is_skipped` if the parser never sees its token. One that has a role keeps it, and one
    whose role differs between its states is split. Raises SpecError.
    """
    guesses = list(spec.guesses)
    languages = Languages(spec)
    drafts = [_draft(spec, rule, is_skipped(rule), languages) for rule in spec.rules]
    painter = Painter(list(spec.states), drafts, INITIAL, guesses)
    rules = []
    for rule, draft in zip(spec.rules, drafts, strict=True):
        parts = painter.paint(draft)
        for part in parts:
            states = part.clause.states if parts[1:] else rule.states
            actions = _with_role(rule.actions, part.decision, spec.caseless)
            rules.append(replace(rule, states=states, actions=actions))
    return replace(spec, rules=tuple(rules), guesses=grouped(guesses))


def _draft(spec: Spec, rule: Rule, is_skipped: bool, languages: Languages) -> Draft:
    outcome = Outcome(is_token=not is_skipped)
    for action in rule.actions:
        match action:
            case act.Emit(role, name, None):
                outcome = outcome._replace(role=role or outcome.role, name=name or outcome.name)
            case act.Report():
                outcome = outcome._replace(report=action)
            case act.More():
                outcome = outcome._replace(more=True)
            case act.Keep(count):
                outcome = outcome._replace(kept=count)
        if isinstance(action, Move):
            outcome = outcome.moved(action)
    pattern = EMPTY if rule.pattern == END_OF_TEXT else Caseless(rule.pattern, spec.caseless)
    with too_complex_at(rule.location):
        lexemes = languages.of(languages.expand(pattern))
    states = tuple(spec.states_of(rule))
    clause = Clause(rule.pattern, rule.location, rule.location, states, rule.context)
    return Draft(clause, lexemes, outcome, reads_text=not is_skipped)


def _with_role(
    actions: tuple[act.Action, ...], decision: Decision, is_caseless: bool
) -> tuple[act.Action, ...]:
    """A later `Emit` wins, so the role goes first, and the rule's own word stands."""
    match decision, actions:
        case Outcome(role=role), [act.Emit(own, name, None), *rest]:
            return (act.Emit(own or role, name), *rest)
        case Choice(act.Matches(text, pattern), yes, no), _:
            test = act.Matches(text, Caseless(pattern, enabled=False) if is_caseless else pattern)
            sides = (_with_role((), side, is_caseless) for side in (yes, no))
            return (act.If(test, *sides), *actions)
        case Outcome(role=str(role)), _:
            return (act.Emit(role), *actions)
    return actions
