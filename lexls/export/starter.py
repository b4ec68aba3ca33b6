"""The specs that `lexls init` writes."""

import re
from collections.abc import Sequence

from lexls.spec.native.pattern_writer import quote

_STARTER = r"""
%xstate STRING COMMENT

# Definitions. Use one as {name}.
digit = [0-9]
ident = [\p{L}_] \w*

# Identifiers that get another role.
%words keyword.declaration as "{TEXT}" in IDENT = let fn
%words keyword.control as "{TEXT}" in IDENT = if else while for in return
%words constant.builtin as "{TEXT}" in IDENT = true false nil

%%
# A rule is `pattern -> role`. The longest match wins, then the earliest rule.
# `as NAME` names the token for a parser. Text that no rule matches is an error.
[ \t\n]+                    -> skip
"//" .*                     -> comment
"/*"                        -> comment, push COMMENT
{digit}+ ("." {digit}+)?    -> number as NUMBER
{ident} / "("               -> function as IDENT
{ident}                     -> variable as IDENT
\"                          -> string, push STRING
[-+*/%=<>!] | [=!<>] "="
  | "&&" | "||"             -> operator
[()\[\]{}]                  -> punctuation.bracket
[,;:.]                      -> punctuation

# A capture is a token of its own. A `.definition` is listed in the editor's outline.
"fn" (?<gap> [ \t]+) (?<name> {ident})
  -> keyword.declaration as FN, gap: skip, name: function.definition as IDENT
"let" (?<gap> [ \t]+) (?<name> {ident})
  -> keyword.declaration as LET, gap: skip, name: variable.definition as IDENT

<STRING> {
  [^"\\\n]+                 -> string
  \\ [nrt"\\]               -> string.escape
  \\ .?                     -> string.escape, error "unknown escape {text}"
  \"                        -> string, pop
  \n                        -> skip, error "unterminated string" at opener, pop
  <<EOF>>                   -> error "unterminated string" at opener
}

<COMMENT> {
  [^*]+ | "*"               -> comment
  "*/"                      -> comment, pop
  <<EOF>>                   -> error "unterminated comment" at opener
}
"""
_OVERRIDES = """
# `lexls lint` says what had to be guessed. Lines such as these correct it:
#   %role token TYPE_NAME = type
#   %words builtin = print length
"""


def starter_spec(name: str, globs: Sequence[str]) -> str:
    return _header(name, globs) + _STARTER


def importing_spec(name: str, globs: Sequence[str], lexer: str) -> str:
    return f"{_header(name, globs)}\n%import {quote(lexer)}\n{_OVERRIDES}"


def _header(name: str, globs: Sequence[str]) -> str:
    words = (glob if re.fullmatch(r"[\w*?.\[\]/+-]+", glob) else quote(glob) for glob in globs)
    return f"%name   {name}\n%files  {' '.join(words)}"
