"""Finds the states that are the inside of a string or a comment."""

import re
from collections import Counter
from typing import NamedTuple

from lexls.dialects import words
from lexls.dialects.colours import shapes
from lexls.dialects.drafts import Draft
from lexls.dialects.languages import Language
from lexls.dialects.lowering.outcomes import Outcome
from lexls.dialects.lowering.token_names import OWN_CHARACTER
from lexls.dialects.words import mentions

_MANY_RULES = 16
_QUOTE_AFTER_WORD = re.compile(r"""\W?\s*[A-Za-z_]{2,}(\s*["<]|\s+')""")  # `use "`, `#include <`


class Case(NamedTuple):
    outcome: Outcome
    lexemes: Language
    draft: Draft


Openers = list[tuple[Case, str | None]]  # each with the role of the state that it matches in


def region_roles(cases: dict[str, list[Case]], first: str) -> dict[str, str | None]:
    """For each state, the role of all the text in it, or None if it holds ordinary code.

    States are judged in the order in which they are reached, each by the rules that first open it.
    """
    roles: dict[str, str | None] = {first: None}
    level = [first]
    while level:
        openers: dict[str, Openers] = {}
        for state in level:
            for case in cases[state]:
                for target in case.outcome.targets:
                    if target not in roles and target in cases:
                        openers.setdefault(target, []).append((case, roles[state]))
        unreached = [] if openers else [state for state in cases if state not in roles][:1]
        level = [*openers, *unreached]
        roles |= {state: _role(state, cases[state], openers.get(state, [])) for state in level}
        for state in openers:
            if roles[state] == "comment" and _ends_a_directive(state, openers, cases):
                roles[state] = "macro"
    return roles


def _ends_a_directive(
    state: str, openers: dict[str, Openers], cases: dict[str, list[Case]]
) -> bool:
    """A bare `#` opens no comment if its state also takes the rest of a `#line`."""

    def marks(entered: str) -> list[str]:
        return [case.lexemes.example.strip() for case, _ in openers[entered]]

    directives = (other for other in openers if any(map(shapes.DIRECTIVE.match, marks(other))))
    reached = (target for d in directives for case in cases[d] for target in case.outcome.targets)
    return set(marks(state)) == {"#"} and state in reached


def opener_role(case: Case) -> tuple[str | None, bool]:
    """What a token looks like the start of, and whether it could hardly be anything else."""
    example = case.lexemes.example.strip()
    if shapes.COMMENT_MARK.match(example):
        return "comment", True
    quote = shapes.OPENING_QUOTE.match(example)
    if quote and not (case.outcome.name and shapes.is_prose(case.lexemes)):
        return "string", quote[1] == '"'
    if _QUOTE_AFTER_WORD.fullmatch(example):
        return "string", False
    is_marked = shapes.WEAK_COMMENT_MARK.match(example) and not re.search(r"\W[a-z]{2}", example)
    return "comment" if is_marked and not case.outcome.name else None, False


def _role(state: str, own: list[Case], openers: Openers) -> str | None:
    around = Counter(role for _, role in openers).most_common(1)[0][0] if openers else None
    votes = Counter(opener_role(case) for case, _ in openers)
    shape, is_sure = next(
        (vote for vote, n in votes.items() if 2 * n > len(openers)), (None, False)
    )
    is_named_comment = mentions(state.split(" in ")[0], words.COMMENT_STATE)
    if _holds_code(own) and not (is_named_comment and shape == "comment"):
        return None
    if around and around.startswith("comment"):
        return around
    gathers = any(map(_gathers, own))
    if (is_named_comment and (gathers or shape)) or (shape == "comment" and is_sure):
        is_doc = all(shapes.DOC_MARK.match(case.lexemes.example.strip()) for case, _ in openers)
        return (
            "comment.doc"
            if (is_doc and openers) or mentions(state, words.DOCUMENTATION_STATE)
            else "comment"
        )
    is_opened = shape == "string" and not all(case.outcome.keeps_nothing for case, _ in openers)
    if not (gathers or is_opened or around):
        return None
    if named := _by_names(state, own):
        return named
    if shape == "string" or around in ("string", "string.regex"):
        return around if around and around != "text" else shape
    habit = _by_habit(own, openers, shape)
    is_last_section = habit == "comment" and not any(case.outcome.moves for case in own)
    return "text" if is_last_section or mentions(state, words.CODE_STATE) else habit or around


