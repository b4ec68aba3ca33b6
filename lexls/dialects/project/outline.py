"""Cuts a source file into its declarations without parsing it, since few are ever needed."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from lexls.dialects.syntax.code_blocks import C_COMMENT, C_LITERAL

_DIRECTIVE = r"^[ \t]*+#(?:\\\n|.)*+"
_NOT_CODE = re.compile(rf"{C_COMMENT}|{C_LITERAL}|{_DIRECTIVE}", re.MULTILINE)
_COMMENT = re.compile(rf"({C_LITERAL})|{C_COMMENT}")
_MACRO = re.compile(r"^[ \t]*+#[ \t]*+define[ \t]++(\w++)(?:\\\n|.)*+", re.MULTILINE)
_MARK = re.compile(r"[{};]")
_DECORATION = re.compile(
    r"@\w++(?:\([^()]*+\))?|\btemplate\s*+<[^>]*+>|\b(?:public|protected|private)\s*+:"
)
_TYPE = re.compile(r"\b(?:class|struct|interface|enum)\b\s*+(\w*+)[^()=]*+$")
_NAMESPACE = re.compile(r"\bnamespace\b[\w\s:]*+$|\bextern\s*+$")
_CALLED = re.compile(r"\b(\w++)\s*+\((?:[^()]|\([^()]*+\))*+\)(\s*+:(?!:))?")
_AFTER_PARAMETERS = {"noexcept", "throw", "__attribute__", "requires"}
_DECLARED = re.compile(r"\b(\w++)\s*+(?:\[[^\]]*+\]\s*+)*+(?:[={;]|$)")
_LONGEST_HEAD = 600
_DEEPEST_TYPE = 8

_OCAML_START = re.compile(
    r"^(?:let|and|type|module|open|include|exception|external|class)\b", re.MULTILINE
)
_OCAML_BINDING = re.compile(r"(?:let|and)\s++(?:\[@[^\]]*+\]\s*+)?(?:rec\s++)?([a-z_][\w']*+)?")


class Item(NamedTuple):
    kind: Literal["function", "variable", "type", "macro", "statement", "prototype"]
    name: str
    text: str
    head: str = ""  # what stands before its body or value
    owner: str = ""  # the class that it is in


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda found: found[1] or " ", text)


def outline_braces(text: str) -> Iterator[Item]:
    """For C, C++ and Java."""
    text = without_comments(text)
    yield from (Item("macro", found[1], found[0]) for found in _MACRO.finditer(text))
    code = _NOT_CODE.sub(lambda found: " " * len(found[0]), text)
    yield from _Outline(text, code).items(0, len(code), "", 0)


class _Outline(NamedTuple):
    text: str
    code: str  # the same, with blanks for its literals and directives

    def items(self, start: int, end: int, owner: str, depth: int) -> Iterator[Item]:
        after_body, level, opened = start, 0, start
        for mark in _MARK.finditer(self.code, start, end):
            if mark[0] == "{":
                level, opened = level + 1, opened if level else mark.start()
                continue
            level = max(0, level - (mark[0] == "}"))
            if level:
                continue
            if mark[0] == ";":
                yield from self._declaration(start, after_body, mark.end(), owner)
            else:
                head = self._head(max(start, after_body), max(opened, start))
                found = _TYPE.search(head)
                if (found or _NAMESPACE.search(head)) and depth < _DEEPEST_TYPE:
                    inside = found[1] if found else owner
                    yield from self.items(opened + 1, mark.start(), inside, depth + 1)
                if found:
                    yield Item("type", found[1], self._cut(start, mark.end()) + ";", head, owner)
                    after_body = mark.end()
                    continue
                if name := _function_name(head):
                    yield Item("function", name, self._cut(start, mark.end()), head, owner)
                elif head.strip() in ("", "static"):
                    yield Item("statement", "", self._cut(start, mark.end()), head, owner)
                elif not _NAMESPACE.search(head):
                    continue
            start = after_body = mark.end()

    def _declaration(self, start: int, after_body: int, end: int, owner: str) -> Iterator[Item]:
        head = re.split(r"[={]", self._head(after_body, min(end, after_body + _LONGEST_HEAD)))[0]
        text = self._cut(start, end)
        if name := _function_name(head):
            yield Item("prototype", name, text, head, owner)
        elif found := _DECLARED.search(head):
            is_type = re.match(r"\s*typedef\b", self.code[start:end])
            kind: Literal["type", "variable", "prototype"] = "type" if is_type else "variable"
            yield Item(
                "prototype" if "extern" in head.split() else kind, found[1], text, head, owner
            )

    def _head(self, start: int, end: int) -> str:
        return _DECORATION.sub(" ", self.code[start:end].strip()[-_LONGEST_HEAD:])

    def _cut(self, start: int, end: int) -> str:
        """Without the directives before it, which may be halves of an `#if`."""
        code = self.code[start:end]
        text = self.text[end - len(code.lstrip()) : end]
        return re.sub(r"^(?:(?:public|protected|private)\s*+:\s*+)+", "", text)


def _function_name(head: str) -> str | None:
    name = None
    for found in _CALLED.finditer(head if "=" not in head.partition("(")[0] else ""):
        name = name if found[1] in _AFTER_PARAMETERS else found[1]
        if found[2]:  # a constructor's initialisers follow
            break
    return name


def outline_ocaml(text: str) -> Iterator[Item]:
    """By the custom that only top-level definitions start in the first column."""
    starts = [found.start() for found in _OCAML_START.finditer(text)]
    is_in_let = False
    for start, end in pairwise([*starts, len(text)]):
        found = _OCAML_BINDING.match(text, start)
        is_in_let = found is not None and (is_in_let or text.startswith("let", start))
        if found and is_in_let:
            definition = "let" + text[start + 3 : end]
            is_named = found[1] not in (None, "_")
            yield (
                Item("variable", found[1], definition)
                if is_named
                else Item("statement", "", definition)
            )
