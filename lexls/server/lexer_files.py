"""Which documents are the lexer files of other tools. Lisp and LLVM have some of their suffixes."""

import re

from lexls import registry
from lexls.dialects.readers import READERS
from lexls.errors import Source

GRAMMARS = tuple(registry.bundled_path(r.grammar) for r in READERS.values() if r.grammar)
_SHARED_SUFFIXES = (".l", ".ll", ".lex")
_SECTION_MARK = re.compile(r"^[ \t]*%%(?=\s|/[*/]|$)|^%(?:\{|top[ \t]*\{|option\s)", re.MULTILINE)
_JUST_BEGUN = re.compile(r"\s*+(?:/\*|%[sx]\s|%?\w*+\s*+\Z)")


def grammar_for(source: Source) -> str | None:
    """The path of the grammar that colours a file with a lexer's suffix, if it is a lexer."""
    is_shared = source.path.lower().endswith(_SHARED_SUFFIXES)
    if is_shared and not (is_whole(source) or _JUST_BEGUN.match(source.text)):
        return None
    from lexls.compiler.loader import dialect_of  # most sessions never need the compiler

    dialect = dialect_of(source)
    grammar = READERS[dialect].grammar if dialect else "lexls"
    return registry.bundled_path(grammar) if grammar else None


def is_whole(source: Source) -> bool:
    """Whether it is meant to compile: a file of macros for JFlex's `%include` is not."""
    if source.path.lower().endswith((".mll", ".g4")):
        return bool(source.text.strip())
    return _SECTION_MARK.search(source.text) is not None
