"""Reads a yacc, Bison, ocamlyacc or Menhir file: its tokens, and where its actions stand."""

import posixpath
import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from lexls.dialects.project.c_files import includes_in
from lexls.dialects.project.outline import without_comments
from lexls.dialects.readers import Project
from lexls.dialects.syntax.code_blocks import C_COMMENT, C_LITERAL
from lexls.errors import Source

_SUFFIXES = {"c": (".y", ".yy", ".ypp", ".yxx", ".y++"), "java": (".y",), "ocaml": (".mly",)}
_DECLARATION = re.compile(
    rf"^[ \t]*+%(?:token|left|right|nonassoc|precedence)\b((?:{C_LITERAL}|[^%])*+)", re.MULTILINE
)
_TOKEN = re.compile(
    rf"""{C_COMMENT}|\(\*.*|<[^\n"']{{0,120}}>|(?P<name>[A-Za-z_][\w.]*+)(?:\s++(?P<code>\d\w*+))?"""
    rf"""(?:\s*+(?:_\()?"(?P<alias>(?:\\.|[^"\\\n])*+)")?|{C_LITERAL}"""
)
_PIECE = re.compile(
    rf"{C_COMMENT}|{C_LITERAL}|%prec\s++\S++|%\w++|\[\w++\]|<[^>\n]{{0,120}}+>"
    r"|[A-Za-z_][\w.-]*+(?:(?:\[\w++\])?\s*+:)?|[{|]"
)
_IN_BRACES = re.compile(rf"{C_COMMENT}|{C_LITERAL}|[{{}}]")


class Production(NamedTuple):
    name: str
    symbols: list[str]  # a character is written `'+'`
    actions: dict[int, str]  # by the number of symbols before each


class ParserFile:
    def __init__(self, source: Source) -> None:
        self.source = source
        self._declarations, self.rules = [*re.split(r"(?m)^%%", source.text, maxsplit=2), ""][:2]

    @cached_property
    def tokens(self) -> dict[str, str | None]:
        """Each with the text in quotes that stands for it. The end of the text is left out."""
        tokens: dict[str, str | None] = {}
        for listed in _DECLARATION.findall(self._declarations):
            for found in _TOKEN.finditer(listed):
                if found["name"] and found["code"] != "0":
                    tokens[found["name"]] = found["alias"] or tokens.get(found["name"])
        return tokens

    def productions(self) -> list[Production]:
        aliases = {f'"{alias}"': name for name, alias in self.tokens.items() if alias}
        productions = [Production("", [], {})]
        for piece in self._pieces():
            last = productions[-1]
            if piece.startswith("{"):
                last.actions[len(last.symbols)] = without_comments(piece)
            elif piece == "|" or piece.endswith(":"):
                productions.append(Production(re.split(r"[\s\[:|]", piece)[0] or last.name, [], {}))
            else:
                last.symbols.append("'\n'" if piece == r"'\n'" else aliases.get(piece, piece))
        return productions[1:]

    def _pieces(self) -> Iterator[str]:
        position = 0
        while found := _PIECE.search(self.rules, position):
            position = self._end_of_action(found.start()) if found[0] == "{" else found.end()
            if not found[0].startswith(("/", "%", "[", "<")):
                yield self.rules[found.start() : position]

    def _end_of_action(self, start: int) -> int:
        depth = 0
        for found in _IN_BRACES.finditer(self.rules, start):
            depth += (found[0] == "{") - (found[0] == "}")
            if depth == 0:
                return found.end()
        return len(self.rules)


def find_parser(project: Project, lexer: Source, language: str) -> ParserFile | None:
    """Of those beside the lexer, or that its headers are made from, the one with its tokens."""
    suffixes = _SUFFIXES[language]
    sources = project.beside(*suffixes)
    for name in includes_in(lexer.text) if not sources else ():
        if not project.find(name):
            stem = re.sub(r"(?:[._]tab)?\.\w++$", "", posixpath.basename(name))
            sources += filter(None, [project.find(*(stem + suffix for suffix in suffixes))])
    words = set(re.findall(r"\w+", lexer.text))

    def likeness(parser: ParserFile) -> tuple[int, int]:
        return len(words.intersection(parser.tokens)), -len(parser.tokens)

    best = max(map(ParserFile, sources), key=likeness, default=None)
    return best if best and (likeness(best)[0] or not sources[1:]) else None
