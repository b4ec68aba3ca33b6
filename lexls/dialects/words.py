"""Every English word by which a reader judges, where neither code nor shape tells.

An identifier is read as words: `UnterminatedString`, `T_BAD_CHAR`, `yy_error`. An entry lists
patterns for one such word in lower case, with blanks between them.
"""

import re
from functools import lru_cache

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")


@lru_cache(maxsize=4096)
def words_in(identifier: str) -> tuple[str, ...]:
    return tuple(word.lower() for word in _WORD.findall(identifier[:200]))


def mentions(identifier: str | None, *entries: str) -> bool:
    """Whether one of the words of `identifier` is in one of `entries`."""
    return _is_listed(words_in(identifier or ""), entries)


def starts_with(identifier: str | None, *entries: str) -> bool:
    return _is_listed(words_in(identifier or "")[:1], entries)


def ends_with(identifier: str | None, *entries: str) -> bool:
    return _is_listed(words_in(identifier or "")[-1:], entries)


def either(*entries: str) -> str:
    """A regular expression for any word of `entries`."""
    return "|".join(word for entry in entries for word in entry.split())


@lru_cache(maxsize=16384)
def _is_listed(words: tuple[str, ...], entries: tuple[str, ...]) -> bool:
    return any(re.fullmatch(either(*entries), word) for word in words)


# Tokens, by the role that their names suggest
COMMENT = r"\w*comment\w* cmn?t javadoc docstring shebang"
DOCUMENTATION = r"\w*doc\w*"
STRING = r"\w*string\w* [dsq]?str(lit|const|val|ing)? char(acter)?(lit|const)? heredoc [sc]const"
UNQUOTED = r"unquoted bare \w*lit(eral)? part fragment contents?"  # of a string
WHITESPACE = "white space whitespace ws blanks? eol newline"
LITERAL = "literal"
REGEX = "ere regexp?"
NUMBER = (
    "[fi]const (int|integer|num|number|numeric|numeral|float|real|double|hex|oct|octal|bin|binary"
    "|dec|decimal|fraction|digits?|nat|long)(lit|literal|const|constant|val|value|num|number)?"
)
IDENTIFIER = "id ident identifier"
SOME_IDENTIFIER = r"id \w*ident\w*"  # also `uident`
SOME_NAME = r"\w*name"
ANY_NAME = rf"{SOME_IDENTIFIER} {SOME_NAME} (var|obj|object|type)id var variable word atom symbol"
PLAIN_NAME = f"{IDENTIFIER} name word symbol"  # the safest token for a word of unknown kind
DECLARED_TYPE = "type typedef typename"  # the least safe
DIRECTIVE = r"c?pp preproc\w* directive pragma macro"
OPERATOR = "op operator infix"
CODE_BLOCK = "code block action"
ROLES_OF_WORDS = {
    "keyword": "keywords? kw reserved",
    "type": "type typeid typename",
    "label": r"\w*label",
    "builtin": "builtin",
}
COMMENT_OPENER = "rem comment dnl note"  # in the text that is scanned

# Tokens, by what they are for
END_OF_TEXT = "(yy)?eof eoi"
END_OF_TEXT_MESSAGES = ("eof", "end of file")
ERROR_TOKEN = r"\w*error yyundef"
ERROR_SUFFIX = "err"
PLAIN_ERROR = "error"
CUT_OFF = "unterminated unclosed unfinished"
STRAY = "unknown (yy)?undef(ined)? garbage junk wrong"
NOTHING_FOUND = "(yy)?eof (not)?found none no fail(ure)? invalid unknown undef(ined)? success ok"
TOKEN_PREFIX = "t k tk tok token kw"
TOKEN_CLASS = "sym symbols? tok tokens? terminals types? kinds? parser"
ANY_TOKEN = "yy (yy)?token tok symbol sym type java complex lexeme string integer t"
TUPLE = "pair tuple"

# ANTLR's parser rules, and the keywords in them
FUNCTION = "fn fun func function def defun method proc procedure sub subroutine call"
TYPE = "type class struct enum interface trait union record protocol"
DEFINES = r"\w*decl\w* \w*def(n|inition)? spec head(er|ing)?"

