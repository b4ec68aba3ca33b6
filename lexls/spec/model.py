"""`Spec`: a lexer as plain data, the same for every dialect."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from lexls.automata.regex import Regex
from lexls.errors import Location, Problem
from lexls.profile import Fact
from lexls.spec import actions as act
from lexls.spec.guesses import Guess

INITIAL = "INITIAL"
EVERY_STATE = "*"
Severity = Literal["error", "warning"]


@dataclass(frozen=True)
class Rule:
    """A pattern never matches the empty string; `Keep` is how a rule consumes nothing."""

    pattern: Regex
    actions: tuple[act.Action, ...]
    location: Location  # of the pattern as written, context included
    states: tuple[str, ...] = ()  # none: every inclusive state
    context: Regex | None = None  # trailing context
    at_line_start: bool = False
    guard: act.Expression | None = None  # when false, the next best match is taken
    code: Location | None = None  # of the action, in another dialect

    def expressions(self) -> Iterator[act.Expression]:
        if self.guard:
            yield from act.subexpressions(self.guard)
        yield from act.expressions(self.actions)

    def map_expressions(self, change: act.Change) -> Rule:
        guard = self.guard and act.map_expression(self.guard, change)
        return replace(self, guard=guard, actions=act.map_expressions(self.actions, change))

    def map_patterns(self, change: Callable[[Regex], Regex]) -> Rule:
        """With `change` applied to each of `patterns`."""

        def in_test(test: act.Expression) -> act.Expression:
            if isinstance(test, act.Matches):
                return replace(test, pattern=change(test.pattern))
            return test

        context = self.context and change(self.context)
        return replace(self.map_expressions(in_test), pattern=change(self.pattern), context=context)

    def captures_used(self) -> set[str]:
        emits = (action for action in act.walk(self.actions) if isinstance(action, act.Emit))
        texts = (value for value in self.expressions() if isinstance(value, act.Text))
        return {item.capture for group in (emits, texts) for item in group if item.capture}

    def gives_back(self) -> bool:
        return any(isinstance(action, act.Keep | act.Back) for action in act.walk(self.actions))

    def patterns(self) -> Iterator[Regex]:
        """The rule's own patterns and those that its conditions test."""
        yield self.pattern
        if self.context:
            yield self.context
        yield from (test.pattern for test in self.expressions() if isinstance(test, act.Matches))


@dataclass(frozen=True)
class Embedding:
    """What scans a state's text until one of the state's own rules matches."""

    grammars: tuple[Spec | None, ...]  # None is the spec that has the state
    otherwise: str | None = None  # if `Embed` chooses: the role of text for which it found none
    is_quiet: bool = False


@dataclass(frozen=True)
class State:
    exclusive: bool
    location: Location
    embeds: Embedding | None = None


@dataclass(frozen=True)
class Definition:
    pattern: Regex
    location: Location  # of the name


@dataclass(frozen=True)
class Declaration:
    """A variable. Its type is that of its first value."""

    initial: act.Constant | act.StateName
    location: Location


@dataclass(frozen=True)
class Extent:
    """All the text of a rule or a declaration, which can be moved or deleted as one."""

    whole: Location
    block: Location | None = None  # the opener of the block that it stands in


@dataclass(frozen=True)
class Spec:
    name: str
    rules: tuple[Rule, ...]  # earliest first
    states: Mapping[str, State]  # INITIAL first
    definitions: Mapping[str, Definition] = field(default_factory=dict)
    variables: Mapping[str, Declaration] = field(default_factory=dict)
    files: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    facts: tuple[Fact, ...] = ()  # first lines, marks and styles
    caseless: bool = False
    indent_names: tuple[str, str] = ("INDENT", "DEDENT")
    remarks: tuple[Remark, ...] = ()
    guesses: tuple[Guess, ...] = ()  # those that no override has settled
    extents: Mapping[Location, Extent] = field(default_factory=dict)  # by an item's `location`

    def applies(self, rule: Rule, state: str) -> bool:
        if not rule.states:
            return not self.states[state].exclusive
        return state in rule.states or EVERY_STATE in rule.states

    def states_of(self, rule: Rule) -> list[str]:
        if rule.states and EVERY_STATE not in rule.states:
            return list(dict.fromkeys(rule.states))
        return [state for state in self.states if self.applies(rule, state)]


@dataclass(frozen=True)
class Remark:
    """What a reader noticed that is no error, such as a likely slip in a pattern. For lint."""

    name: str  # stable, like `suspicious-range`
    problem: Problem


@dataclass(frozen=True)
class Hints:
    """What an importing spec tells the reader of another dialect."""

    helpers: Mapping[str, tuple[act.Action, ...]] = field(default_factory=dict)  # %helper
    parameters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # of those helpers
    constants: Mapping[str, bool | int | str] = field(default_factory=dict)  # a str is a name
    conditions: Mapping[str, bool] = field(default_factory=dict)  # %const, in quotes
    severities: Mapping[str, Severity | None] = field(default_factory=dict)  # %severity
    entry: str | None = None  # %entry
