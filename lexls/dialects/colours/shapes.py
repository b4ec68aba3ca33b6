"""What a pattern's texts look like: words, numbers, free text, or the marks that open it."""

import re

from lexls.automata.charset import ASCII, CharSet
from lexls.dialects import words
from lexls.dialects.languages import Language
from lexls.dialects.lowering.outcomes import Outcome
from lexls.dialects.words import mentions

BLANKS = CharSet.of(
    " \t\n\r\f\v\b\0\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000\ufeff"
) | CharSet.from_ranges([(0x2000, 0x200A)])
COMMENT_MARK = re.compile(r"/\*|//|\(\*|\(;|<!--|\{-|#\||/\+|--\[")
WEAK_COMMENT_MARK = re.compile(rf"#|--|;|%|!|\{{|\*>|(?i:{words.either(words.COMMENT_OPENER)})\b")
DOC_MARK = re.compile(r"/\*[*!](?!/|\*(?!/))|//[/!](?!/)|\(\*\*(?![*)])")
OPENING_QUOTE = re.compile(r"""[A-Za-z0-9]{0,3}[@$#&%]*(["']|`(?![a-z_]{3,}(?![^ ])))""")
DIRECTIVE = re.compile(r"[#%`]\s*[a-z]{2}")
_BASE = re.compile(r"'(s?[bodh]|[01xz])", re.IGNORECASE)
_MOST_BASES = 40

DIGITS = CharSet.of("0123456789")
# Letters that numbers and escapes seldom use. A pattern that allows all of a set in one place
# takes any word there; one that also allows a space and operators there takes any text.
_RARE_LOWER, _RARE_UPPER = CharSet.of("gjmqwxyz"), CharSet.of("GJMQWXYZ")
_RAREST_LOWER = _RARE_LOWER - CharSet.of("jxy")
SPACE_AND_OPERATORS = CharSet.of(" +=")
LETTERS = CharSet.from_ranges([(65, 90), (95, 95), (97, 122)]) | ~ASCII
QUOTES = CharSet.of("\"'`")
PUNCTUATION = "()[]{},;.:"
MARKS = CharSet.of(PUNCTUATION)
SYMBOLS = ~(BLANKS | DIGITS | LETTERS | QUOTES | MARKS)


def is_prose(lexemes: Language) -> bool:
    """Whether some stretch of the token may hold words, blanks and symbols alike."""
    return any(
        lexemes.leaves_open(letters | SPACE_AND_OPERATORS, unescaped=True)
        for letters in (_RAREST_LOWER, _RARE_UPPER)
    )


def is_blank(lexemes: Language) -> bool:
    return not lexemes.characters - BLANKS


def has_free_letters(lexemes: Language) -> bool:
    return lexemes.leaves_open(_RARE_LOWER) or lexemes.leaves_open(_RARE_UPPER)


def is_keyword(lexemes: Language) -> bool:
    is_worded = re.match(r"\W*_*[^\W\d_]", lexemes.example) is not None
    return is_worded and not has_free_letters(lexemes) and len(lexemes.first_characters) < 100


def starts_with_any_letter(lexemes: Language) -> bool:
    return not (_RARE_LOWER - lexemes.first_characters and _RARE_UPPER - lexemes.first_characters)


def is_word(lexemes: Language) -> bool:
    return starts_with_any_letter(lexemes) and lexemes.length != 1 and not is_prose(lexemes)


def is_number(lexemes: Language, outcome: Outcome) -> bool:
    if _is_based(lexemes):
        return True
    if starts_with_any_letter(lexemes) or not lexemes.characters & DIGITS or is_prose(lexemes):
        return False
    example = lexemes.example
    if OPENING_QUOTE.match(example) and mentions(outcome.name, words.STRING):
        return False
    if mentions(outcome.name, words.NUMBER) and lexemes.leaves_open(CharSet.of("01")):
        return True
    if _is_marked_number(lexemes, outcome):
        return True
    is_named_otherwise = mentions(outcome.name, words.SOME_IDENTIFIER) and has_free_letters(lexemes)
    starts_with_digit = lexemes.first_characters & DIGITS or re.match(r"[-+~]?\.?[0-9]", example)
    has_strays = len(lexemes.single_characters & (SYMBOLS | MARKS)) > 3
    return bool(starts_with_digit) and not (is_named_otherwise or has_strays)


def _is_based(lexemes: Language) -> bool:
    """The base in Verilog's `8'hFF`, or its `'1` and `'x`, which fill any width."""
    texts = lexemes.words(_MOST_BASES) if lexemes.example.startswith("'") else None
    return texts is not None and len(texts) > 1 and all(map(_BASE.fullmatch, texts))


def _is_marked_number(lexemes: Language, outcome: Outcome) -> bool:
    """`$FF`, `%101`, `&H1F` and `#13`. In plain decimal, `$1` is more likely a parameter."""
    mark = re.match(r"[$%&#@][a-zA-Z]?(?=[0-9a-fA-F])", lexemes.example)
    if not mark or has_free_letters(lexemes) or not lexemes.leaves_open(CharSet.of("01")):
        return False
    is_decimal = lexemes.leaves_open(DIGITS) and not lexemes.characters & LETTERS
    return (outcome.is_token and mark[0] == "#") or not is_decimal