# States and ocamllex rules
MAIN_RULE = "tokens? main"
COMMENT_STATE = f"{COMMENT} doc"
DOCUMENTATION_STATE = r"\w*doc"
STRING_STATE = rf"{STRING} \w*quot\w* literal lit esc escape template verbatim raw"
REGEX_STATE = f"{REGEX} re"
CODE_STATE = r"code\w* actions? body arguments assignment copy"

# Functions and macros whose code is not at hand
MAKES = "make new create mk"
GETS = "get is has"
RETURNS = "return ret"
SCANS_AGAIN = ("yylex", "advance", "next_token", "nextToken")
PUSHES = "(yy)?(push|enter)(state)?"
BEGINS = "(yy)?(begin|start|set|switch|change|goto)"
POPS = "(yy)?pop"
POPS_STATE = "yypopstate"
STATE = "state mode lexer"
INPUT = "buffer stream"  # flex calls its record of an input a state too
SCANNER = "(yy)?scanner (yy)?lexer lexbuf this"  # as an argument
PLACE_KEEPING = "loc location newline"
OBSERVES = r"assert debug trace log \w*print\w*"
TESTS = "is"
ASSERTS = r"\w*assert dcheck"
PREDICATE_SUFFIX = "p"  # as in Lisp
SETTING = "is has in can should use allow(ed)? enabled mode"
LOWERS = "(str)?(to)?(lower(case)?|lwr|downcase)"
UPPERS = "(str)?(to)?(upper(case)?|upr|upcase)"

# Functions that report, and those that only sound so
ERROR = r"(?!str|f|clear)\w*error[fv]? (yy|lex|ag)?err[fx]? fatal fail(ure|with)? panic complain"
DIES = "(lex|yy)?die"
ERROR_ACCESSORY = "context handler mode state recovery"  # as in `set_error_context`
ERROR_TALLY = r"\w*err(or)?s? count failed flag ok"
FAULT = (
    "illegal invalid unexpected unterminated unclosed unmatched unfinished unrecogni[sz]ed"
    " malformed bad(char|character)?"
)
WARNING = r"\w*warn(ing)?f?"
ERROR_LEVEL = "error err fatal"
ASKS = "get is has had no num count clear reset init check"
REPAIRS = "replace remove strip escape drop filter fix convert ignore"
PRINTS = (
    r"v?[fe]?print(f|ln)? prerr f?puts log e?report \w*msg message diag\w* write c(out|err)"
    " add emit"
)
PRINTS_ASIDE = r"\w*debug dbg trace s(n)?printf format"
ERROR_CHANNEL = r"err(?!no|out|msg$|hint$|detail$)\w+"

# Other files
KEYWORD_FILE = r"k(ey)?w(or)?ds? kwlookup reserved tok(en)?s? lex(er|or)? scan(ner)? lookup"
TOKEN_FIELD = "tok(en)? id code type kind val(ue)?"

# Variables
MEASURE = "(yy)?(lines?(no|num)?|col(umn|no)?|pos(ition)?|len(g|gth)?|offset|row|size|chars?)"
INDENTATION = r"indent\w*"

# The wording of messages, in which `\s` joins the words of a phrase
ALARMING = (
    rf"{FAULT} errors? erreur erro errore fehler unknown myster\w+ unsupported stray missing"
    r" too\s(long|large|big|many) not\s(closed|terminated|allowed|valid|recogni[sz]ed)"
    r" eof\sin ill[-\s]formed"
)
CAUTIONING = "warning"
SEVERITY = r"((lexical|lexer|fatal)\s)?(error|warning)"
PLACE = r"(line|column|col|row|position|pos|offset|characters|file|index)(\snumber|\sno)?"
PREPOSITION = "at in on near"
POSSESSIVE = "of"
FILLER = "e t tk tok token yy err exception runtime failure"
SAYS_NOTHING = "error yyerror lex lexer lexical lexing syntax scan parse"

# Files, by what their names suggest that they hold
KEYWORD_FILE = r"\w*keywords?\w* kw(list|ds?)? reserved\w* gperf"
LEXER_FILE = r"\w*lex(er|or|ing)?\w* \w*tokens?\w* \w*scan(ner)?\w* pars(e|er) gram(mar)?"
