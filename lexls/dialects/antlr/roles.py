"""Gives each variant its role: by shape and name as in any dialect, by channel and by use."""

from dataclasses import replace
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.dialects import words
from lexls.dialects.antlr.commands import Effect
from lexls.dialects.antlr.grammar import Grammar, Invocation
from lexls.dialects.antlr.introductions import introductions
from lexls.dialects.antlr.lexer_class import Setting
from lexls.dialects.antlr.rules import Actions, without_bare_end
from lexls.dialects.antlr.variants import Variant
from lexls.dialects.antlr.vocabulary import MORE, SKIP
from lexls.dialects.colours.rules import paint_rules
from lexls.dialects.languages import Languages, too_complex_at
from lexls.dialects.lowering.messages import UNEXPECTED
from lexls.dialects.lowering.outcomes import Move
from lexls.dialects.lowering.reports import is_error_token
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import INITIAL, Rule, Severity, Spec
from lexls.spec.native import override_lines as lines
from lexls.spec.patterns import END_OF_TEXT

_ERROR_WORDS = (words.ERROR, words.ERROR_TOKEN, words.ERROR_SUFFIX, words.FAULT, words.STRAY)


class Painting(NamedTuple):
    styles: list[Actions]  # for each variant
    endings: list[Rule]
    guesses: list[Guess]


def paint(outline: Spec, grammar: Grammar, setting: Setting, variants: list[Variant]) -> Painting:
    sketcher = _Sketcher(outline, grammar, setting)
    sketches = [sketcher.sketch(variant) for variant in variants]
    hidden = {
        id(sketch)
        for sketch, variant in zip(sketches, variants, strict=True)
        if _usual(variant).is_hidden
    }
    rules = (*sketches, *_endings(outline, sketches))
    painted = paint_rules(replace(outline, rules=rules), lambda rule: id(rule) in hidden)
    styles = [act.rewrite(rule.actions, _as_style) for rule in painted.rules[: len(sketches)]]
    styles = _with_introductions(grammar, variants, styles)
    return Painting(
        styles, list(painted.rules[len(sketches) :]), [*painted.guesses, *sketcher.guesses]
    )


class _Sketcher:
    """A sketch is a rule with only what tells its role."""

    def __init__(self, outline: Spec, grammar: Grammar, setting: Setting) -> None:
        self._languages, self._setting = Languages(outline), setting
        nodes = (node for rule in grammar.parser_rules.values() for node in rule.body.walk())
        self._parsed = {node.name for node in nodes if isinstance(node, Invocation)}
        self.guesses: list[Guess] = []

    def sketch(self, variant: Variant) -> Rule:
        effect, first, rule = _usual(variant), variant.stretches[0], variant.rule
        pattern = without_bare_end(first) or rx.NOTHING
        # A skipped token's name tells its role too. The words of a literal tell nothing.
        name = {SKIP: rule.name, MORE: None}.get(effect.type, effect.type)
        role = "comment" if words.mentions(effect.channel, words.COMMENT) else None
        actions: list[act.Action] = [act.Emit(role, "'" if rule.is_implicit else name)]
        if not rule.is_implicit and (severity := self._severity(variant, pattern)):
            is_cut_off = words.mentions(name, words.CUT_OFF)
            report = act.Report(
                severity, " ".join(words.words_in(name or "")) if is_cut_off else UNEXPECTED
            )
            actions = [act.Emit("error" if severity == "error" else role, name), report]
        steps = (step for each in variant.effects for step in each.steps)
        own = (step for step in steps if isinstance(step, act.Action))
        actions += dict.fromkeys(action for action in act.walk(own) if isinstance(action, Move))
        actions += [act.More()] * (effect.type == MORE)
        actions += [act.Keep(act.Constant(0))] * (not first.ending)
        state = self._setting.vocabulary.states[rule.mode]
        return Rule(pattern, tuple(actions), rule.location, (state,))

    def _severity(self, variant: Variant, pattern: rx.Regex) -> Severity | None:
        """A token is an error if it is named as one and the parser has no use for it."""
        effect, place = _usual(variant), variant.rule.location
        name, given = effect.type, self._setting.hints.severities
        if name in given:
            self._setting.hints_used.add(name)
            return given[name]
        is_ignored = effect.is_hidden and not words.mentions(effect.channel, words.ERROR)
        if name in self._parsed or is_ignored or not words.mentions(name, *_ERROR_WORDS):
            return None
        with too_complex_at(place):
            if not is_error_token(name, self._languages.of(self._languages.expand(pattern))):
                return None
        if not self._parsed:
            taken = Reading("it is taken for an error", lines.severity(name, "error"))
            other = Reading(f"`{name}` reports nothing", lines.severity(name, None))
            message = f"only its wording tells what `{name}` is"
            guess = Guess("guessed-error", name, (place,), message, taken, (other,), "", "note")
            self.guesses.append(guess)
        return "error"


def _usual(variant: Variant) -> Effect:
    return variant.effects[-1]


def _endings(outline: Spec, sketches: list[Rule]) -> list[Rule]:
    """To ANTLR it is no mistake if the text ends in a pushed mode."""
    if not any(isinstance(action, act.Push) for rule in sketches for action in rule.actions):
        return []
    return [Rule(END_OF_TEXT, (), outline.states[INITIAL].location, tuple(outline.states))]


def _as_style(action: act.Action) -> list[act.Action]:
    if isinstance(action, act.Emit):
        return [act.Emit(action.role)] if action.role else []
    return [action] if isinstance(action, act.If | act.Report) else []


def _with_introductions(
    grammar: Grammar, variants: list[Variant], styles: list[Actions]
) -> list[Actions]:
    """An identifier after a keyword such as `func` gets the role that the parser gives it there."""
    by_role: dict[Actions, set[str]] = {}
    for variant, style in zip(variants, styles, strict=True):
        by_role.setdefault(style, set()).add(_usual(variant).type)
    identifiers = by_role.get((act.Emit("variable"),), set())
    found = introductions(grammar, by_role.get((act.Emit("keyword"),), set()), identifiers)
    return [
        (*style, *(act.If(act.After(keywords), (act.Emit(role),)) for role, keywords in roles))
        for variant, style in zip(variants, styles, strict=True)
        for roles in [found.get(_usual(variant).type, {}).items()]
    ]
