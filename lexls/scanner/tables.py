"""A compiled spec: flat integer arrays for the kernel, and plain data for everything else.

An automaton state is a *row* of `width` cells, one for each character class, and is named by the
index of its first cell. Row 0 is dead. For the cell `row + class`:

- `moves` holds the next row, or 0. It is negated where that row can move to itself.
- `emits` holds a kind where a token with no action ends before this character. `moves` then
  holds the row that the character leads to as the first of the next token.

No row moves on EDGE, so that cell of `emits` is free to hold the row's label: what accepts there.
"""

from __future__ import annotations

from array import array
from typing import Any, NamedTuple

EDGE = LABEL = 0  # the class of the sentinel after the last character that may be read
END = 1  # the end of the text
NEWLINE = 2  # LF or CR
CRLF_TAIL = 3  # the LF of a CRLF, on which every row but a start stays where it is
FIRST_CLASS = 4

# Actions, expressions and capture plans as nested lists; `interpreter` and `submatch` read them.
Code = Any


class Report(NamedTuple):
    severity: str
    message: str | None  # None: describe the token as unmatched text
    at_opener: bool = False


class Kind(NamedTuple):
    """All that is known of a token but its place."""

    role: str
    name: str | None
    state: str
    rule: int | None = None
    path: str | None = None  # of the file that holds the rule
    reports: tuple[Report, ...] = ()
    glued: bool = False  # scanning cannot restart between this token and the next
    pieces: int = 1  # how many tokens, from this one on, came from one match


class Mode(NamedTuple):
    """A start state of the spec."""

    name: str
    start: int  # the row after it is the start at the beginning of a line
    embeds: int | None  # the first mode of the grammar that scans the text between its matches
    indent: str
    dedent: str


class Clause(NamedTuple):
    """A rule, less the tests on its text that the automaton has already settled."""

    path: str
    line: int
    guard: Code
    guard_reads_text: bool
    program: Code
    reads_text: bool
    head: int  # with trailing context: the automaton for the token itself
    tail: int  # and the reversed one for the context
    ambiguous: bool  # whether the context could start before `head` has run out
    captures: Code


class Tables(NamedTuple):
    name: str
    aliases: tuple[str, ...]
    files: tuple[str, ...]
    modes: tuple[Mode, ...]
    variables: tuple[int, ...]
    clauses: tuple[Clause, ...]
    labels: tuple[tuple[int, ...], ...]  # the clauses that match, best first; label 0 has none
    first_guarded: int  # labels from this one on may turn out not to match
    kinds: tuple[Kind, ...]  # those that `emits` names; kind 0 is no token
    width: int
    pages: array[int]  # for each 256 code points, where their classes start in `classes`
    classes: array[int]
    moves: array[int]
    emits: array[int]
