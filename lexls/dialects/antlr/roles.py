"""Gives each variant its role: by shape and name as in any dialect, by channel and by use."""

import re
from dataclasses import replace
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.dialects import words
from lexls.dialects.antlr.commands import Effect
from lexls.dialects.antlr.grammar import Grammar, Invocation, Literal
from lexls.dialects.antlr.introductions import introductions
from lexls.dialects.antlr.lexer_class import Setting
from lexls.dialects.antlr.rules import Actions, without_bare_end
from lexls.dialects.antlr.variants import Variant
from lexls.dialects.antlr.vocabulary import MORE, SKIP
from lexls.dialects.colours.rules import paint_rules
from lexls.dialects.colours.shapes import is_prose
from lexls.dialects.languages import Language, Languages, too_complex_at
from lexls.dialects.lowering.messages import UNEXPECTED
from lexls.dialects.lowering.outcomes import Move
from lexls.dialects.lowering.reports import is_error_token
from lexls.errors import Location
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import INITIAL, Rule, Severity, Spec
from lexls.spec.native import override_lines as lines
from lexls.spec.patterns import END_OF_TEXT

_KEYWORD = (act.Emit("keyword"),)
_ERROR_WORDS = (words.ERROR, words.ERROR_TOKEN, words.ERROR_SUFFIX, words.FAULT, words.STRAY)


class Painting(NamedTuple):
    styles: list[Actions]  # for each variant
    endings: list[Rule]
    guesses: list[Guess]


def paint(outline: Spec, grammar: Grammar, setting: Setting, variants: list[Variant]) -> Painting:
    sketcher = _Sketcher(outline, grammar, setting)
    # Thousands of keywords need no automaton each to be known as such.
    judged = [variant for variant in variants if not _is_plain_keyword(variant, setting)]
    sketches = [sketcher.sketch(variant) for variant in judged]
    hidden = {
        id(s) for s, variant in zip(sketches, judged, strict=True) if _usual(variant).is_hidden
    }
    rules = (*sketches, *_endings(outline, sketches))
    painted = paint_rules(replace(outline, rules=rules), lambda rule: id(rule) in hidden)
    by_variant = {
        id(variant): sketcher.corrected(variant, sketch, act.rewrite(rule.actions, _as_style))
        for variant, sketch, rule in zip(judged, sketches, painted.rules, strict=False)
    }
    styles = [by_variant.get(id(variant), _KEYWORD) for variant in variants]
    styles = _with_introductions(grammar, variants, styles)
    endings = list(painted.rules[len(sketches) :])
    return Painting(styles, endings, [*painted.guesses, *sketcher.guesses])


def _is_plain_keyword(variant: Variant, setting: Setting) -> bool:
    rule = variant.rule
    is_word = isinstance(rule.body, Literal) and re.fullmatch(r"[A-Za-z]{2}\w+", rule.body.text)
    is_bare = variant.effects == [Effect(rule.name)] and rule.name not in setting.hints.severities
    return bool(is_word) and is_bare and setting.vocabulary.states[rule.mode] == INITIAL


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

    def corrected(self, variant: Variant, sketch: Rule, style: Actions) -> Actions:
        """Every rule has a name that its author chose, so names count for more than in lex."""
        name = variant.rule.name
        roles = {str(each.role) for each in act.walk(style) if isinstance(each, act.Emit)}
        if variant.rule.is_implicit or roles & {"keyword", "whitespace", "error"}:
            return style
        if _usual(variant).is_hidden:
            is_directive = words.mentions(name, words.DIRECTIVE) and roles == {"comment"}
            is_macro = is_directive and not words.mentions(name, words.COMMENT)
            return (act.Emit("macro"),) if is_macro else style
        if words.ends_with(name, words.IDENTIFIER) and roles & {"comment", "text", "variable"}:
            return (act.Emit("variable"),)
        if words.ends_with(name, words.NUMBER) and "number" in roles:
            return (act.Emit("number"),)
        if roles == {"string"} and sketch.states == (INITIAL,):
            texts = self._texts(sketch.pattern, sketch.location)
            if "qz" in texts or "QZ" in texts:  # a bare word, whatever it is called
                return (act.Emit("text" if is_prose(texts) else "variable"),)
        return style

    def _texts(self, pattern: rx.Regex, place: Location) -> Language:
        with too_complex_at(place):
            return self._languages.of(self._languages.expand(pattern))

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
        if not is_error_token(name, self._texts(pattern, place)):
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
    found = introductions(grammar, by_role.get(_KEYWORD, set()), identifiers)
    return [
        (*style, *(act.If(act.After(keywords), (act.Emit(role),)) for role, keywords in roles))
        for variant, style in zip(variants, styles, strict=True)
        for roles in [found.get(_usual(variant).type, {}).items()]
    ]
