"""The role of a token in ordinary code, by its shape and then by its name."""

import re

from lexls.automata import regex as rx
from lexls.automata.charset import ASCII, CharSet
from lexls.dialects import words
from lexls.dialects.colours.shapes import (
    BLANKS,
    COMMENT_MARK,
    DIGITS,
    DOC_MARK,
    LETTERS,
    MARKS,
    OPENING_QUOTE,
    PUNCTUATION,
    QUOTES,
    SPACE_AND_OPERATORS,
    SYMBOLS,
    WEAK_COMMENT_MARK,
    has_free_letters,
    is_blank,
    is_keyword,
    is_number,
    is_prose,
    is_word,
    starts_with_any_letter,
)
from lexls.dialects.languages import Language
from lexls.dialects.lowering.outcomes import Outcome
from lexls.dialects.words import ends_with, mentions

_SPACES = CharSet.of(" \t\n")
_ALL_DIGITS = rx.Repeat(rx.Chars(DIGITS), 1, None)

Roles = list[tuple[rx.Regex, str]]  # the first whose pattern matches the lexeme; else the last


def role_amid_text(lexemes: Language) -> str | None:
    """In code that is passed over, a rule for a whole comment or string still shows what it is."""
    example = lexemes.example
    if COMMENT_MARK.match(example) and is_prose(lexemes):
        return "comment"
    is_quoted = len(example) > 1 and example[0] == example[-1] and example[0] in "\"'"
    return "string" if is_quoted and is_prose(lexemes) else None


def roles_of_characters(characters: CharSet, outcome: Outcome) -> Roles:
    """For a rule such as `.`, which takes each character that no rule before it does."""
    groups = [(_SPACES, "whitespace")]
    if outcome.is_token:
        groups += [(MARKS, "punctuation"), (DIGITS, "number"), (LETTERS & ASCII, "variable")]
    present = [(rx.Chars(group & characters), role) for group, role in groups if group & characters]
    return [*present, (rx.ANYTHING, "operator" if outcome.is_token else "text")]


def roles_in_code(lexemes: Language, outcome: Outcome) -> Roles:
    """One rule may cover several shapes, such as blanks and comments, or brackets and operators."""
    if is_blank(lexemes) or _joins_lines(lexemes, outcome):
        return [(rx.ANYTHING, "whitespace")]
    if is_number(lexemes, outcome):
        return [(rx.ANYTHING, "number")]
    if _is_padded(lexemes, outcome):
        lexemes = lexemes.of_word(lexemes.example)
    if _is_misnamed_string(lexemes, outcome.name):
        outcome = outcome._replace(name=None)
    roles: Roles = []
    is_free_text = is_prose(lexemes) and starts_with_any_letter(lexemes) and outcome.name
    if lexemes.first_characters & _SPACES and not is_free_text:
        blanks = rx.Repeat(rx.Chars(lexemes.characters & BLANKS), 1, None)
        if lexemes & blanks:
            roles.append((blanks, "whitespace"))
            lexemes -= blanks
    if _may_be_digits(lexemes, outcome):
        roles.append((_ALL_DIGITS, "number"))
    starts: dict[str, CharSet] = {}
    groups = _groups_of_starts(lexemes)
    for group in groups:
        role = _role(lexemes & _starting(group, lexemes) if groups[1:] else lexemes, outcome)
        starts[role] = starts.get(role, CharSet()) | group
    roles += [(_starting(group, lexemes), role) for role, group in starts.items()]
    return roles or [(rx.ANYTHING, "text")]


def _is_misnamed_string(lexemes: Language, name: str | None) -> bool:
    """Many a parser calls a word a string, after the type of its value. A path is one."""
    if not is_word(lexemes) or ord("/") in lexemes.first_characters:
        return False
    is_string = mentions(name, words.STRING) and not _is_named_identifier(name)
    return is_string and not mentions(name, words.UNQUOTED)


def _joins_lines(lexemes: Language, outcome: Outcome) -> bool:
    """Whether it is blanks, but for a backslash before a line break."""
    if lexemes.example == "\\\n" and not outcome.is_token:
        return True
    is_blank_or_joint = lexemes.characters - BLANKS == CharSet.of("\\")
    return is_blank_or_joint and mentions(outcome.name, words.WHITESPACE)


def _is_padded(lexemes: Language, outcome: Outcome) -> bool:
    """Whether it is a plain word or sign that takes the blanks and comments after it along."""
    core = lexemes.example
    if not (outcome.name and core.strip() and is_prose(lexemes) and core + " " in lexemes):
        return False
    return not lexemes & rx.concat(rx.literal(core + "q"), rx.ANYTHING)


def _groups_of_starts(lexemes: Language) -> list[CharSet]:
    """The first characters, in groups that each may start a different kind of token."""
    groups = [_SPACES, QUOTES, DIGITS, MARKS, SYMBOLS, LETTERS]
    if starts_with_any_letter(lexemes) and lexemes.length != 1:
        groups = [QUOTES, ~QUOTES]
    elif lexemes.example == "_" and not has_free_letters(lexemes):
        groups[-1:] = [CharSet.of("_"), LETTERS - CharSet.of("_")]
    return [shared for group in groups if (shared := group & lexemes.first_characters)]


