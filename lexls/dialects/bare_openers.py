"""Finishes the comments and strings whose rest is read by code that is not at hand.

A rule for `/*` alone that enters no state must leave the comment to a function. What that
function reads is taken from custom: up to the usual closer.
"""

import re
from dataclasses import replace
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, NEWLINE, CharSet
from lexls.dialects import words
from lexls.dialects.drafts import Draft
from lexls.dialects.languages import Languages
from lexls.dialects.lowering.outcomes import Outcome
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.native import override_lines as lines
from lexls.spec.patterns import END_OF_TEXT


class _Custom(NamedTuple):
    role: str
    closer: str
    nests: bool = False


_CUSTOMS = {
    "/*": _Custom("comment", "*/"),
    "(*": _Custom("comment", "*)", nests=True),
    "{-": _Custom("comment", "-}", nests=True),
    "<!--": _Custom("comment", "-->"),
    '"': _Custom("string", '"'),
    **dict.fromkeys(["//", "#", ";", "--", "%"], _Custom("comment", "\n")),
}
_RUN_OF_SIGNS = re.compile(r"([-*=~!%#;/@])\1")
_CALLEE = re.compile(r"\b(\w+)\(")
_REST_OF_LINE = rx.Repeat(rx.Chars(ANY - NEWLINE), 0, None)


def finish_openers(file: LexerFile, drafts: list[Draft], languages: Languages) -> list[Draft]:
    homes = _states_of_code(drafts)
    finished = []
    for draft in drafts:
        opener, outcome = draft.lexemes.example, draft.decision
        custom = _CUSTOMS.get(opener) if homes.issuperset(draft.clause.states) else None
        if custom and isinstance(outcome, Outcome) and _is_bare(draft, outcome, custom, drafts):
            finished += _finished(file, draft, outcome, custom, languages, drafts)
            file.guesses.append(_guess(draft, custom))
        elif not custom and _leaves_line_to_helper(draft):
            pattern = rx.concat(draft.lexemes.pattern, _REST_OF_LINE)
            clause = replace(draft.clause, pattern=pattern)
            finished.append(Draft(clause, languages.of(pattern), Outcome(role="comment")))
            file.guesses.append(_guess(draft, _CUSTOMS["//"]))
        else:
            finished.append(draft)
    return finished


def _states_of_code(drafts: list[Draft]) -> set[str]:
    """Those in which a word is a token, and ends at a blank."""
    wordy = (d for d in drafts if "qz" in d.lexemes and "q z" not in d.lexemes)
    named = (d for d in wordy if any(outcome.is_token for outcome, _ in d.cases()))
    return {state for draft in named for state in draft.clause.states}


def _is_bare(draft: Draft, outcome: Outcome, custom: _Custom, drafts: list[Draft]) -> bool:
    opener, name = draft.lexemes.example, outcome.name
    is_plain = outcome._replace(name=None, is_token=False, assigned=()) == Outcome()
    if not is_plain or draft.clause.context or draft.lexemes.words(1) != [opener]:
        return False
    if custom.role == "string":
        is_so_named = words.ends_with(name, words.STRING, words.LITERAL)
    else:
        is_unmistakable = not re.fullmatch("#|;|--|%", opener)
        is_so_named = words.ends_with(name, words.COMMENT) or (is_unmistakable and not name)
    whole = f"{opener} a {custom.closer}"
    rivals = (d for d in drafts if set(d.clause.states) & set(draft.clause.states))
    return is_so_named and not any(d.lexemes.longest_prefix(whole) > len(opener) for d in rivals)


def _leaves_line_to_helper(draft: Draft) -> bool:
    """Any run of one sign, such as `***`, opens a comment if its action calls `skip_comment()`."""
    outcome, action = draft.decision, draft.clause.code
    if not isinstance(outcome, Outcome) or outcome._replace(kept=None) != Outcome():
        return False
    if not (action and _RUN_OF_SIGNS.match(draft.lexemes.example)) or draft.clause.context:
        return False
    is_read = any(words.ends_with(name, words.COMMENT) for name in _CALLEE.findall(action.text))
    return is_read and ord(" ") not in draft.lexemes.characters


def _finished(
    file: LexerFile,
    draft: Draft,
    outcome: Outcome,
    custom: _Custom,
    languages: Languages,
    drafts: list[Draft],
) -> list[Draft]:
    def rule(pattern: rx.Regex, states: tuple[str, ...], decision: Outcome) -> Draft:
        clause = replace(draft.clause, pattern=pattern, states=states, at_line_start=False)
        lexemes = languages.of(rx.EMPTY if pattern == END_OF_TEXT else pattern)
        return Draft(clause, lexemes, decision._replace(role=decision.role or custom.role))

    opener = rx.literal(draft.lexemes.example)
    if custom.closer == "\n":
        line = rule(rx.concat(opener, _REST_OF_LINE), draft.clause.states, outcome)
        return [replace(line, clause=replace(draft.clause, pattern=line.clause.pattern))]
    state = f"{custom.role} {draft.clause.location.line}"
    file.declare_state(state, draft.clause.location, exclusive=True)
    opens = Outcome(role=custom.role, moves=(act.Push(act.StateName(state)),))
    escape = rx.concat(rx.literal("\\"), rx.Chars(ANY))
    plain = rx.Chars(ANY - CharSet.of(f"{draft.lexemes.example[0]}{custom.closer[0]}\\"))
    lookalikes = _lookalikes(draft, drafts) if custom.nests else []
    inside = [
        *((rx.literal(text), Outcome()) for text in lookalikes),
        (rx.literal(custom.closer), outcome._replace(moves=(act.Pop(),))),
        *([(opener, opens)] if custom.nests else []),
        *([(escape, Outcome(role="string.escape"))] if custom.role == "string" else []),
        (rx.choice(rx.Repeat(plain, 1, None), rx.Chars(ANY)), Outcome()),
        (END_OF_TEXT, Outcome()),
    ]
    return [replace(draft, decision=opens), *(rule(p, (state,), end) for p, end in inside)]


def _lookalikes(opener: Draft, drafts: list[Draft]) -> list[str]:
    """Tokens such as `(*)`. What opens no comment in code opens none in a comment either."""
    mark, states = opener.lexemes.example, set(opener.clause.states)
    rivals = (
        d for d in drafts if d.lexemes.example.startswith(mark) and states & {*d.clause.states}
    )
    tokens = (d for d in rivals if all(end.is_token and not end.moves for end, _ in d.cases()))
    return [text for d in tokens for text in d.lexemes.words(1) or () if text != mark]


def _guess(draft: Draft, custom: _Custom) -> Guess:
    place = draft.clause.location
    end = "the end of the line" if custom.closer == "\n" else f"`{custom.closer}`"
    message = f"no rule reads the rest of this {custom.role}"
    taken = Reading(f"it is taken to run to {end}", lines.extend(place))
    return Guess("unread-action", str(place), (place,), message, taken, severity="note")
