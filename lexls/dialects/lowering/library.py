"""What the standard libraries of C, C++, Java and OCaml do with strings and characters."""

from dataclasses import replace
from typing import Literal

from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.dialects.host.code import Char
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.comparisons import compare
from lexls.dialects.lowering.logic import negate
from lexls.dialects.lowering.operators import calculate
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Piece, Value
from lexls.dialects.syntax.pattern_parser import class_of
from lexls.spec import actions as act

_COPIES = {"strdup", "xstrdup", "c_str", "data", "str", "toString", "intern", "string", "String"}
_COPIES |= {"valueOf", "code", "chr", "string_view", "std::string", "Integer", "to_list"}
_CASES: dict[str, v.Case] = {
    **dict.fromkeys(["toLowerCase", "tolower", "lowercase", "lowercase_ascii"], "lower"),
    **dict.fromkeys(["toUpperCase", "toupper", "uppercase", "uppercase_ascii"], "upper"),
}
_DELIMITER_LENGTH = v.Runtime(act.Length(act.Current("delimiter")), "int")
_CLASSES = {
    "isdigit": "09",
    "isxdigit": "09AFaf",
    "isalpha": "AZaz",
    "isletter": "AZaz\xc0\U0010ffff",
    "isalnum": "09AZaz",
    "isletterordigit": "09AZaz\xc0\U0010ffff",
    "isupper": "AZ",
    "isuppercase": "AZ",
    "islower": "az",
    "islowercase": "az",
    "isspace": "\t\r  ",
    "iswhitespace": "\t\r  ",
    "isblank": "\t\t  ",
    "isprint": " ~",
}


def call_library(run: Run, name: str, arguments: list[Value]) -> Value:
    """A method's object is its first argument. None if the call is not understood."""
    if not arguments:
        return None
    subject, *rest = arguments
    is_copy = name in _COPIES and not rest and not isinstance(subject, v.Unknown)
    if is_copy or name == "intValue":
        return replace(subject, is_copy=True) if isinstance(subject, Piece) else subject
    if name in ("asList", "of") and all(isinstance(word, str) for word in arguments):
        return v.Built("", tuple(arguments))
    match name, arguments:
        case ("make", [1, Piece() as character]) | ("escaped", [Piece() as character]):
            return replace(character, is_character=False)
    if name in _CASES:
        return _in_case(subject, _CASES[name])
    if name.lower() in _CLASSES and not rest:
        return _is_among(run, subject, class_of(_CLASSES[name.lower()]))
    if (
        isinstance(subject, Piece)
        and (answer := _about_piece(run, name, subject, rest)) is not None
    ):
        return answer
    if isinstance(subject, str) and (answer := _about_string(run, name, subject, rest)) is not None:
        return answer
    if subject == v.DELIMITER and name in ("strlen", "length", "size"):
        return _DELIMITER_LENGTH
    return _comparison(run, name, subject, rest)


def _in_case(subject: Value, case: Literal["lower", "upper", "any"]) -> Value:
    if isinstance(subject, Char) and subject < 0x80:
        return Char(ord(str(_in_case(chr(subject), case))))
    if isinstance(subject, str):
        return subject.upper() if case == "upper" else subject.lower()
    return replace(subject, case=case) if isinstance(subject, Piece) else None


def _is_among(run: Run, character: Value, members: CharSet) -> Value:
    run.findings.boundaries.update(members.bounds)
    character = run.lexeme.concrete(character)
    if isinstance(character, Piece):
        return run.lexeme.is_among(character, members)
    return character in members if isinstance(character, int) else None


def _about_piece(run: Run, name: str, piece: Piece, rest: list[Value]) -> Value:
    lexeme = run.lexeme
    match name, rest:
        case "strlen" | "length" | "size", []:
            return lexeme.length(piece)
        case "isEmpty" | "empty", []:
            return compare(run, "==", lexeme.length(piece), 0)
        case "charAt" | "at" | "get", [index]:
            return lexeme.character(piece, index)
        case "front" | "back", []:
            last = calculate(run, "-", lexeme.length(piece), 1)
            return lexeme.character(piece, 0 if name == "front" else last)
        case "substring" | "subSequence" | "substr", [start]:
            return lexeme.part(piece, start)
        case "substring" | "subSequence", [start, stop]:
            return lexeme.part(piece, start, stop)
        case "substr" | "sub", [start, count]:
            return lexeme.part(piece, start, calculate(run, "+", start, count))
        case "strndup" | "string" | "std::string", [count]:
            return lexeme.part(replace(piece, is_copy=True), 0, count)
        case "startsWith" | "starts_with", [str(word)]:
            return lexeme.matches(piece, rx.concat(rx.literal(word), rx.ANYTHING))
        case "endsWith" | "ends_with", [str(word)]:
            return lexeme.matches(piece, rx.concat(rx.ANYTHING, rx.literal(word)))
        case "trim" | "strip", []:
            return lexeme.captures.trimmed() if piece == Piece() else piece
        case "contains", [str() | Char() as part]:
            word = part if isinstance(part, str) else chr(part)
            return lexeme.matches(piece, rx.concat(rx.ANYTHING, rx.literal(word), rx.ANYTHING))
        case "strpbrk", [str(members)]:
            one = rx.Chars(CharSet.of(members))
            return lexeme.matches(piece, rx.concat(rx.ANYTHING, one, rx.ANYTHING))
    return None


def _about_string(run: Run, name: str, text: str, rest: list[Value]) -> Value:
    match name, rest:
        case "strlen" | "length" | "size", []:
            return len(text)
        case "strchr" | "contains", [Char() | Piece(is_character=True) as character]:
            return _is_among(run, character, CharSet.of(text))
    return None


def _comparison(run: Run, name: str, left: Value, rest: list[Value]) -> Value:
    if not rest or not any(_is_text(operand) for operand in (left, rest[0])):
        return None
    right = rest[0]
    if "case" in name.lower() or "icmp" in name:
        left, right = (_in_case(operand, "any") or operand for operand in (left, right))
    match name, rest:
        case "equals" | "equal" | "contentEquals" | "equalsIgnoreCase", [_]:
            return compare(run, "==", left, right)
        case "strcmp" | "strcasecmp" | "stricmp" | "_stricmp" | "compare" | "compareTo", [_]:
            return _order(run, left, right)
        case "strncmp" | "strncasecmp" | "strnicmp" | "memcmp", [_, count]:
            return _order(run, _start_of(run, left, count), _start_of(run, right, count))
    return None


def _is_text(value: Value) -> bool:
    return isinstance(value, str | Piece) or value == v.DELIMITER


def _start_of(run: Run, text: Value, count: Value) -> Value:
    if isinstance(text, Piece):
        return text if count == _DELIMITER_LENGTH else run.lexeme.part(text, 0, count)
    known = v.number(count)
    return text[:known] if isinstance(text, str) and known is not None else text


def _order(run: Run, left: Value, right: Value) -> Value:
    first, second = run.lexeme.concrete(left), run.lexeme.concrete(right)
    if isinstance(first, str) and isinstance(second, str):
        return (first > second) - (first < second)
    return negate(compare(run, "==", left, right))
