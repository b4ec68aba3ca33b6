"""Recognises the calls and tokens by which an action reports an error."""

import re
from collections.abc import Sequence
from typing import Literal

from lexls.automata.charset import CharSet
from lexls.dialects import words
from lexls.dialects.host import code
from lexls.dialects.languages import Language
from lexls.dialects.lowering.messages import message_in, polished
from lexls.dialects.lowering.paths import Path
from lexls.dialects.lowering.values import Symbol, Unknown, Value, piece_in
from lexls.dialects.words import ends_with, mentions, starts_with, words_in
from lexls.spec import actions as act

Severity = Literal["error", "warning"]

_WARNING_FLAG = re.compile(r"(OPT_)?W(?!arn|rong)[a-z]")  # one that `-Wname` turns on
_ALARMING = re.compile(rf"(?i)\b(?:{words.either(words.ALARMING)})\b")
_QUIET_CALLS = {"strdup", "strcpy", "strncpy", "strlen", "free", "atoi", "rand", "length"}
_MANY_CHARACTERS = 40
_LETTERS = CharSet.of("ghijk")


def severity_by_name(callee: str, arguments: Sequence[Value]) -> Severity | None:
    """For `yyerror(...)`, `lex_warning(...)` and `bad_character()`, but not `error_count()`."""
    is_optional = any(isinstance(x, Symbol) and _WARNING_FLAG.match(x.name) for x in arguments)
    is_about_errors = ends_with(callee, words.ERROR_ACCESSORY, words.PREDICATE_SUFFIX)
    if starts_with(callee, words.ASKS, words.REPAIRS) or is_about_errors or is_optional:
        return None
    has_wording = message_in(arguments) is not None or piece_in(arguments) is not None
    says = mentions if has_wording else ends_with
    if says(callee, words.WARNING):
        return "warning"
    if says(callee, words.ERROR) or _dies(callee, arguments) or mentions(callee, words.FAULT):
        return "warning" if _level(arguments) == "warning" else "error"
    return None


def _dies(callee: str, arguments: Sequence[Value]) -> bool:
    """`die(...)` and `lex_die("...")`, but not `roll_die(yytext)`."""
    return (mentions if message_in(arguments) else starts_with)(callee, words.DIES)


def is_quiet(function: code.Function) -> bool:
    """Whether its code shows that it reports nothing, whatever it is called."""
    for node in function.body.walk():
        match node:
            case code.Call(callee) if code.name_of(callee) not in _QUIET_CALLS:
                return False
            case code.Jump("throw") | code.Binary("<<") | code.Construct():
                return False
            case code.Assign(target) if ends_with(code.name_of(target), words.ERROR_TALLY):
                return False
    return True


def severity_of_output(callee: str, arguments: Sequence[Value]) -> Severity | None:
    """For a call that prints or logs. `callee` includes its object or module."""
    message = message_in(arguments)
    if message is None or mentions(callee, words.PRINTS_ASIDE):
        return None
    if mentions(callee, words.ERROR_CHANNEL):
        return _level(arguments) or "error"
    if not mentions(callee, words.PRINTS):
        return None
    if re.search(rf"(?i)\b{words.CAUTIONING}\b", message):
        return "warning"
    return _level(arguments) or ("error" if _ALARMING.search(message) else None)


def _level(arguments: Sequence[Value]) -> Severity | None:
    """The severity that an argument names, as in `log(LOG_WARNING, ...)`."""
    names = [x.name for x in arguments[:2] if isinstance(x, Symbol | Unknown) and x.name]
    if any(mentions(name, words.WARNING) for name in names):
        return "warning"
    constants = (name for name in names if name[0].isupper())
    return "error" if any(mentions(name, words.ERROR_LEVEL) for name in constants) else None


def is_error_token(name: str, lexemes: Language) -> bool:
    """`ERROR` is one, unless it is the name of the keyword `error`."""
    example = lexemes.example.lower()
    if any(len(word) > 2 and word in example for word in words_in(name)):
        return False
    if len(lexemes.single_characters) > _MANY_CHARACTERS:
        return mentions(name, words.ERROR, words.FAULT, words.STRAY)
    is_keyword = example.isalpha() and len(example) > 1 and not lexemes.leaves_open(_LETTERS)
    is_plain_error = mentions(name, words.ERROR_TOKEN) or ends_with(name, words.ERROR_SUFFIX)
    if is_keyword:
        return words_in(name) == (words.PLAIN_ERROR,)
    # A language may spell out a mark for the invalid value. A fault's name says what is at fault.
    is_bare = sum(not mentions(word, words.FILLER) for word in words_in(name)) == 1
    is_literal = is_bare and len(example) > 1 and lexemes.words(1) is not None
    return is_plain_error or (mentions(name, words.FAULT) and not is_literal)


def reported(path: Path, severity: Severity, message: str | None) -> Path:
    """The first report stands, unless an error follows a warning."""
    earlier = path.outcome.report
    if earlier and (earlier.severity == "error" or severity == "warning"):
        return path
    return path.doing(path.outcome._replace(report=act.Report(severity, polished(message))))
