"""Gives every outcome of every rule its role."""

import re
from dataclasses import replace
from functools import reduce

from lexls.automata.charset import NEWLINE, CharSet
from lexls.dialects import words
from lexls.dialects.colours import code_roles, shapes
from lexls.dialects.colours.regions import Case, opener_role, region_roles
from lexls.dialects.colours.role_guesses import region_guesses, token_guess
from lexls.dialects.drafts import Draft, leaves_state, narrowed, regrouped, with_progress
from lexls.dialects.languages import Language, too_complex_at
from lexls.dialects.lowering.outcomes import Choice, Decision, Move, Outcome, choose
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.dialects.words import mentions
from lexls.spec import actions as act
from lexls.spec.guesses import Guess

_BACKSLASH = CharSet.of("\\")
_MANY_CHARACTERS = 70  # more than letters and digits alone


def paint(file: LexerFile, drafts: list[Draft], first: str) -> list[Draft]:
    settled = [
        part
        for draft in drafts
        for part in regrouped(draft, {s: with_progress(draft, s) for s in draft.clause.states})
    ]
    painter = Painter(list(file.states), settled, first, file.guesses)
    return [part for draft in settled for part in painter.paint(draft)]


class Painter:
    """Paints `drafts` one by one, in their order, and adds to `guesses`."""

    def __init__(
        self, states: list[str], drafts: list[Draft], first: str, guesses: list[Guess]
    ) -> None:
        self._guesses = guesses
        self._cases: dict[str, list[Case]] = {state: [] for state in states}
        for draft in drafts:
            with too_complex_at(draft.clause.location):
                found = [] if draft.is_end else [Case(*case, draft) for case in draft.cases()]
            for state in draft.clause.states:
                self._cases[state] += found
        self._regions = region_roles(self._cases, first)
        guesses += region_guesses(self._cases, self._regions)
        self._taken = dict.fromkeys(states, CharSet())  # by the rules that are painted so far

    def paint(self, draft: Draft) -> list[Draft]:
        painted: dict[str | None, Decision] = {}  # all states of plain code are alike
        keys = {state: self._regions[state] and state for state in draft.clause.states}
        with too_complex_at(draft.clause.location):
            for key in dict.fromkeys(keys.values()):
                painted[key] = self._decision(draft, draft.decision, draft.lexemes, key)
        for state in draft.clause.states if (taken := draft.sure_characters()) else ():
            self._taken[state] |= taken
        return regrouped(draft, {state: painted[key] for state, key in keys.items()})

    def _decision(
        self, draft: Draft, decision: Decision, lexemes: Language, region: str | None
    ) -> Decision:
        if isinstance(decision, Choice):
            passing, failing = narrowed(lexemes, decision.test)
            yes = self._decision(draft, decision.yes, passing, region)
            return choose(decision.test, yes, self._decision(draft, decision.no, failing, region))
        case = Case(decision, lexemes, draft)
        if decision.role or decision.rejects:
            return decision
        if decision.is_error:
            return self._recovered(case, region)._replace(role="error")
        may_open = region is None or self._regions[region] == "text"
        if may_open and (role := self._opening(case)):
            return decision._replace(role=role)
        if region and not self._stands_out(case, region):
            # Joining pieces costs the scanner a program for each, and only a name needs it.
            is_named = any(
                other.outcome.name or other.outcome.report for other in self._cases[region]
            )
            more = decision.more and (is_named or bool(decision.moves))
            return decision._replace(role=self._inside(case, region), more=more)
        if draft.is_end or decision.keeps_nothing:
            return decision._replace(role="whitespace")
        return self._by_shape(case)

    def _stands_out(self, case: Case, state: str) -> bool:
        """Amid plain text, a token with a name and a shape of its own is as it is in code."""
        outcome, lexemes, _ = case
        if self._regions[state] != "text" or not outcome.name or leaves_state(outcome, state):
            return False
        is_particular = not shapes.is_prose(lexemes) and bool(lexemes.example)
        return is_particular or mentions(outcome.name, words.COMMENT)

    def _inside(self, case: Case, state: str) -> str | None:
        outcome, lexemes, _ = case
        role, example = self._regions[state], lexemes.example
        leaves = leaves_state(outcome, state)
        if role == "text" and not leaves and (own := code_roles.role_amid_text(lexemes)):
            return own
        if role != "string" and role != "string.regex":
            is_line_end = leaves and bool(example) and shapes.is_blank(lexemes)
            ends_longer_token = any(other.outcome.more for other in self._cases[state])
            return "whitespace" if is_line_end and not (outcome.name or ends_longer_token) else role
        if leaves and re.fullmatch(r"[$#\\%]?\{+|[$\\]\(", example) and self._enters_code(outcome):
            return "punctuation"
        if lexemes.first_characters == _BACKSLASH:
            return "string.escape"
        is_interpolated = example.startswith("$") and mentions(outcome.name, words.ANY_NAME)
        return "variable" if is_interpolated else role

    def _enters_code(self, outcome: Outcome) -> bool:
        return any(self._regions.get(target) is None for target in outcome.targets)

    def _opening(self, case: Case) -> str | None:
        """The role of the string or comment that the token is the start of, if it is one."""
        targets, name = case.outcome.targets, case.outcome.name
        role = self._regions.get(targets[-1]) if targets else None
        example = case.lexemes.example.strip()
        is_worded = re.match(r"\W?[A-Za-z]{3}", example) and not shapes.OPENING_QUOTE.match(example)
        if role == "string" and is_worded:
            return "keyword"  # such as `include <`
        if role is None or opener_role(case)[0] or isinstance(case.outcome.delimiter, act.Quoted):
            return role
        if role == "text" and re.search("[A-Za-z]", example) and not case.outcome.keeps_nothing:
            return None  # a word has a role of its own
        is_named_so = mentions(name, words.STRING, words.COMMENT, words.REGEX)
        is_slash = role == "string.regex" and example == "/"
        return role if name is None or is_named_so or is_slash else None

    def _by_shape(self, case: Case) -> Decision:
        outcome, lexemes, draft = case
        if isinstance(outcome.kept, act.Constant) and outcome.kept.value <= len(lexemes.example):
            lexemes = lexemes.of_word(lexemes.example[: outcome.kept.value])
            return outcome._replace(role=code_roles.roles_in_code(lexemes, outcome)[-1][1])
        if lexemes.length == 1 and len(lexemes.single_characters) > _MANY_CHARACTERS:
            taken = reduce(CharSet.__and__, {self._taken[state] for state in draft.clause.states})
            roles = code_roles.roles_of_characters(lexemes.single_characters - taken, outcome)
        else:
            roles = code_roles.roles_in_code(lexemes, outcome)
        if self._is_for_preprocessor(case):
            roles = [(pattern, "macro" if role == "comment" else role) for pattern, role in roles]
        *special, (_, usual) = roles
        decision: Decision = outcome._replace(role=usual)
        for pattern, role in reversed(special):
            decision = choose(
                act.Matches(act.Text(), pattern), outcome._replace(role=role), decision
            )
        if not special and (guess := token_guess(case, usual)):
            self._guesses.append(guess)
        return decision

    def _is_for_preprocessor(self, case: Case) -> bool:
        """Whether it looks into lines that start with `#`, in a language with C's comments."""
        outcome, lexemes, draft = case
        if not (draft.clause.at_line_start and draft.reads_text) or lexemes.example.strip() != "#":
            return False
        others = [other for state in draft.clause.states for other in self._cases[state]]
        if any("# a" in o.lexemes and not o.draft.clause.at_line_start for o in others):
            return False  # `#` starts a comment anywhere
        has_comments = any(other.lexemes.example.startswith(("//", "/*")) for other in others)
        return has_comments and not mentions(outcome.name, words.COMMENT)

    def _recovered(self, case: Case, state: str | None) -> Outcome:
        """The real scanner stops at a line break in a string. This one closes the string."""
        outcome, lexemes, _ = case
        if not (state and outcome.report) or lexemes.last_characters - shapes.BLANKS:
            return outcome
        if not lexemes.last_characters & NEWLINE or self._regions[state] == "comment":
            return outcome
        outcome = outcome._replace(report=replace(outcome.report, anchor="opener"))
        return (
            outcome._replace(moves=self._closing(state))
            if outcome.stops and not outcome.moves
            else outcome
        )

    def _closing(self, state: str) -> tuple[Move, ...]:
        closers = (c.outcome for c in self._cases[state] if c.lexemes.example[-1:] in "\"'`/")
        return next((end.moves for end in closers if end.moves and not end.is_error), ())
