"""Tells the dialects apart by content, since `.lex` is used by two of them."""

import re
from pathlib import PurePath

from lexls.dialects.readers import BY_SUFFIX
from lexls.errors import Source
from lexls.roles import ROLES

_SEPARATOR = re.compile(r"^[ \t]*%%", re.MULTILINE)
_OCAMLLEX_ENTRY = re.compile(
    r"\brule\s[\w\s']{1,200}+(?:\(\*[^=]{0,500}+)?=\s{0,200}+(?:parse\b|shortest\b|\(\*)"
)
_ANTLR_HEADING = re.compile(
    r"(?:\s++|//.*+|/\*(?s:.*?)\*/)*+(?:lexer\s+|parser\s+)?grammar\s+\w+\s*;"
)
_NATIVE_WORDS = "|".join([*ROLES, "skip", "begin", "push", "pop", "warning", "more", "set", "if"])
_NATIVE_ACTION = re.compile(rf"->[ \t]*(?:{_NATIVE_WORDS})\b(?![ \t]*[-+=(;)\[])")
_STRAY_SEMICOLON = re.compile(rf"([ \t]->[ \t]+(?:{_NATIVE_WORDS})\b[\w \t.,]{{0,80}}+);")
_NATIVE_DIRECTIVE = re.compile(r"^%(?:name|files|aliases|import)\b", re.MULTILINE | re.IGNORECASE)
_HOST_STATEMENT = re.compile(r"[ \t\w)];[ \t]*(?:\}|$|/[*/])|[ \t]\{\s?\}|[ \t]/\* ", re.MULTILINE)
_FLEX_HEADER = re.compile(
    r"^(?:%(?:\{|top\b|option\b|[sx][ \t]|start\b)|#[ \t]*include\b)", re.MULTILINE | re.IGNORECASE
)
_JAVA_HEADER = re.compile(r"^[ \t]*(?:import|package)\s[\w\s.*]{1,200};", re.MULTILINE)
_JFLEX_OPTION = re.compile(
    r"^[ \t]*(?:%(?:class|public|final|unicode|line|column|char|type|cup|x?state|function|int|full"
    r"|integer|standalone|implements|eofval|include|byaccj|ignorecase|caseless)\b|\w+[ \t]*=)",
    re.MULTILINE | re.IGNORECASE,
)
_LALRPOP_HEADER = re.compile(r"^grammar *[;<(]", re.MULTILINE)
_DERIVES_LOGOS = re.compile(r"#\[derive\([^()]{0,500}\bLogos\b")
_JAVA_SCANNER = re.compile(r"YYINITIAL|yytext\(\)|System\.(?:out|err)|return new ")


def detect(source: Source) -> str | None:
    """A key of `READERS`, or None for a native spec."""
    header, *sections = _SEPARATOR.split(source.text, maxsplit=2)
    by_suffix = BY_SUFFIX.get(PurePath(source.path).suffix.lower())
    if rust := _rust_dialect(source, by_suffix, has_sections=bool(sections)):
        return rust
    if by_suffix == "antlr" or _ANTLR_HEADING.match(source.text):
        return "antlr"
    if by_suffix == "ocamllex" or (not sections and _OCAMLLEX_ENTRY.search(header)):
        return "ocamllex"
    body = "".join(sections)
    if not by_suffix:  # `-> keyword;` is a slip in a native spec, and no C statement
        body = _STRAY_SEMICOLON.sub(r"\1", body)
    statements, arrows = len(_HOST_STATEMENT.findall(body)), len(_NATIVE_ACTION.findall(body))
    if arrows and not statements:
        return None
    if _FLEX_HEADER.search(header):
        return "flex"
    if _NATIVE_DIRECTIVE.search(header):
        return None
    if _JAVA_HEADER.search(header):
        return "jflex"
    if statements <= arrows and (arrows or not by_suffix):
        return None
    if not sections:  # nothing but its name can tell what such a broken file is
        return by_suffix
    return "jflex" if len(sections) == 2 and _is_jflex(*sections) else "flex"


def _rust_dialect(source: Source, by_suffix: str | None, has_sections: bool) -> str | None:
    if source.path.lower().endswith(".rs"):
        return "logos"
    if by_suffix or has_sections or _NATIVE_DIRECTIVE.search(source.text):
        return by_suffix if by_suffix == "lalrpop" else None
    if _LALRPOP_HEADER.search(source.text):
        return "lalrpop"
    return "logos" if _DERIVES_LOGOS.search(source.text) else None


def _is_jflex(middle: str, last: str) -> bool:
    """flex has its rules in the middle section, and JFlex in the last."""
    if not middle.strip() or _JAVA_SCANNER.search(last):
        return True
    return _JFLEX_OPTION.search(middle) is not None and "main(" not in last
