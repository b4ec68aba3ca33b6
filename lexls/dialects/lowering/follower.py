"""Follows one clause's action to a `Decision`: for any lexeme, an example, or after `yymore()`."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from lexls import effort
from lexls.automata import regex as rx
from lexls.dialects.bounds import TRIAL_STEPS_PER_FILE
from lexls.dialects.host import code
from lexls.dialects.languages import Language
from lexls.dialects.lowering import carrying, storage
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import branch
from lexls.dialects.lowering.captures import CAPTURE, Captures
from lexls.dialects.lowering.endings import end
from lexls.dialects.lowering.guesses import settle
from lexls.dialects.lowering.interpreter import Interpreter
from lexls.dialects.lowering.lexeme import Lexeme
from lexls.dialects.lowering.outcomes import Decision, Outcome, depth_of, expressions_in, revise
from lexls.dialects.lowering.paths import Path, Tree, each_leaf
from lexls.dialects.lowering.run import Findings, Setting, TooManyStepsError
from lexls.spec import actions as act

_FEW_OPTIONS = 2
_WORK_PER_STEP = 100
_DEEPEST_DECISION = 60


class Follower:
    def __init__(
        self, setting: Setting, states: Sequence[str], action: code.Node, captures: Captures
    ) -> None:
        self.action = action
        self.bindings = captures.bindings()
        self.is_intricate = False
        self._setting = setting
        self._states = states
        self._captures = captures
        self._optional = list(captures.optional().items())[:_FEW_OPTIONS]

    def follow(self, findings: Findings, lexeme: Lexeme, feed: Sequence[int] = ()) -> Decision:
        for is_shallow in (True,) if self.is_intricate else (False, True):
            run = Interpreter(self._setting, lexeme, self._states, findings)
            run.feed, run.is_shallow = feed, is_shallow
            if decision := self._decide(run):
                return decision
            self.is_intricate = True
        return Outcome()

    def follow_example(self, findings: Findings, lexemes: Language, text: str) -> Decision | None:
        """None if even so it cannot be known how much is given back."""
        if self._setting.trial_steps > TRIAL_STEPS_PER_FILE:
            return None
        setting = replace(self._setting, steps=0)
        lexeme = Lexeme(lexemes.of_word(text), self._captures, text)
        decision = self._decide(Interpreter(setting, lexeme, self._states, findings))
        self._setting.trial_steps += setting.steps
        effort.spend(_WORK_PER_STEP * setting.steps)
        is_plain = decision and act.Text(CAPTURE) not in expressions_in(decision)
        return decision if is_plain and not is_lost(findings) else None

    def follow_carried(
        self, findings: Findings, lexemes: Language, starts: set[str], plain: Decision
    ) -> Decision:
        """Where the carried text would raise new doubts, the match is read as if it stood alone."""
        tried = Findings(findings.place)

        def follow(start: str) -> Decision:
            lexeme = Lexeme(lexemes, self._captures, None)
            lexeme.is_continued, lexeme.carried_start = True, start
            return self._decide(Interpreter(self._setting, lexeme, self._states, tried)) or plain

        decision = carrying.either(plain, carrying.by_start(starts, follow))
        is_new = tried.guesses.keys() - findings.guesses or tried.doubts.keys() - findings.doubts
        writes = (tried.usage.writes[name] for name in self._setting.variables.tracked)
        if decision == plain or not (is_new or any(None in values for values in writes)):
            return decision
        message = "`yymore()` may carry text into this rule"
        taken = findings.rule_reading("the action is read without it")
        findings.guess("unread-action", message, taken, cause="yymore", severity="note")
        return plain

    def _decide(self, run: Interpreter) -> Decision | None:
        """None if the action is too intricate."""
        try:
            tree = self._run_action(run, self._start(run), self._optional)
            decision = settle(run, each_leaf(tree, partial(end, run)))
            if depth_of(decision) <= _DEEPEST_DECISION:
                return revise(decision, lambda outcome: outcome._replace(is_lost=False))
        except (TooManyStepsError, RecursionError):
            pass
        return None

    def _run_action(
        self, run: Interpreter, path: Path, optional: list[tuple[str, rx.Regex]]
    ) -> Tree:
        """A name under `?` is an OCaml option, so the action is followed with and without it."""
        if not optional:
            return run.evaluate(self.action, path)
        (name, pattern), *rest = optional

        def having(value: v.Value, path: Path) -> Tree:
            return self._run_action(run, path.binding({name: value}), rest)

        is_present = v.Runtime(act.Matches(act.Text(), pattern), "bool")
        yes, no = (partial(having, x) for x in (v.Built("Some", (v.Unknown(),)), v.Symbol("None")))
        return branch(run, path, is_present, yes, no)

    def _start(self, run: Interpreter) -> Path:
        first, *others = self._states
        state = v.Runtime(act.Current("state"), "state") if others else v.state(first)
        path = Path(run.lexeme.language, state, {})
        parameters = self._setting.file.parameters.get(first, ())
        given = {name: storage.read(run, path, f"{first}_{name}", True) for name in parameters}
        return path.binding(given | self.bindings)


def is_lost(findings: Findings) -> bool:
    return any(guess.name == "unknown-length" for guess in findings.guesses)
