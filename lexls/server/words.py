"""A document as an outline sees it: words with their indentation, and titles with their marks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from lexls.lines import LINE_BREAK
from lexls.scanner.relexer import Relexer
from lexls.scanner.rope import Rope

_LONGEST_LINE = 1000  # characters: no more of a title or an indentation is looked at
_UNDERLINE = re.compile("=+|-+")
_MARKS = re.compile(r"(#++|=++|\*++(?=[ \t]))[ \t]*")


class Word(NamedTuple):
    """A token that is no comment, without the blanks around it."""

    role: str
    text: str
    start: int
    indent: int | None  # if it is the first on its line
    is_embedded: bool


class Title(NamedTuple):
    level: int
    name_start: int
    name_end: int
    end: int  # of its line, or of its underline


def title_at(rope: Rope, start: int) -> Title | None:
    """The title on a line, if marks before it or an underline set it off."""
    text = rope.read(start, min(start + _LONGEST_LINE, len(rope)))
    line, below, *_ = *LINE_BREAK.split(text, 2), ""
    if marks := _MARKS.match(line):
        name = line[marks.end() :].rstrip()
        unclosed = name.rstrip(marks[1][0])
        name = unclosed.rstrip() if unclosed.endswith((" ", "\t")) else name
        first = start + marks.end()
        return Title(len(marks[1]), first, first + len(name), start + len(line)) if name else None
    if line.strip() and _UNDERLINE.fullmatch(below.strip()):
        end = start + text.index(below, len(line)) + len(below)
        return Title(1 if "=" in below else 2, start, start + len(line.rstrip()), end)
    return None


def words_of(relexer: Relexer) -> Iterator[Word | None]:
    """With None after each segment."""
    store, kinds = relexer.store, relexer.store.kinds
    families = [kind.role.partition(".")[0] for kind in kinds]
    margin: str | None = ""  # what the line has so far, until it has a word
    previous = ""
    for base, segment in zip(store.starts, store.segments, strict=False):
        text, start = relexer.rope.read(base, base + segment.length), 0
        for end, number in zip(segment.ends, segment.kinds, strict=True):
            lexeme, family, kind = text[start:end], families[number], kinds[number]
            if family != "comment" and (code := lexeme.strip()):
                before, _, lexeme = lexeme.partition(code)
                margin = _margin_after(margin, before)
                indent = (
                    None if margin is None or family == previous == "string" else _indent(margin)
                )
                yield Word(kind.role, code, base + start + len(before), indent, "." in kind.state)
                margin = None
            margin, start, previous = _margin_after(margin, lexeme), end, family
        yield None


def _margin_after(margin: str | None, text: str) -> str | None:
    if "\n" in text or "\r" in text:
        return LINE_BREAK.split(text)[-1]
    return margin if margin is None else (margin + text)[:_LONGEST_LINE]


def _indent(margin: str) -> int:
    return len(margin[: len(margin) - len(margin.lstrip())].expandtabs())
