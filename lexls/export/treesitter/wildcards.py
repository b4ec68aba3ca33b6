"""Spells the globs of `%files` and `%firstline` in each editor's own patterns."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

Ranges = list[tuple[str, str]]
_ITEM = re.compile(r"(?P<any>\*+)|(?P<one>\?)|\[(?P<not>!?+)(?P<set>.[^\]]*)\]|.", re.DOTALL)
_LINE_ITEM = re.compile(r"(?P<any>\*+)|(?P<one>\?)|.", re.DOTALL)
_PLAIN = re.compile(r"[^*?\[/]+")


class Syntax(NamedTuple):
    literal: Callable[[str], str]
    bracket: Callable[[Ranges, bool], str]  # with whether it is negated
    any_text: str = "{}*"  # from the pattern for any one character


def file_pattern(glob: str, syntax: Syntax, name_character: str, path_character: str) -> str:
    """For the end of a path, from after a `/`. The last two are patterns for any one character."""
    one = path_character if "/" in glob else name_character
    return _spelt(_ITEM.finditer(glob.replace("**/", "*")), syntax, one)


def line_pattern(glob: str, syntax: Syntax, one: str) -> str:
    return _spelt(_LINE_ITEM.finditer(glob), syntax, one)


def programs(first_lines: Iterable[str]) -> list[str]:
    return [glob[2:].strip() for glob in first_lines if glob.startswith("#!")]


def whole_lines(first_lines: Iterable[str]) -> list[str]:
    return [glob for glob in first_lines if not glob.startswith("#!")]


def plain_ending(glob: str) -> str | None:
    """The `ext` of `*.ext`, or a whole name with no wildcard."""
    ending = glob.removeprefix("*.")
    return ending if _PLAIN.fullmatch(ending) else None


def ordered_bracket(ranges: Ranges, negation: str) -> str:
    """For a syntax with no escapes in brackets, where a sign's place says that it is a member."""
    members = {chr(code) for code in b"]^!-" for a, b in ranges if a <= chr(code) <= b}
    spans = []
    for first, last in ranges:
        while first <= last and first in members:
            first = chr(ord(first) + 1)
        while first <= last and last in members:
            last = chr(ord(last) - 1)
        spans += [f"{first}-{last}"] if first < last else [first] * (first == last)
    # No name holds a `/`, so that can keep a sign from coming first.
    front = "]" if "]" in members else "" if spans or negation else "/"
    return f"[{negation}{front}{''.join(spans)}{''.join(s for s in '^!-' if s in members)}]"


def _spelt(items: Iterator[re.Match[str]], syntax: Syntax, one: str) -> str:
    def spelt(item: re.Match[str]) -> str:
        if item.lastgroup == "set":
            found = re.findall(r"(?s)(.)(?:-(.))?", item["set"])
            ranges = [(first, last or first) for first, last in found if first <= (last or first)]
            return syntax.bracket(ranges or [("/", "/")], bool(item["not"]))
        if item.lastgroup == "any":
            return syntax.any_text.format(one)
        return one if item.lastgroup == "one" else syntax.literal(item[0])

    return "".join(map(spelt, items))
