"""Where a token ends that a callback finishes by hand, with `remainder` and `bump`.

The code is not followed step by step. What it searches for and compares with is set beside the
opener, and the ending counts as read only if that accounts for every literal in the code.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lexls.dialects.colours import shapes
from lexls.dialects.host.parser import text_of
from lexls.dialects.rust.crate import Crate
from lexls.dialects.rust.tree import (
    LOOPS,
    Node,
    arguments,
    bare,
    field,
    is_call,
    last_name,
    operator_of,
    text_in,
    walk,
)

OPENING_BRACKETS = "([{<"
_MIRRORED = str.maketrans("([{<)]}>", ")]}>([{<")
_SEARCHES = ("find", "split_once", "position", "take_while", "memchr")
_EXITS = ("break_expression", "return_expression")
_LONGEST_MARK = 10


class Ending(NamedTuple):
    closer: str
    is_read: bool = False
    takes_closer: bool = True
    escapes: bool = False  # a backslash takes the next character with it
    nests: str | None = None  # the opener that is counted
    stops_at_line_end: bool = False


def mirror(mark: str) -> str:
    return mark[::-1].translate(_MIRRORED)


def moves_on(code: Iterable[Node]) -> bool:
    return any(is_call(node, "bump", "bump_unchecked", "morph") for node in code)


def usual_ending(opener: str) -> Ending | None:
    """For a lone quote or comment mark."""
    if opener.startswith("//"):
        return Ending("\n", takes_closer=False) if len(opener) < 4 else None
    if quote := re.fullmatch(r"""([A-Za-z]{0,3})[@$]?(#*(["'`])\3*)""", opener):
        is_raw = "r" in quote[1] or "`" in opener or "#" in opener
        is_empty_string = len(quote[2]) == 2 and "#" not in opener
        return None if is_empty_string else Ending(mirror(quote[2]), escapes=not is_raw)
    mark = shapes.COMMENT_MARK.match(opener)
    if mark and len(opener) <= mark.end() + 1 and len(mark[0]) == 2:
        return Ending(mirror(mark[0])) if opener[-1] not in mirror(mark[0])[1:] else None
    return None


class EndingReader:
    def __init__(self, crate: Crate, code: list[Node], inner_tokens: list[str]) -> None:
        """`inner_tokens` are examples from the enums that the code scans with."""
        self._crate, self._code = crate, code
        texts = {node: text_in(node) for node in code}
        self._marks = {node: text for node, text in texts.items() if text and _is_mark(text)}
        self._literals = {*self._marks.values(), *filter(_is_mark, inner_tokens)}
        self._has_loop = any(node.type in LOOPS for node in code)

    def read(self, opener: str) -> Ending | None:
        closer = None if self._is_conditional() else self._closer(opener)
        if closer is None:
            usual = usual_ending(opener)
            return usual and usual._replace(nests=self._nested(opener, usual.closer))
        nests, escapes = self._nested(opener, closer), any("\\" in x for x in self._literals)
        breaks = [node for node, text in self._marks.items() if text == "\n"]
        stops = closer != "\n" and any(map(self._ends_search, breaks))
        known = closer + (nests or "") + "\\" * escapes + "\n\r" * (stops or closer == "\n")
        is_read = (
            all(set(literal) <= set(known) for literal in self._literals)
            and (closer in self._literals or len(set(closer)) == len(closer))
            and not any(last_name(node) == "extras" for node in self._code)
        )
        return Ending(closer, is_read, self._takes(closer), escapes, nests, stops)

    def knows_escapes(self, closer: str) -> bool:
        return closer in "\"'`" and "\\" in self._literals

    def knows_tripled(self, quote: str) -> bool:
        return quote in "\"'" and not self._literals.isdisjoint((quote * 2, quote * 3))

    def measures_opener(self) -> bool:
        return any(last_name(node) in ("slice", "span") for node in self._code)

    def _is_conditional(self) -> bool:
        """Whether it looks at the rest of the text only in some branch."""
        calls = [node for node in self._code if is_call(node, "remainder")]
        return bool(calls) and all(map(self._is_in_branch, calls))

    def _is_in_branch(self, node: Node) -> bool:
        for parent in self._crate.ancestors(node):
            if node == field(parent, "consequence") or parent.type in ("else_clause", "match_arm"):
                return True
            node = parent
        return False

    def _closer(self, opener: str) -> str | None:
        sought = set(self._sought()) - {"\\", "\r"}
        if len(sought) == 1 and not self._has_loop:
            return sought.pop()
        characters = {literal for literal in self._literals if len(literal) == 1}
        for closer in _mirrors(opener):
            is_plausible = closer[1:] or len(opener.lstrip("bcfru")) == 1 or opener[-1] in "\"'`"
            if is_plausible and (closer in self._literals or characters.issuperset(closer)):
                return closer
        longer = {x for x in self._literals if x[1:] and x not in (opener, "\r\n") and x[0] != "\\"}
        if len(longer) == 1:
            return longer.pop()
        if usual := usual_ending(opener):
            return usual.closer if usual.closer in self._literals else None
        if "\n" in self._literals and shapes.WEAK_COMMENT_MARK.match(opener):
            return "\n"
        stops = {text for node, text in self._marks.items() if self._ends_search(node)} - {"\r"}
        return stops.pop() if len(stops) == 1 else None

    def _sought(self) -> Iterator[str]:
        for call in self._code:
            for argument in arguments(call) if is_call(call, *_SEARCHES) else ():
                argument = field(self._crate.item(bare(argument), call), "value") or argument
                nodes = list(walk(argument))
                is_plain = not any(node.type == "call_expression" for node in nodes)
                wanted = "!=" if last_name(call) == "take_while" else "=="
                if is_plain and {operator_of(n) for n in nodes} <= {"", "*u", "&&", "||", wanted}:
                    yield from (self._marks[node] for node in nodes if node in self._marks)

    def _takes(self, closer: str) -> bool:
        """A search gives the closer's start, so to take it too, something must be added."""
        if self._has_loop or closer not in self._sought():
            return closer != "\n"
        return any(operator_of(node) in ("+", "+=") for node in self._code)

    def _nested(self, opener: str, closer: str) -> str | None:
        counts = any(
            operator_of(node) == "-=" or is_call(node, "checked_sub") for node in self._code
        )
        inner = mirror(closer) if mirror(closer) in opener else opener
        return inner if counts and inner != closer and closer != "\n" else None

    def _ends_search(self, literal: Node) -> bool:
        """Whether the branch that a literal chooses leaves the loop."""
        child = literal
        for parent in self._crate.ancestors(literal):
            if child in (field(parent, "pattern"), field(parent, "condition")):
                body = field(parent, "value") or field(parent, "consequence")
                if parent.type == "while_expression":
                    return "!=" in text_of(child)
                if body and parent.type in ("match_arm", "if_expression"):
                    return any(node.type in _EXITS for node in walk(body))
            child = parent
        return False


def _is_mark(text: str) -> bool:
    """As against a message, a name or a format."""
    return len(text) <= _LONGEST_MARK and not re.fullmatch(r"[\w ]{2,}|.*\{\w*\}.*", text)


def _mirrors(opener: str) -> list[str]:
    """What might close it, the longest first: `*/` for `/**`, and `"#` for `r#"`."""
    opener = opener[-_LONGEST_MARK:]
    cuts = range(len(opener))
    pieces = [opener[cut:] for cut in cuts] + [opener[:cut] for cut in cuts]
    marks = (mirror(piece) for piece in pieces if re.fullmatch(r"[^\w\s]+", piece))
    return sorted(dict.fromkeys(marks), key=len, reverse=True)
