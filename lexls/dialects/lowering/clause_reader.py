"""Follows the action of one clause, as often as it takes, and makes drafts of it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, END, END_OF_TEXT
from lexls.dialects.bounds import TRIAL_STEPS_PER_FILE
from lexls.dialects.drafts import Draft
from lexls.dialects.host import code
from lexls.dialects.languages import Language, Languages
from lexls.dialects.lowering import storage, trials
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import branch
from lexls.dialects.lowering.captures import CAPTURE, Captures, without_captures
from lexls.dialects.lowering.endings import end
from lexls.dialects.lowering.guesses import settle
from lexls.dialects.lowering.input_loops import InputLoop
from lexls.dialects.lowering.interpreter import Interpreter
from lexls.dialects.lowering.lexeme import Lexeme
from lexls.dialects.lowering.outcomes import (
    Decision,
    Outcome,
    depth_of,
    expressions_in,
    outcomes,
    revise,
)
from lexls.dialects.lowering.paths import Path, Tree, each_leaf
from lexls.dialects.lowering.run import Findings, Setting, TooManyStepsError
from lexls.dialects.syntax.lexer_file import Clause
from lexls.spec import actions as act
from lexls.spec import patterns

_FEW_WORDS = 8
_FEW_OPTIONS = 2
_DEEPEST_DECISION = 60


class ClauseReader:
    def __init__(
        self, setting: Setting, languages: Languages, clause: Clause, action: code.Node
    ) -> None:
        self.clause = replace(clause, pattern=without_captures(clause.pattern))
        self.findings = Findings(clause.location)
        self.drafts: list[Draft] = []
        self.is_continued = self._is_intricate = False
        self._setting = setting
        self._languages = languages
        self._action = action
        self._captures = Captures(clause.pattern, setting.file.definitions, languages)
        self._bindings = self._captures.bindings()
        self._optional = list(self._captures.optional().items())[:_FEW_OPTIONS]
        pattern = self.clause.pattern
        expanded = languages.expand(
            patterns.Caseless(pattern) if setting.file.caseless else pattern
        )
        self._matches_end = END_OF_TEXT in languages.of(expanded).single_characters
        self._is_nullable = rx.nullable(expanded)
        visible = _without_end(expanded)
        self._lexemes = languages.of(visible)
        if rx.nullable(visible):
            self._lexemes -= rx.EMPTY

    def read(self) -> None:
        self.findings = Findings(self.clause.location, reads_text=bool(self._bindings))
        self.drafts = []
        nothing = self._languages.of(rx.EMPTY)
        if self._matches_end:
            self._add(patterns.END_OF_TEXT, self._lexeme(nothing, ""))
        if self._lexemes:
            self._read_texts()
        if self._is_nullable:
            self._read_empty_match(self._lexeme(nothing, ""))
        if self._is_intricate:
            self.findings.unread("this action is too intricate to follow in full")
        if self.findings.switches_input:  # its counters count files, which are not followed
            for writes in self.findings.usage.writes.values():
                writes.add(None)

    def _read_texts(self) -> None:
        words = self._lexemes.words(_FEW_WORDS)
        lexeme = self._lexeme(self._lexemes, words[0] if words and not words[1:] else None)
        self.findings.usage.is_for_mark = bool(lexeme.word and lexeme.word.strip())
        general = self._follow(lexeme)
        waits = any(outcome.waits_at for outcome in outcomes(general))
        if words and words[1:] and waits:
            lexeme.mentioned.update(dict.fromkeys(words))
        taken = []
        for word in lexeme.mentioned:
            if spelling := self._spelling(word, lexeme.ignores_case):
                special = self._lexeme(self._languages.of(rx.literal(word)), word)
                decision = self._follow(special)
                if waits or decision != general:
                    self._add(spelling, special, decision)
                    taken.append((word, spelling))
        if words and {word for word, _ in taken} >= set(words):
            return
        pattern = self.clause.pattern
        if taken and any(end.rejects for draft in self.drafts for end in outcomes(draft.decision)):
            pattern = patterns.Difference((pattern, *(spelling for _, spelling in taken)))
        if waits or pattern is not self.clause.pattern or not self._add_by_trials():
            self._add(pattern, lexeme, general)

    def _add_by_trials(self) -> bool:
        """Whether examples show how much is given back, where symbols could not."""
        findings = self.findings
        if self.is_continued or not _is_lost(findings):
            return False
        tried = Findings(findings.place, findings.usage)
        marks = trials.marks_in(self._action, self._setting.program)
        follow = partial(self._follow_example, tried)
        results = trials.try_examples(self._lexemes, marks, findings.boundaries, follow)
        whole = Draft(self.clause, self._lexemes, Outcome(), findings.reads_text)
        classes = trials.classes_of(marks, findings.boundaries)
        if not (results and (drafts := trials.explain(whole, results, classes, self._languages))):
            return False
        self.drafts += drafts
        findings.guesses = tried.guesses
        if drafts[1:]:
            taken = findings.rule_reading(
                f"it is cut as in {len(results)} examples that were tried"
            )
            message = "a loop or a search tells how much text is given back"
            findings.guess("unknown-length", message, taken, severity="note")
        return True

    def _follow_example(self, findings: Findings, text: str) -> Decision | None:
        if self._setting.trial_steps > TRIAL_STEPS_PER_FILE:
            return None
        setting = replace(self._setting, steps=0)
        lexeme = self._lexeme(self._lexemes.of_word(text), text)
        decision = self._decide(Interpreter(setting, lexeme, self.clause.states, findings))
        self._setting.trial_steps += setting.steps
        is_plain = decision and act.Text(CAPTURE) not in expressions_in(decision)
        return decision if is_plain and not _is_lost(findings) else None

    def _spelling(self, word: str, in_any_case: bool) -> rx.Regex | None:
        """The part of the clause's pattern that matches `word`."""
        exact = rx.literal(word)
        if not in_any_case:
            is_folded = self._setting.file.caseless
            spelling = patterns.Caseless(exact, enabled=False) if is_folded else exact
            return spelling if word in self._lexemes else None
        fits = [form in self._lexemes for form in (word.lower(), word.upper(), word.title())]
        if all(fits):
            return patterns.Caseless(exact)
        return (
            rx.Intersection((patterns.Caseless(exact), self.clause.pattern)) if any(fits) else None
        )

    def _read_empty_match(self, lexeme: Lexeme) -> None:
        """Any other match is longer. In flex, so is the default rule's."""
        context = self.clause.context
        if context is None and self._setting.file.host.has_default_rule:
            return
        decision = revise(self._follow(lexeme), lambda end: end._replace(kept=v.NOTHING_KEPT))
        clause = replace(self.clause, pattern=context or rx.Chars(ANY), context=None)
        self.drafts.append(Draft(clause, lexeme.language, decision, is_fallback=True))
        if self._setting.file.host.has_entry_points and not self._matches_end:
            at_end = replace(clause, pattern=patterns.END_OF_TEXT)
            self.drafts.append(Draft(at_end, lexeme.language, decision, is_fallback=True))

    def _add(self, pattern: rx.Regex, lexeme: Lexeme, decision: Decision | None = None) -> None:
        decision = self._follow(lexeme) if decision is None else decision
        if act.Text(CAPTURE) in expressions_in(decision):
            captured = self._captures.captured_pattern()
            is_whole = pattern is self.clause.pattern
            pattern = captured if is_whole else rx.Intersection((captured, pattern))
            decision = revise(decision, lambda end: end._replace(kept=None))
        clause = replace(self.clause, pattern=pattern)
        draft = Draft(clause, lexeme.language, decision, self.findings.reads_text)
        if not any(outcome.waits_at for outcome in outcomes(decision)):
            self.drafts.append(draft)
            return
        known = self._lexeme(lexeme.language, lexeme.word or lexeme.language.example)
        name = f"input {clause.location.line} {len(self.drafts)}"
        loop = InputLoop(partial(self._follow, known), self.findings, self._languages)
        self.drafts += loop.unroll(draft, name)

    def _lexeme(self, language: Language, word: str | None) -> Lexeme:
        lexeme = Lexeme(language, self._captures, None if self.is_continued else word)
        lexeme.is_continued = self.is_continued
        return lexeme

    def _follow(self, lexeme: Lexeme, feed: Sequence[int] = ()) -> Decision:
        for is_shallow in (True,) if self._is_intricate else (False, True):
            run = Interpreter(self._setting, lexeme, self.clause.states, self.findings)
            run.feed, run.is_shallow = feed, is_shallow
            if decision := self._decide(run):
                return decision
            self._is_intricate = True
        return Outcome()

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
            return run.evaluate(self._action, path)
        (name, pattern), *rest = optional

        def having(value: v.Value, path: Path) -> Tree:
            return self._run_action(run, path.binding({name: value}), rest)

        is_present = v.Runtime(act.Matches(act.Text(), pattern), "bool")
        yes, no = (partial(having, x) for x in (v.Built("Some", (v.Unknown(),)), v.Symbol("None")))
        return branch(run, path, is_present, yes, no)

    def _start(self, run: Interpreter) -> Path:
        first, *others = self.clause.states
        state = v.Runtime(act.Current("state"), "state") if others else v.state(first)
        path = Path(run.lexeme.language, state, {})
        parameters = self._setting.file.parameters.get(first, ())
        given = {name: storage.read(run, path, f"{first}_{name}", True) for name in parameters}
        return path.binding(given | self._bindings)


def _is_lost(findings: Findings) -> bool:
    return any(guess.name == "unknown-length" for guess in findings.guesses)


def _without_end(pattern: rx.Regex) -> rx.Regex:
    if not isinstance(pattern, rx.Chars):
        return pattern.map(_without_end)
    if END_OF_TEXT not in pattern.set:
        return pattern
    return rx.EMPTY if pattern.set == END else rx.Chars(pattern.set - END)
