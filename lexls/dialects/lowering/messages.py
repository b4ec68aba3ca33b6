"""Builds a diagnostic's text from the strings, formats and names that an action uses."""

import re
from collections.abc import Iterable, Sequence

from lexls.dialects import words
from lexls.dialects.lowering.values import GAP, Built, Phrase, Piece, Symbol, Unknown, Value
from lexls.dialects.words import mentions, words_in

UNEXPECTED = "unexpected '{text}'"
_LONGEST = 300
_CONVERSION = re.compile(
    r"(?P<radix>0[xX]|U\+|\\[xu]?)?"
    r"(?:%(?:[0-9]+\$)?[-+ #0-9.*]*(?:hh?|ll?|z)?[a-zA-Z]|\{[0-9]?\})"
)
_CODE = "{code}"
_CODE_ASIDE = re.compile(r" ?[(\[][\w =:#]*\{code\}[)\]]|[ ,=]*\{code\}")
_PLACE = f"(?:{words.either(words.PLACE)})"
_AT = f"(?:{words.either(words.PREPOSITION)})"
_AT_OR_OF = f"(?:{words.either(words.PREPOSITION, words.POSSESSIVE)})"
_NOISE = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"\x1b\[[0-9;]*m|@[.,]",
        rf"[,;]? ?[(\[]?(?:\b{_AT} )?\b{_PLACE}\b[ :#=]*{GAP}(?:[-:,.] ?{GAP})*[)\]]?",
        rf"(?:,| {_AT_OR_OF})? ?[(\[]?{GAP}(?:[-:,.] ?{GAP})+[)\]]?",
        rf"^[\s{GAP}:,*!#>-]*"
        rf"(?:{words.SEVERITY}[\s{GAP}]*[:!-][\s{GAP}:]*)?",
        rf"(?: {_AT_OR_OF})?[\s{GAP}:,]*$",
    )
]


def template_of(value: Value) -> str:
    match value:
        case str():
            return value
        case Phrase(template):
            return template
        case Unknown(message=str(message)):
            return message
        case Piece() | Unknown(text=Piece()):
            return "{text}"
    return GAP


def joined(left: Value, right: Value) -> Value:
    if isinstance(left, str) and isinstance(right, str):
        return (left + right)[:_LONGEST]
    return Phrase((template_of(left) + template_of(right))[:_LONGEST])


def message_in(values: Sequence[Value]) -> str | None:
    """The first wording among the arguments of a call, with the later ones formatted into it."""
    for index, value in enumerate(values):
        if isinstance(value, Built) and (inner := message_in(value.items)):
            return inner
        template = template_of(value)
        if template != "{text}" and template.strip(GAP):
            filled = _formatted(template, values[index + 1 :])
            if re.search(r"[A-Za-z]{2}", filled.replace("{text}", "")):
                return filled[:_LONGEST]
    return None


def _formatted(template: str, arguments: Iterable[Value]) -> str:
    """A character's code cannot be shown. The character stands for it, unless it is there too."""
    remaining = iter(arguments)

    def fill(conversion: re.Match[str]) -> str:
        value, radix = next(remaining, None), conversion["radix"] or ""
        is_code = isinstance(value, Piece) and value.is_character and conversion[0][-1] in "diuoxX"
        return _CODE if is_code else radix + template_of(value)

    filled = _CONVERSION.sub(fill, template).replace("%%", "%")
    return (_CODE_ASIDE.sub("", filled) if "{text}" in filled else filled).replace(_CODE, "{text}")


def message_from_names(values: Sequence[Value]) -> str | None:
    """`Unterminated_string` says as much as a sentence does. `Error` says nothing."""
    for value in values:
        if isinstance(value, Built) and (inner := message_from_names(value.items)):
            return inner
        name = value.name if isinstance(value, Symbol | Built | Unknown) else None
        said = [word for word in words_in(name or "") if not mentions(word, words.FILLER)]
        if name and name[0].isupper() and not all(mentions(w, words.SAYS_NOTHING) for w in said):
            return " ".join(said)
    return None


def polished(template: str | None) -> str:
    """`template` without the place, the severity and the line breaks, which lexls adds itself."""
    text = " ".join((template or "").split())
    for noise in _NOISE:
        text = noise.sub("", text)
    text = text.replace(GAP, "...").strip()
    return text if re.search(r"[A-Za-z]{2}", text.replace("{text}", "")) else UNEXPECTED
