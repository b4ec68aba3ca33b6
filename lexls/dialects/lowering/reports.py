"""Recognises the calls and tokens by which an action reports an error."""

import re
from collections.abc import Sequence
from typing import Literal

from lexls.automata.charset import CharSet
from lexls.dialects.languages import Language
from lexls.dialects.lowering.messages import message_in, polished
from lexls.dialects.lowering.paths import Path
from lexls.dialects.lowering.values import Symbol, Unknown, Value, piece_in
from lexls.dialects.words import mentions, words_in
from lexls.spec import actions as act

Severity = Literal["error", "warning"]

_ERROR = (
    r"(?!str|f|clear)\w*error[fv]?|(yy|lex|ag)?err[fx]?|fatal|fail(ure|with)?|die|panic|complain"
)
_FAULT = (
    r"illegal|invalid|unexpected|unterminated|unclosed|unmatched|unfinished|unrecogni[sz]ed"
    r"|malformed|bad(char|character)?"
)
_WARNING = r"\w*warn(ing)?f?"
_WARNING_FLAG = re.compile(r"(OPT_)?W(?!arn|rong)[a-z]")  # one that `-Wname` turns on
_QUESTIONS = {"get", "is", "has", "had", "no", "num", "count", "clear", "reset", "init", "check"}
_REPAIRS = {"replace", "remove", "strip", "escape", "drop", "filter", "fix", "convert", "ignore"}
_PRINTING = (
    r"v?[fe]?print(f|ln)?|prerr|f?puts|log|e?report|\w*msg|message|diag\w*|write|c(out|err)"
    r"|add|emit"
)
_ALARMING = re.compile(
    rf"(?i)\b(?:{_FAULT}|errors?|erreur|erro|errore|fehler|unknown|myster\w+|unsupported|stray"
    r"|missing|too (?:long|large|big|many)|not (?:closed|terminated|allowed|valid|recogni[sz]ed)"
    r"|eof in|ill[- ]formed)\b"
)
_MANY_CHARACTERS = 40
_LETTERS = CharSet.of("ghijk")


def severity_by_name(callee: str, arguments: Sequence[Value]) -> Severity | None:
    """For `yyerror(...)`, `lex_warning(...)` and `bad_character()`, but not `error_count()`."""
    words = words_in(callee)
    is_optional = any(isinstance(x, Symbol) and _WARNING_FLAG.match(x.name) for x in arguments)
    if not words or words[0] in _QUESTIONS | _REPAIRS or is_optional:
        return None
    has_wording = message_in(arguments) is not None or piece_in(arguments) is not None
    telling = callee if has_wording else words[-1]
    if mentions(telling, _WARNING):
        return "warning"
    if mentions(telling, _ERROR) or mentions(callee, _FAULT):
        return "warning" if _level(arguments) == "warning" else "error"
    return None


def severity_of_output(callee: str, arguments: Sequence[Value]) -> Severity | None:
    """For a call that prints or logs. `callee` includes its object or module."""
    message = message_in(arguments)
    if message is None or mentions(callee, r"\w*debug|dbg|trace|s(n)?printf|format"):
        return None
    if mentions(callee, r"err(?!no|out)\w+") and not mentions(callee, "errmsg|errhint|errdetail"):
        return _level(arguments) or "error"
    if not mentions(callee, _PRINTING):
        return None
    if re.search(r"(?i)\bwarning\b", message):
        return "warning"
    return _level(arguments) or ("error" if _ALARMING.search(message) else None)


def _level(arguments: Sequence[Value]) -> Severity | None:
    """The severity that an argument names, as in `log(LOG_WARNING, ...)`."""
    names = [x.name for x in arguments[:2] if isinstance(x, Symbol | Unknown) and x.name]
    if any(mentions(name, _WARNING) for name in names):
        return "warning"
    constants = (name for name in names if name[0].isupper())
    return "error" if any(mentions(name, "error|err|fatal") for name in constants) else None


def is_error_token(name: str, lexemes: Language) -> bool:
    """`ERROR` is one, unless it is the name of the keyword `error`."""
    example = lexemes.example.lower()
    if any(len(word) > 2 and word in example for word in words_in(name)):
        return False
    if len(lexemes.single_characters) > _MANY_CHARACTERS:
        return mentions(name, rf"{_ERROR}|{_FAULT}|unknown|(yy)?undef(ined)?|garbage|junk|wrong")
    is_keyword = example.isalpha() and len(example) > 1 and not lexemes.leaves_open(_LETTERS)
    is_plain_error = mentions(name, r"\w*error|yyundef") or words_in(name)[-1:] == ("err",)
    if is_keyword:
        return words_in(name) == ("error",)
    return mentions(name, _FAULT) or is_plain_error


def reported(path: Path, severity: Severity, message: str | None) -> Path:
    """The first report stands, unless an error follows a warning."""
    earlier = path.outcome.report
    if earlier and (earlier.severity == "error" or severity == "warning"):
        return path
    return path.doing(path.outcome._replace(report=act.Report(severity, polished(message))))
