"""Follows the action of one clause, as often as it takes, and makes drafts of it."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, END, END_OF_TEXT
from lexls.dialects.drafts import Draft
from lexls.dialects.host import code
from lexls.dialects.languages import Language, Languages
from lexls.dialects.lowering import trials
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.borrowed import GivenUp
from lexls.dialects.lowering.captures import CAPTURE, Captures, without_captures
from lexls.dialects.lowering.follower import Follower, is_lost
from lexls.dialects.lowering.input_loops import InputLoop
from lexls.dialects.lowering.lexeme import Lexeme
from lexls.dialects.lowering.outcomes import (
    Decision,
    expressions_in,
    outcomes,
    retest,
    revise,
)
from lexls.dialects.lowering.run import Findings, Setting
from lexls.dialects.syntax.lexer_file import Clause
from lexls.spec import actions as act
from lexls.spec import patterns

_FEW_WORDS = 8


class ClauseReader:
    def __init__(
        self, setting: Setting, languages: Languages, clause: Clause, action: code.Node
    ) -> None:
        self.clause = replace(clause, pattern=without_captures(clause.pattern))
        self.findings = Findings(clause.location)
        self.drafts: list[Draft] = []
        self.is_continued = False
        self.carried_starts: set[str] = set()  # of text that `yymore()` may carry into this rule
        self._setting = setting
        self._tried: dict[Hashable, tuple[list[Draft], Findings]] = {}  # in earlier passes
        self._languages = languages
        self._captures = Captures(clause.pattern, setting.file.definitions, languages)
        self._follower = Follower(setting, clause.states, action, self._captures)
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
        while True:
            with suppress(GivenUp):
                return self._read()

    def _read(self) -> None:
        self.findings = Findings(self.clause.location, reads_text=bool(self._follower.bindings))
        self.drafts = []
        nothing = self._languages.of(rx.EMPTY)
        if self._matches_end:
            self._add(patterns.END_OF_TEXT, self._lexeme(nothing, ""))
        if self._lexemes:
            self._read_texts()
        if self._is_nullable:
            self._read_empty_match(self._lexeme(nothing, ""))
        if self._follower.is_intricate:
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
        for part in lexeme.mentioned_parts:
            if spelling := self._add_for_part(*part, general):
                taken.append((part[1], spelling))
        if words and {word for word, _ in taken} >= set(words):
            return
        pattern = self.clause.pattern
        if taken and any(end.rejects for draft in self.drafts for end in outcomes(draft.decision)):
            pattern = patterns.Difference((pattern, *(spelling for _, spelling in taken)))
        if waits or pattern is not self.clause.pattern or not self._add_by_trials(general):
            self._add(pattern, lexeme, general)

    def _add_for_part(self, capture: str, word: str, general: Decision) -> rx.Regex | None:
        """Adds the lexemes in which a capture is `word`, if they differ. Gives their pattern."""
        pattern = self._captures.around(capture, rx.literal(word))
        if not (lexemes := self._lexemes & pattern):
            return None
        lexeme = self._lexeme(lexemes, None)
        lexeme.known_part = capture, word
        if (decision := self._follow(lexeme)) == general:
            return None
        self._add(pattern, lexeme, decision)
        return pattern

    def _add_by_trials(self, guessed: Decision) -> bool:
        """Whether examples show how much is given back, where symbols could not."""
        findings = self.findings
        if self.is_continued or not is_lost(findings):
            return False
        variables = self._setting.variables
        key = guessed, variables.view(findings.usage.touched & variables.tracked)
        if key not in self._tried:
            self._tried[key] = self._try_examples(guessed)
        drafts, tried = self._tried[key]
        findings.usage.add(tried.usage)
        if drafts:
            self.drafts += drafts
            findings.guesses, findings.doubts = dict(tried.guesses), dict(tried.doubts)
        return bool(drafts)

    def _try_examples(self, guessed: Decision) -> tuple[list[Draft], Findings]:
        findings, tried = self.findings, Findings(self.clause.location)
        marks = trials.marks_in(self._follower.action, self._setting.program)
        classes = trials.classes_of(marks, findings.boundaries)
        follow = partial(self._follower.follow_example, tried, self._lexemes)
        results = trials.try_examples(self._lexemes, marks, classes, follow)
        whole = Draft(self.clause, self._lexemes, guessed, findings.reads_text)
        drafts = trials.explain(whole, results, marks, classes, self._languages)
        if drafts[1:]:
            message = "a loop or a search tells how much text is given back"
            taken = findings.rule_reading(f"it is cut as {len(results)} examples were")
            tried.guess("unknown-length", message, taken, severity="note")
        return drafts, tried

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
        waits = any(outcome.waits_at for outcome in outcomes(decision))
        if self.carried_starts and pattern != patterns.END_OF_TEXT and not waits:
            decision = self._follower.follow_carried(
                self.findings, lexeme.language, self.carried_starts, decision
            )
        if any(outcome.kept for outcome in outcomes(decision)):  # then it can have no capture
            decision = retest(decision, self._captures.spelt_out)
        if act.Text(CAPTURE) in expressions_in(decision):
            captured = self._captures.captured_pattern()
            is_whole = pattern is self.clause.pattern
            pattern = captured if is_whole else rx.Intersection((captured, pattern))
            decision = revise(decision, lambda end: end._replace(kept=None))
        clause = replace(self.clause, pattern=pattern)
        draft = Draft(clause, lexeme.language, decision, self.findings.reads_text)
        if not waits:
            self.drafts.append(draft)
            return
        known = self._lexeme(lexeme.language, lexeme.word or lexeme.language.example)
        name = f"input {clause.location.line} {len(self.drafts)}"
        loop = InputLoop(
            partial(self._follow, known), self._setting, self.findings, self._languages
        )
        self.drafts += loop.unroll(draft, name)

    def _lexeme(self, language: Language, word: str | None) -> Lexeme:
        lexeme = Lexeme(language, self._captures, None if self.is_continued else word)
        lexeme.is_continued = self.is_continued
        return lexeme

    def _follow(self, lexeme: Lexeme, feed: Sequence[int] = ()) -> Decision:
        return self._follower.follow(self.findings, lexeme, feed)


def _without_end(pattern: rx.Regex) -> rx.Regex:
    if isinstance(pattern, rx.Complement):  # what it rules out must not grow
        return pattern
    if not isinstance(pattern, rx.Chars):
        return pattern.map(_without_end)
    if END_OF_TEXT not in pattern.set:
        return pattern
    return rx.EMPTY if pattern.set == END else rx.Chars(pattern.set - END)