def _holds_code(own: list[Case]) -> bool:
    """Whether a word is an identifier or a keyword here, and not just more of the same text."""
    plain = [case for case in own if case.outcome.name and not shapes.is_prose(case.lexemes)]
    if (
        sum(shapes.is_keyword(case.lexemes) and case.lexemes.example.isalpha() for case in plain)
        > 2
    ):
        return True
    fitting = [case for case in own if "qz" in case.lexemes and not case.draft.clause.context]
    word = fitting[0] if fitting else None
    if word is None or shapes.is_prose(word.lexemes):
        return False
    return word.outcome.name is not None and not _role_by_name(word.outcome.name)


def _gathers(case: Case) -> bool:
    outcome = case.outcome
    passes_on = outcome.is_error or outcome.keeps_nothing or outcome.name == OWN_CHARACTER
    return not passes_on and shapes.is_prose(case.lexemes) and "q" in case.lexemes


def _by_names(state: str, own: list[Case]) -> str | None:
    if mentions(state, words.REGEX_STATE):
        return "string.regex"
    telling = (
        c.outcome for c in own if (c.outcome.moves or _gathers(c)) and not c.outcome.is_error
    )
    by_token = next(filter(None, (_role_by_name(outcome.name) for outcome in telling)), None)
    return by_token or ("string" if mentions(state, words.STRING_STATE) else None)


def _role_by_name(name: str | None) -> str | None:
    patterns = {
        "comment": words.COMMENT,
        "string.regex": words.REGEX,
        "string": words.STRING,
    }
    return next((role for role, pattern in patterns.items() if mentions(name, pattern)), None)


def _picks_out_tokens(own: list[Case]) -> bool:
    worded = (case.outcome.name for case in own if shapes.is_keyword(case.lexemes))
    return len({name for name in worded if name and not _role_by_name(name)}) > 1


def _opens_arguments(lexemes: Language) -> bool:
    """As `@name(` and `asm {` do, unlike `q{` and `(*`."""
    is_named = shapes.has_free_letters(lexemes) or re.search("[A-Za-z]{3}", lexemes.example)
    return bool(is_named) and lexemes.example.strip().endswith(("(", "[", "{"))


def _by_habit(own: list[Case], openers: Openers, shape: str | None) -> str | None:
    """With nothing else to go by, saved text is a string and text thrown away a comment."""
    gathering = [case for case in own if _gathers(case) and case.draft.clause.code]
    is_used = any(case.draft.reads_text or case.outcome.more for case in gathering)
    closers = (case for case in own if case.outcome.moves and not case.outcome.is_error)
    is_used |= any(case.outcome.is_token and not shapes.is_blank(case.lexemes) for case in closers)
    marks = [case.lexemes.example.strip() for case, _ in openers]
    is_embedded_code = is_used and any("{" in mark for mark in marks)
    if shape == "comment" and _picks_out_tokens(own):
        return None
    if shape and not is_embedded_code:
        return shape
    picks_words = any(c.lexemes.example.isalnum() and not shapes.is_prose(c.lexemes) for c in own)
    makes_tokens = any(case.outcome.is_token for case in gathering)
    if len(own) > _MANY_RULES or not gathering or makes_tokens or picks_words:
        return None
    if marks and all(map(shapes.DIRECTIVE.match, marks)):
        ends_with_line = any(case.outcome.moves and "\n" in case.lexemes for case in own)
        return "macro" if ends_with_line else "text"
    if openers and all(_opens_arguments(case.lexemes) for case, _ in openers):
        return "text"
    if not is_used:
        names = (case.outcome.name for case, _ in openers)
        return "text" if any(name and not _role_by_name(name) for name in names) else "comment"
    return "string" if marks and all(marks) and not is_embedded_code else "text"