def _starting(group: CharSet, lexemes: Language) -> rx.Regex:
    return rx.Chars(group) if lexemes.length == 1 else rx.concat(rx.Chars(group), rx.ANYTHING)


def _may_be_digits(lexemes: Language, outcome: Outcome) -> bool:
    """Whether one rule takes both words and numbers."""
    return (
        is_word(lexemes)
        and "1" in lexemes
        and not mentions(outcome.name, words.SOME_IDENTIFIER, words.SOME_NAME)
    )


def _role(lexemes: Language, outcome: Outcome) -> str:
    example, name = lexemes.example.strip() or lexemes.example, outcome.name
    is_open = is_prose(lexemes) or has_free_letters(lexemes)
    if re.match(r"`[a-z]{3}", example) and not example.endswith("`"):
        return "macro"
    if quote := OPENING_QUOTE.match(example):
        is_closed = len(example) > quote.end() and example.rstrip("#").endswith(quote[1])
        is_named = mentions(name, words.STRING)
        if example == quote[1] and f"{example}a{example} a" in lexemes and not outcome.is_token:
            return "comment"  # as in BASIC, where no second quote ends it
        if quote[0] == "`" and is_closed and _is_named_identifier(name):
            return "variable"
        if (is_prose(lexemes) or is_closed or is_named) and not mentions(name, words.COMMENT):
            return "string"
    if is_keyword(lexemes):
        return "number" if example[0] == "'" and ends_with(name, words.NUMBER) else "keyword"
    if is_open and mentions(name, words.REGEX):
        return "string.regex"
    if mentions(name, words.COMMENT) or (
        COMMENT_MARK.match(example) and _may_be_comment(is_open, example, outcome)
    ):
        return (
            "comment.doc"
            if DOC_MARK.match(example) or mentions(name, words.DOCUMENTATION)
            else "comment"
        )
    if is_open and not is_prose(lexemes) and _is_sign(lexemes) and not mentions(name, words.STRING):
        return "operator"
    if is_open and not is_prose(lexemes) and _is_named_identifier(name):
        return _role_of_name(example, name)
    if is_open and mentions(name, words.STRING):
        return "string"
    if example[:1] == "\\" and lexemes.length == 2 and lexemes.leaves_open(SPACE_AND_OPERATORS):
        return "string.escape"
    if is_prose(lexemes):
        role = _role_of_prose(lexemes, example, outcome)
        bare = _without_quotes(lexemes) if role == "text" and name else None
        return _role(bare, outcome) if bare else role
    if is_open:
        return _role_of_name(example, name)
    if example[:1].isdigit():
        return "number"
    if lexemes.example.endswith("\n") and WEAK_COMMENT_MARK.match(example) and not outcome.is_token:
        return "comment"
    if (
        example[:1].isalpha()
        or not example.isprintable()
        or (example == "\\" and not outcome.is_token)
    ):
        return "text"
    return "punctuation" if example[:1] in PUNCTUATION and _is_punctuation(example) else "operator"


def _without_quotes(lexemes: Language) -> Language | None:
    """The plain names, if free text comes only in a quoted one, as in `.x` and `.'x y'`."""
    bare = lexemes & rx.Repeat(rx.Chars(~QUOTES), 1, None)
    return bare if has_free_letters(bare) and not is_prose(bare) else None


def _is_sign(lexemes: Language) -> bool:
    """An operator may take a name after it, as in `<=_s`. A sigil, as in `$x`, needs one."""
    return all(sign in lexemes for sign in "+*<") and not lexemes.first_characters & LETTERS


def _is_named_identifier(name: str | None) -> bool:
    """The last word decides: `STRING_IDENTIFIER` is no string."""
    return ends_with(name, words.IDENTIFIER)


def _may_be_comment(is_open: bool, example: str, outcome: Outcome) -> bool:
    return is_open or (not outcome.is_token and example != "//")


def _is_punctuation(example: str) -> bool:
    return len(example) == 1 or any(character in "()[]{};" for character in example)


def _role_of_prose(lexemes: Language, example: str, outcome: Outcome) -> str:
    if re.match(r"[#%/.]\s*[a-z]{2}", example):
        return "macro"
    if starts_with_any_letter(lexemes):
        return "variable" if mentions(outcome.name, words.ANY_NAME) else "text"
    if not outcome.is_token:
        return "comment"
    if mentions(outcome.name, words.DIRECTIVE):
        return "macro"
    if mentions(outcome.name, words.OPERATOR):
        return "operator"
    is_delimited = len(example) > 1 and not example[-1].isalnum()
    if WEAK_COMMENT_MARK.match(example) and not mentions(outcome.name, words.CODE_BLOCK):
        return "comment" if example[0] != "{" else "text"
    if example.isalpha() and example[2:] and not mentions(outcome.name, words.LITERAL):
        return "keyword"  # that takes its arguments along
    return "string" if is_delimited or mentions(outcome.name, words.LITERAL) else "text"


def _role_of_name(example: str, name: str | None) -> str:
    for role, entry in words.ROLES_OF_WORDS.items():
        if mentions(name, entry):
            return role
    if example[:1] == "\\" and _is_named_identifier(name):
        return "variable"
    return {"@": "decorator", "#": "macro", "\\": "macro", ".": "property"}.get(
        example[:1], "variable"
    )
