"""Checks that a spec, from any dialect, names only what exists and mixes no types."""

from collections.abc import Iterator
from itertools import islice

from lexls import effort, limits
from lexls.errors import Hint, Problem, SpecError, spec_error
from lexls.fixes import change, nearest
from lexls.roles import ROLES, known_role
from lexls.spec import actions as act
from lexls.spec.after import after_tests, emits, lexemes_named
from lexls.spec.expansion import undefined
from lexls.spec.model import EVERY_STATE, Rule, Spec
from lexls.spec.native.cursor import DOTTED_NAME
from lexls.spec.native.pattern_writer import quote
from lexls.spec.patterns import Reference

_NUMBER, _STATE, _TEXT = "a number or a truth value", "a state", "text"


def check(spec: Spec, types: bool = True) -> list[Problem]:
    return list(islice(_problems(spec, types), limits.PROBLEMS_PER_SPEC))


def _problems(spec: Spec, types: bool) -> Iterator[Problem]:
    for items, limit, what in (
        (spec.rules, limits.RULES, "rules"),
        (tuple(spec.states.values()), limits.STATES, "states"),
        (tuple(spec.variables.values()), limits.VARIABLES, "variables"),
    ):
        if len(items) > limit:
            yield Problem(items[limit].location, f"a spec may have at most {limit:,} {what}")
            return

    patterns = [definition.pattern for definition in spec.definitions.values()]
    patterns += [pattern for rule in spec.rules for pattern in rule.patterns()]
    for pattern in {id(pattern): pattern for pattern in patterns}.values():
        for node in pattern.walk():
            if isinstance(node, Reference) and node.name not in spec.definitions:
                yield undefined(node, spec)

    for name, variable in spec.variables.items():
        if name in spec.states:
            yield Problem(variable.location, f"`{name}` is both a variable and a state")
        if isinstance(variable.initial, act.StateName) and variable.initial.name not in spec.states:
            hint = "a variable starts as a number, true, false or a declared state"
            yield Problem(variable.location, f"unknown state {variable.initial.name}", hint)
    for rule in spec.rules if types else ():
        try:
            _RuleChecker(spec, rule).check()
        except SpecError as error:
            yield from error.problems
    yield from _unknown_targets(spec) if types else ()


def _unknown_targets(spec: Spec) -> Iterator[Problem]:
    """Any role may be tested for, since an importing spec can change which are given."""
    tests = after_tests(spec)
    if not tests:
        return
    if len(tests) > limits.AFTER_TESTS:
        message = f"a spec may have at most {limits.AFTER_TESTS} different tests with `after`"
        yield Problem([*tests.values()][limits.AFTER_TESTS].location, message)
        return
    names = {emit.name for emit in emits(spec) if emit.name}
    templates = [name for name in names if "{" in name]
    for test, rule in tests.items():
        for target, place in zip(test.targets, test.places, strict=False):  # a reader's has none
            effort.spend(100 * len(templates))
            is_spelt = any(lexemes_named(template, target) for template in templates)
            if not (target in names or known_role(target) or is_spelt):
                hint = 'name the token, as in: as "{text}"'
                if meant := nearest(target, [*names, *ROLES]):
                    written = meant if DOTTED_NAME.fullmatch(meant) else quote(meant)
                    fixes = [change(place, written)]
                    hint = Hint(f"did you mean `{meant}`?", *fixes)
                message = f"no rule makes a token with the name or role {target}"
                yield Problem(rule.location, message, hint)


class _RuleChecker:
    def __init__(self, spec: Spec, rule: Rule) -> None:
        self._spec, self._rule = spec, rule

    def check(self) -> None:
        rule = self._rule
        for state in set(rule.states) - {EVERY_STATE}:
            self._type(act.StateName(state))
        if rule.guard:
            self._expect(rule.guard, _NUMBER, "%when")
        actions = list(act.walk(rule.actions))
        for action in actions:
            match action:
                case act.Begin(target):
                    self._expect(target, _STATE, "`begin` or `push`")
                case act.Push(target, carried) | act.Queue(target, carried):
                    self._expect(target, _STATE, "`begin` or `push`")
                    self._expect(carried or act.Text(), _TEXT, "`with`")
                case act.Embed() if not self._has_choice():
                    hint = 'list grammars to choose from: %embed STATE "a" "b" else text'
                    raise self._error(
                        "this rule chooses a grammar, but no state has a choice", hint
                    )
                case act.Assign(name, value):
                    self._expect(value, self._type(act.Variable(name)), f"`set {name}`")
                case act.Keep(count) | act.Back(count):
                    self._expect(count, _NUMBER, "`keep` or `back`")
                case act.If(condition):
                    self._expect(condition, _NUMBER, "`if`")
        if rule.captures_used() and rule.gives_back():
            hint = "use trailing context instead: r / s"
            raise self._error("a rule that uses captures cannot give characters back", hint)

    def _has_choice(self) -> bool:
        return any(state.embeds and state.embeds.otherwise for state in self._spec.states.values())

    def _expect(self, expression: act.Expression, wanted: str, user: str) -> None:
        if (found := self._type(expression)) != wanted:
            raise self._error(f"in this rule, {user} needs {wanted} but is given {found}")

    def _type(self, expression: act.Expression) -> str:
        match expression:
            case act.StateName(name) if name not in self._spec.states:
                raise self._error(f"this rule uses the unknown state {name}")
            case act.Variable(name) if name not in self._spec.variables:
                raise self._error(f"this rule uses the unknown variable {name}")
            case act.Variable(name):
                is_state = isinstance(self._spec.variables[name].initial, act.StateName)
                return _STATE if is_state else _NUMBER
            case act.StateName() | act.Current("state"):
                return _STATE
            case act.Text() | act.Quoted() | act.Lower() | act.Current("delimiter"):
                return _TEXT
            case act.Length(operand):
                self._expect(operand, _TEXT, "`len`")
            case act.Integer(operand):
                self._expect(operand, _TEXT, "`int`")
            case act.Not(operand):
                self._expect(operand, _NUMBER, "`not`")
            case act.Binary("==" | "!=" as symbol, left, right):
                self._expect(right, self._type(left), f"`{symbol}`")
            case act.Binary(symbol, left, right):
                self._expect(left, _NUMBER, f"`{symbol}`")
                self._expect(right, _NUMBER, f"`{symbol}`")
        return _NUMBER

    def _error(self, message: str, hint: str | None = None) -> SpecError:
        return spec_error(self._rule.location, message, hint)
