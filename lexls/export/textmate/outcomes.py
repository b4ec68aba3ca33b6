"""Divides each rule's matches by what it does to them in a situation."""

from dataclasses import replace
from functools import cache

from lexls.automata import regex as rx
from lexls.automata.charset import ANY
from lexls.automata.languages import Languages
from lexls.compiler.flatten import Flat
from lexls.export.textmate import notes
from lexls.export.textmate.lexemes import Answers, Lexeme, NewQuestion
from lexls.export.textmate.model import (
    EMBEDDED,
    Case,
    Frame,
    Move,
    Outcome,
    Situation,
)
from lexls.export.textmate.runs import Run, remember
from lexls.export.textmate.variables import Variables
from lexls.spec import actions as act

_UNREAD = -1 << 40


class Outcomes:
    def __init__(
        self, flat: Flat, lexemes: list[Lexeme], variables: Variables, languages: Languages
    ) -> None:
        self._flat, self._lexemes = flat, lexemes
        self._variables, self._languages = variables, languages
        self._templates = cache(self._of_rule)
        self._inputs = [variables.inputs(lexeme.rule) for lexeme in lexemes]
        for lexeme in lexemes:
            lexeme.doubts.clear()
            for test in variables.read(lexeme.rule):
                if isinstance(test, act.Matches):
                    lexeme.foresee(test)

    def of(self, situation: Situation) -> list[Outcome]:
        """The earliest first. The last is for a character that no rule matches."""
        mode = self._flat.modes[situation.frame.mode]
        found = [each for n in mode.rules for each in self._of_number(n, situation)]
        role = "text" if mode.scope.is_quiet else "error"
        values = list(situation.values)
        if mode.embeds is None:
            remember(values, mode.scope.after, "error", ())
        case = Case(self._languages.of(rx.Chars(ANY)), role if mode.embeds is None else EMBEDDED)
        return [*found, Outcome(case, Move((situation.frame,), tuple(values)))]

    def _of_number(self, number: int, situation: Situation) -> list[Outcome]:
        """A rule that keeps off the stack is run only once for the values that it reads."""
        lexeme, inputs = self._lexemes[number], self._inputs[number]
        if inputs is None:
            return self._of_rule(lexeme, situation)
        values = tuple(each if n in inputs else _UNREAD for n, each in enumerate(situation.values))
        found = []
        for case, move, doubts in self._templates(lexeme, Situation(Frame(0), values)):
            pairs = zip(situation.values, move.values, strict=True)
            values = tuple(old if new == _UNREAD else new for old, new in pairs)
            found.append(Outcome(case, Move((situation.frame,), values), doubts))
        self._languages.budget.spend(20 * len(found))
        return found

    def _of_rule(self, lexeme: Lexeme, situation: Situation) -> list[Outcome]:
        while True:
            try:
                runs = {each: self._runs(lexeme, each, situation) for each in lexeme.answers()}
                break
            except NewQuestion:
                continue
        found = []
        for place in (0, 1):
            groups: dict[Outcome, list[Answers]] = {}
            for answers, outcomes in runs.items():
                if outcome := outcomes[place]:
                    groups.setdefault(outcome, []).append(answers)
            if place and groups:  # the plainest comes last, and so need not leave out the others
                plainest = next(iter(groups))
                del groups[plainest]
                groups[plainest] = [answers for answers, each in runs.items() if each[place]]
            found += [self._for_matches(lexeme, *group) for group in groups.items()]
        return found

    def _runs(
        self, lexeme: Lexeme, answers: Answers, situation: Situation
    ) -> tuple[Outcome | None, Outcome | None]:
        """Where a part repeats the delimiter, if that matters; and elsewhere."""
        self._languages.budget.spend(100)
        usual = Run(lexeme, answers, situation, False, self._variables, self._languages)
        outcome = usual.outcome()
        if usual.conditions.echo is None:
            return None, outcome
        echoed = Run(lexeme, answers, situation, True, self._variables, self._languages).outcome()
        if echoed:
            return echoed._replace(case=replace(echoed.case, echo=usual.conditions.echo)), outcome
        return None, outcome and outcome._replace(doubts=(*outcome.doubts, notes.DELIMITER))

    def _for_matches(self, lexeme: Lexeme, outcome: Outcome, answers: list[Answers]) -> Outcome:
        language = token = lexeme.matches(answers)
        case, doubts, split = outcome.case, outcome.doubts, None
        if context := lexeme.rule.context:
            after, length = self._languages.of(context), rx.fixed_length(context)
            language = self._languages.concat(token, after)
            if token is not lexeme.token and self._languages.is_ambiguous(lexeme.token, after):
                language = self._languages.cut_where(lexeme.token, token, after, after)
                doubts += (notes.DIVISION,) * bool(lexeme.rule.rule.guard)
            if case.back and length is None:
                doubts += (notes.DIVISION,)
            if case.keep is None:
                split = None if case.back and length is not None else (token, after)
                case = replace(case, back=0 if length is None else case.back + length)
        return Outcome(replace(case, language=language, split=split), outcome.move, doubts)
