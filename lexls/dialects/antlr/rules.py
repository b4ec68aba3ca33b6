"""Writes variants as the rules of a spec, with states for their recursion."""

from collections.abc import Iterator
from dataclasses import replace

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, END
from lexls.automata.pushdown import Descent
from lexls.dialects.antlr.commands import as_actions
from lexls.dialects.antlr.patterns import Stretch
from lexls.dialects.antlr.predicates import both
from lexls.dialects.antlr.rivals import Rivals
from lexls.dialects.antlr.variants import Variant
from lexls.dialects.antlr.vocabulary import MORE
from lexls.dialects.syntax.lexer_file import native_name
from lexls.spec import actions as act
from lexls.spec.model import INITIAL, Declaration, Rule, Spec, State
from lexls.spec.patterns import END_OF_TEXT, Difference, UpTo

Actions = tuple[act.Action, ...]
_CHARACTER = rx.Chars(ANY)


class RuleWriter:
    def __init__(self, outline: Spec, variants: list[Variant], states: dict[str, str]) -> None:
        """`states` has the state for each mode."""
        self._outline, self._by_mode = outline, states
        self._states = dict(outline.states)
        self._rivals = Rivals(outline, variants)
        self._rules: list[Rule] = []
        self._last_resorts: list[Rule] = []
        self._nested: list[Rule] = []
        # ANTLR tries no rule at the end of the text, unless `more` has left a token unfinished.
        has_more = any(effect.type == MORE for each in variants for effect in each.effects)
        firsts = [variant.stretches[0] for variant in variants]
        self._unfinished: str | None = None
        if has_more and any(first.is_nullable or first.ends_at_once for first in firsts):
            self._unfinished = native_name("unfinished", {*outline.states, *outline.variables})

    def add(self, variant: Variant, style: Actions) -> None:
        """`style` gives its tokens their role."""
        first, location = variant.stretches[0], variant.rule.location
        effects = variant.effects
        if self._unfinished:
            effects = [
                effect.then(act.Assign(self._unfinished, act.Constant(effect.type == MORE)))
                for effect in effects
            ]
        actions = _merged(style, as_actions(effects))
        state = self._by_mode[variant.rule.mode]
        rule = Rule(rx.NOTHING, actions, location, (state,) * (state != INITIAL))
        rule = replace(rule, at_line_start=variant.at_line_start, guard=variant.guard)
        if pattern := without_bare_end(first):
            # TextMate can follow a token over several lines only if its rule has one closer.
            has_closers = isinstance(pattern, rx.Choice) and all(map(_has_closer, pattern.parts))
            options = pattern.children() if has_closers else [pattern]
            self._rules += (replace(rule, pattern=option) for option in options)
        if first.descents:
            self._add_recursion(variant, rule, style)
        # An empty match wins where no other rule matches. If it changes nothing, ANTLR hangs.
        is_useful = first.is_nullable and any(effect.steps for effect in variant.effects)
        if is_useful:
            empty = replace(rule, pattern=_CHARACTER, actions=(*actions, act.KEEP_NOTHING))
            self._last_resorts.append(empty)
        if self._unfinished and (first.is_nullable or first.ends_at_once):
            waits = act.Variable(self._unfinished)
            ending = replace(
                rule, pattern=END_OF_TEXT, guard=both(waits, rule.guard) if rule.guard else waits
            )
            (self._rules if first.ends_at_once else self._last_resorts).append(ending)

    def spec(self, endings: list[Rule]) -> Spec:
        rules = (*self._rules, *self._last_resorts, *endings, *self._nested)
        variables = dict(self._outline.variables)
        if self._unfinished:
            home = self._states[INITIAL].location
            variables[self._unfinished] = Declaration(act.Constant(False), home)
        return replace(self._outline, rules=rules, states=self._states, variables=variables)

    def _add_recursion(self, variant: Variant, rule: Rule, style: Actions) -> None:
        """Each piece is gathered with `more`, so that the last makes one token of them all."""
        states = [act.StateName("")]
        for stretch in variant.stretches[1:]:
            name = variant.rule.name + ("_rest" if stretch.is_outermost else "_inner")
            states.append(
                act.StateName(native_name(name, {*self._states, *self._outline.variables}))
            )
            self._states[states[-1].name] = State(True, rule.location)
        piece = (*style, act.More())

        def descending(descent: Descent, move: type[act.Push | act.Begin]) -> Actions:
            return (*piece, move(states[descent.resume]), act.Push(states[descent.inner]))

        for pattern, descent in variant.stretches[0].descents:
            context = self._rivals.context(variant, pattern, descent)
            actions = descending(descent, act.Push)
            self._rules.append(replace(rule, pattern=pattern, context=context, actions=actions))
        unclosed = act.Report("warning", f"this {variant.rule.name} is never closed")
        for state, stretch in zip(states[1:], variant.stretches[1:], strict=True):
            deeper = [(each, descending(descent, act.Begin)) for each, descent in stretch.descents]
            leaving = (act.Pop(), *rule.actions) if stretch.is_outermost else (*piece, act.Pop())
            failing = (unclosed,) * stretch.is_outermost
            for pattern, actions in [*deeper, *_ways_out(stretch, leaving, failing, piece)]:
                self._nested.append(Rule(pattern, actions, rule.location, (state.name,)))


def without_bare_end(stretch: Stretch) -> rx.Regex | None:
    if not (stretch.ending and stretch.ends_at_once):
        return stretch.ending
    return None if stretch.ending == END_OF_TEXT else Difference((stretch.ending, END_OF_TEXT))


def _has_closer(pattern: rx.Regex) -> bool:
    return any(isinstance(part, UpTo) for part in pattern.children())


def _ways_out(
    stretch: Stretch, leaving: Actions, failing: Actions, piece: Actions
) -> Iterator[tuple[rx.Regex, Actions]]:
    if stretch.ending:
        yield stretch.ending, leaving
    if stretch.is_nullable:
        yield rx.Chars(ANY | END), (*leaving, act.KEEP_NOTHING)
    elif stretch.restarts:
        yield _CHARACTER, piece
        yield END_OF_TEXT, (*leaving, *failing)
    else:
        yield rx.Chars(ANY | END), (*leaving, *failing, act.KEEP_NOTHING)


def _merged(style: Actions, actions: Actions) -> Actions:
    """The name goes with each role, where overrides look for it."""
    match actions:
        case [act.Emit(None, name), *rest] if style:
            named = act.rewrite(
                style, lambda a: [replace(a, name=name) if isinstance(a, act.Emit) else a]
            )
            return (*named, *rest)
    return (*style, *actions)
