"""What each rule does when it matches, and when each predicate holds."""

from collections.abc import Iterator
from typing import NamedTuple

from lexls import effort, limits
from lexls.automata import regex as rx
from lexls.automata.charset import NEWLINE
from lexls.dialects import words
from lexls.dialects.antlr.action import Action
from lexls.dialects.antlr.commands import Effect, as_actions, obey
from lexls.dialects.antlr.doubts import Doubts
from lexls.dialects.antlr.grammar import Code, Grammar, Production, Set
from lexls.dialects.antlr.host_code import assigned_in
from lexls.dialects.antlr.interpreter import UnreadableError, Way
from lexls.dialects.antlr.last_token import NEXT_TOKEN, LastToken
from lexls.dialects.antlr.lexer_class import Setting
from lexls.dialects.antlr.predicates import Condition, Predicate
from lexls.dialects.antlr.values import AT_LINE_START
from lexls.dialects.syntax.lexer_file import native_name
from lexls.spec import actions as act
from lexls.spec.model import Declaration
from lexls.spec.native.expressions import RESERVED

_MOST_WAYS = 30
_REST_OF_LINE = rx.Repeat(Set(properties=NEWLINE, is_negated=True), 0, None)


class Alternative(NamedTuple):
    """A token's rule, or one of its alternatives if they have different actions."""

    rule: Production
    body: rx.Regex
    effects: list[Effect]


class Behaviour:
    def __init__(self, grammar: Grammar, setting: Setting) -> None:
        self._grammar, self._setting = grammar, setting
        self._rules = grammar.lexer_rules.values()
        self._choose_variables()
        # Which fields matter, and which can be followed, shows only as the code is read.
        while True:
            self._read()
            tested = self._tested()
            live = {name for name, native in setting.variables.items() if native in tested}
            if live <= setting.live and not setting.lost & setting.variables.keys():
                break
            setting.live |= live
            setting.variables = {
                n: v for n, v in setting.variables.items() if n not in setting.lost
            }
        self._note_superclass()

    def declarations(self) -> dict[str, Declaration]:
        setting = self._setting
        return {
            native: Declaration(act.Constant(setting.initial(name) or 0), self._grammar.location)
            for name, native in setting.variables.items()
            if name in setting.live
        }

    def _choose_variables(self) -> None:
        """The numbers and flags that actions change, and that nothing else does."""
        setting, host = self._setting, self._setting.host
        codes = [code for rule in self._rules for code in _codes(rule.body)]
        actions = [host.tree(code) for code in codes if not code.is_predicate]
        called, methods = host.methods_under(actions), host.program.functions
        inside = (method for name in called & methods.keys() for method in methods[name])
        outside = (
            method for name in methods.keys() - called - {"reset"} for method in methods[name]
        )
        changed = set(assigned_in([*actions, *inside]))
        hinted = (action for each in setting.hints.helpers.values() for action in act.walk(each))
        setting.live |= {action.variable for action in hinted if isinstance(action, act.Assign)}
        predicates = map(host.tree, filter(_asks, codes))
        setting.lost |= changed.intersection(assigned_in([*outside, *predicates]))
        overrides = (m for name in (NEXT_TOKEN, "emit") for m in methods.get(name, []))
        setting.lost |= set(assigned_in(overrides))
        taken = {*setting.vocabulary.states.values(), *RESERVED}
        for name in sorted((changed | setting.live) - setting.lost)[: limits.VARIABLES - 1]:
            if setting.initial(name) is not None and name not in setting.hints.constants:
                setting.variables[name] = native_name(name, taken)
                taken.add(setting.variables[name])

    def _read(self) -> None:
        self.doubts = Doubts(self._grammar, self._setting.vocabulary)
        self.conditions: dict[Code, Condition] = {}
        self.alternatives: list[Alternative] = []
        self._to_line_end: set[Production] = set()
        last_token = LastToken(self._setting)
        for rule in self._rules:
            effort.blame(rule.location)
            for code in filter(_asks, _codes(rule.body)):
                predicate = Predicate(self._setting, last_token, self.doubts, rule, code)
                self.conditions[code] = predicate.condition()
            self.alternatives += [] if rule.is_fragment else self._alternatives(rule)

    def _alternatives(self, rule: Production) -> list[Alternative]:
        body = rule.body
        while isinstance(body, rx.Concat) and len(body.parts) == 1:
            body = body.parts[0]
        has_actions = not all(map(_asks, _codes(body)))
        options = body.parts if isinstance(body, rx.Choice) and has_actions else [rule.body]
        found = [Alternative(rule, option, self._effects(rule, option)) for option in options]
        if all(each.effects == found[0].effects for each in found):
            found = [found[0]._replace(body=rule.body)]
        if rule in self._to_line_end:
            return [each._replace(body=rx.concat(each.body, _REST_OF_LINE)) for each in found]
        return found

    def _effects(self, rule: Production, body: rx.Regex) -> list[Effect]:
        effects = [Effect(rule.name)]
        certain = list(_certain(body))
        for code in (code for code in _codes(body) if not code.is_predicate):
            try:
                after = [end for effect in effects for end in self._act(rule, code, effect)]
                if len(after) > _MOST_WAYS or (code not in certain and after != effects):
                    raise UnreadableError
                effects = after
            except UnreadableError:
                self._give_up(rule, code)
        for command in rule.commands:
            effects = [obey(effect, command, self._setting.vocabulary) for effect in effects]
        return effects

    def _act(self, rule: Production, code: Code, effect: Effect) -> list[Effect]:
        action = Action(self._setting, self.doubts, rule)
        effects = [end.effect for end in action.run(self._setting.host.tree(code), Way(effect))]
        if AT_LINE_START in act.expressions(as_actions(effects)):
            raise UnreadableError
        return effects

    def _give_up(self, rule: Production, code: Code) -> None:
        host = self._setting.host
        self._setting.lost.update(host.assigned_under(host.tree(code)))
        taken = "it is left out"
        if words.mentions(rule.name, words.COMMENT) and host.consumes(host.tree(code)):
            self._to_line_end.add(rule)
            taken = "it is taken to read the rest of the line"
        self.doubts.unread(rule, f"an action of {rule.name} cannot be followed", taken)

    def _tested(self) -> set[str]:
        guards = (each.guard for each in self.conditions.values())
        read = [e for g in guards if not isinstance(g, bool) for e in act.subexpressions(g)]
        read += (e for each in self.alternatives for e in act.expressions(as_actions(each.effects)))
        return {each.name for each in read if isinstance(each, act.Variable)}

    def _note_superclass(self) -> None:
        host, name = self._setting.host, self._grammar.options.get("superClass")
        overridden = [each for each in (NEXT_TOKEN, "emit") if each in host.program.functions]
        if name and not host.has_superclass:
            self.doubts.superclass(name, f"there is no {name.text}.java in the project")
        elif overridden:
            message = f"`{overridden[0]}` is overridden, and may add or change tokens"
            self.doubts.superclass(name or self._grammar.location, message)


def _asks(code: Code) -> bool:
    return code.is_predicate


def _codes(body: rx.Regex) -> Iterator[Code]:
    return (node for node in body.walk() if isinstance(node, Code))


def _certain(body: rx.Regex) -> Iterator[rx.Regex]:
    """The parts that every match goes through once."""
    if isinstance(body, rx.Concat):
        for part in body.parts:
            yield from _certain(part)
    else:
        yield body
