"""A language's comment marks, brackets and quotes.

The spec's patterns suggest candidates, and the lexer itself is then asked whether each one works.
"""

from collections.abc import Iterator
from itertools import islice, product
from typing import Any

from lexls.api import Lexer
from lexls.automata import regex as rx
from lexls.automata.charset import END, NEWLINE
from lexls.compiler.flatten import Flat
from lexls.export.textmate.effects import role_of

_BRACKETS = ("()", "[]", "{}")
_QUOTES = "\"'`"
_PROSE = "any 2 words, (it's so"
_IGNORED = ("comment", "whitespace")
_MOST_SKETCHES = 32  # of one pattern
_MOST_MARKS = 100
_LONGEST_MARK = 12


def language_configuration(flat: Flat, lexer: Lexer) -> dict[str, Any]:
    probe, marks = _Probe(lexer), _marks(flat)
    starts = _shortest_first({mark[:n] for mark in marks for n in range(1, len(mark) + 1)})
    ends = _shortest_first({mark[n:] for mark in marks for n in range(len(mark))})
    line = min(filter(probe.is_line_comment, starts), key=probe.rank, default=None)
    pairs = (pair for pair in product(starts, ends) if probe.is_block_comment(*pair))
    block = min(pairs, key=lambda pair: probe.rank(" ".join(pair)), default=None)

    brackets = [list(pair) for pair in _BRACKETS if probe.are_brackets(pair)]
    quotes = [[quote, quote] for quote in _QUOTES if probe.is_quote(quote)]
    comments = {"lineComment": line, "blockComment": block and list(block)}
    return {
        "comments": {name: value for name, value in comments.items() if value},
        "brackets": brackets,
        "autoClosingPairs": [
            {"open": opener, "close": closer, "notIn": ["string", "comment"]}
            for opener, closer in brackets + quotes
        ],
        "surroundingPairs": brackets + quotes,
    }


class _Probe:
    def __init__(self, lexer: Lexer) -> None:
        self._lexer = lexer

    def is_line_comment(self, mark: str) -> bool:
        line = f"  {mark} {_PROSE}\n"
        return self._is_ignored(line) and self._has_ended(line)

    def is_block_comment(self, opener: str, closer: str) -> bool:
        comment = f"{opener} {_PROSE}\n{_PROSE} {closer}"
        return self._is_ignored(comment) and self._has_ended(comment + " ")

    def rank(self, comment: str) -> tuple[bool, int]:
        """Ordinary comments come before documentation, then short ones before long."""
        roles = [token.role for token in self._lexer.scan(comment + " \n")]
        return "comment.doc" in roles, len(comment)

    def are_brackets(self, pair: str) -> bool:
        found = self._families(pair)
        return bool(found) and not found & {"string", "error", *_IGNORED}

    def is_quote(self, quote: str) -> bool:
        return self._families(f"{quote}a{quote}") == {"string"}

    def _is_ignored(self, text: str) -> bool:
        """Whether a parser would see nothing of it but, perhaps, its layout."""
        scan = self._lexer.scan(text)
        seen = (token for token in scan if token.role.partition(".")[0] not in _IGNORED)
        return not scan.diagnostics and not any(token.text.strip() for token in seen)

    def _has_ended(self, comment: str) -> bool:
        tokens = self._lexer.scan(f"{comment}x 1\n")
        after = (token for token in tokens if token.end > len(comment) and token.text.strip())
        return any(token.role.partition(".")[0] not in _IGNORED for token in after)

    def _families(self, text: str) -> set[str]:
        """The main roles in a text; none, if it has a fault."""
        scan = self._lexer.scan(text)
        return set() if scan.diagnostics else {t.role.partition(".")[0] for t in scan if t.text}


def _marks(flat: Flat) -> list[str]:
    rules = (rule for rule in flat.rules if role_of(rule).partition(".")[0] in _IGNORED)
    sketches = (sketch for rule in rules for sketch in _sketches(rule.head))
    words = {word for sketch in sketches for word in sketch.split() if len(word) <= _LONGEST_MARK}
    return _shortest_first({word for word in words if word.isprintable()})


def _shortest_first(marks: set[str]) -> list[str]:
    return sorted(marks, key=lambda mark: (len(mark), mark))[:_MOST_MARKS]


def _sketches(pattern: rx.Regex) -> list[str]:
    """Some of the shortest matches, with a space for a character that could be almost any."""
    options: Iterator[str]
    match pattern:
        case rx.Chars(characters) if 0 < len(named := characters - END - NEWLINE) <= 4:
            return [chr(c) for first, last in named.ranges() for c in range(first, last + 1)]
        case rx.Concat(parts):
            options = map("".join, product(*map(_sketches, parts)))
        case rx.Choice(parts):
            options = (sketch for part in parts for sketch in _sketches(part))
        case rx.Intersection(parts):
            return _sketches(parts[0])
        case rx.Capture(body):
            return _sketches(body)
        case rx.Repeat(body, least):
            return [s * min(least, _LONGEST_MARK) for s in _sketches(body)] if least else [""]
        case _:
            return [" "]
    return list(islice(options, _MOST_SKETCHES))
