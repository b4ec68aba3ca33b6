"""Runs one rule ahead of time, on all the matches that give the same answers."""

from dataclasses import replace
from itertools import groupby, product

from lexls.automata import regex as rx
from lexls.automata.languages import Languages
from lexls.export.textmate import notes
from lexls.export.textmate.conditions import Conditions, Length
from lexls.export.textmate.lexemes import Answers, Lexeme
from lexls.export.textmate.model import (
    MORE,
    Anchor,
    Carried,
    Case,
    Outcome,
    Part,
    Situation,
)
from lexls.export.textmate.programs import step
from lexls.export.textmate.stacks import Stack
from lexls.export.textmate.trees import captures_in
from lexls.export.textmate.variables import Variables
from lexls.spec import actions as act
from lexls.spec.after import PASSED_OVER, is_under


class Run:
    def __init__(
        self,
        lexeme: Lexeme,
        answers: Answers,
        situation: Situation,
        echoes: bool,
        variables: Variables,
        languages: Languages,
    ) -> None:
        self._lexeme, self._scope, self._variables = lexeme, lexeme.rule.scope, variables
        self._stack = Stack(situation, self._scope, variables)
        self.conditions = Conditions(lexeme, answers, self._stack, echoes, languages)
        self._roles: dict[str | None, str] = {}
        self._names: dict[str | None, tuple[str, ...]] = {}
        self._keep: int | None = None
        self._back = 0
        self._carries: Part | None = None
        self._reports = self._is_more = False

    def outcome(self) -> Outcome | None:
        """None if the guard surely fails."""
        lexeme, rule, stack = self._lexeme, self._lexeme.rule.rule, self._stack
        if rule.guard and not self.conditions.number(rule.guard):
            if stack.doubts:
                lexeme.doubts.update(dict.fromkeys(stack.doubts))
            return None
        self._perform(self._variables.program(lexeme.rule))
        role = self._roles.setdefault(None, "error" if self._reports else "text")
        keep, back = self._kept()
        if self._scope.after and not self._is_more and keep != 0:
            self._remember_last_piece()
        shown = {name: self._shown(each) for name, each in self._roles.items()}
        role = MORE if self._is_more else shown[None]
        styled = () if self._is_more else [name for name in lexeme.captures if name in shown]
        captures = tuple((name, shown[name]) for name in dict.fromkeys(styled))
        carries = None if back else self._carries
        anchor: Anchor = "^" if rule.at_line_start else ""
        case = Case(lexeme.token, role, lexeme, anchor, keep, back, None, captures, carries)
        return Outcome(replace(case, origins=(lexeme,)), stack.move(), tuple(stack.doubts))

    def _shown(self, role: str) -> str:
        return "text" if role == "error" and self._scope.is_quiet else role

    def _perform(self, actions: tuple[act.Action, ...]) -> None:
        stack, number = self._stack, self.conditions.number
        for action in actions:
            match action:
                case act.Emit():
                    self._emit(action)
                case act.Begin(state):
                    stack.begin(number(state))
                case act.Push(state, delimiter):
                    stack.push(number(state), self._delimiter(delimiter))
                case act.Queue(state, delimiter):
                    stack.queue(number(state), self._delimiter(delimiter))
                case act.Dequeue():
                    stack.dequeue()
                case act.Pop():
                    self._reports |= not stack.pop()
                case act.Report():
                    self._reports = True
                case act.Assign(name, value):
                    stack.assign(self._scope.variables[name], number(value), step(action))
                case act.Embed(name):
                    self._choose(name)
                case act.Keep(count):
                    self._give_back(self.conditions.value(count), is_keep=True)
                case act.Back(count):
                    self._give_back(self.conditions.value(count), is_keep=False)
                case act.More():
                    self._is_more = True
                case act.If(condition, then, otherwise):
                    self._perform(then if number(condition) else otherwise)

    def _emit(self, emit: act.Emit) -> None:
        if emit.role:
            self._roles[emit.capture] = emit.role
        if emit.name:
            filled = (
                name for name, test in self._lexeme.fillings(emit) if self.conditions.number(test)
            )
            self._names[emit.capture] = (emit.name, *filled)

    def _choose(self, name: act.Text) -> None:
        for mode, choices in self._lexeme.choices(name):
            named = (first for test, first in choices if self.conditions.number(test))
            self._stack.values[mode.variable] = next(named, mode.embeds or 0)

    def _delimiter(self, expression: act.Expression | None) -> str | Carried:
        if expression is None or not self._variables.has_delimiters(self._scope):
            return self._stack.delimiter()
        text = self.conditions.text(expression)
        if not isinstance(text, Part):
            return text
        if (spelt := self.conditions.spelling(text)) is not None:
            return spelt
        if self._carries not in (None, text):
            self._stack.doubts.append(notes.DELIMITER)
        self._carries = text
        return Carried(self.conditions.possible(text), text.is_lowered)

    def _give_back(self, count: int | Length, is_keep: bool) -> None:
        if isinstance(count, Length) and count.capture is None:
            if is_keep:
                self._keep, self._back = None, max(0, -count.plus)
                return
            if self._keep is None and not self._back:
                self._keep = max(0, -count.plus)
                return
        if is_keep:
            self._keep, self._back = max(0, self.conditions.measured(count)), 0
        else:
            self._back += max(0, self.conditions.measured(count))

    def _kept(self) -> tuple[int | None, int]:
        """A number to keep, which the match surely has; or else one to give back, which is less."""
        keep, back = self._keep, self._back
        if keep is not None and not self.conditions.is_at_most(None, keep - bool(back)):
            return max(0, keep - back), 0
        return (0, 0) if back and self.conditions.is_at_most(None, back) else (None, back)

    def _remember_last_piece(self) -> None:
        styled = (self._roles.keys() | self._names.keys()) - {None}
        if not styled:
            names = self._names.get(None, ())
            remember(self._stack.values, self._scope.after, self._roles[None], names)
            return
        choices: list[list[str | bool | None]] = []  # for each piece, its part, or False for none
        for segment in self._lexeme.segments(frozenset(styled)):
            inside: list[str | None] = [*captures_in(segment, styled)]
            is_whole = isinstance(segment, rx.Capture) and segment.name in styled
            if is_whole and len(inside) == 1:
                choices.append([not self.conditions.is_at_most(inside[0], 0) and inside[0]])
            else:
                is_optional = rx.nullable(segment)
                choices.append([None, *inside, *[False] * is_optional])
        results = []
        for parts in product(*choices):
            values, unused = self._stack.values[:], dict(self._names)
            for part, _ in groupby(each for each in parts if not isinstance(each, bool)):
                role = self._roles.get(part) or self._roles[None]
                remember(values, self._scope.after, role, unused.pop(part, ()))
            results.append(values)
        if any(each != results[0] for each in results):
            self._stack.doubts.append(notes.LAST_TOKEN)
        self._stack.values = results[0]


def remember(
    values: list[int], tests: dict[act.After, int], role: str, names: tuple[str, ...]
) -> None:
    for test, variable in tests.items():
        if is_under(role, test.targets) or any(name in test.targets for name in names):
            values[variable] = 1
        elif not is_under(role, PASSED_OVER):
            values[variable] = 0
