"""What the stages of the export hand on."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from lexls.automata.languages import Language

if TYPE_CHECKING:
    from lexls.export.textmate.lexemes import Lexeme

QUEUE = -1  # the purpose of the frame that lasts from `queue` to `dequeue`
MORE, EMBEDDED = "<more>", "<embedded>"  # in place of a role


class Carried(NamedTuple):
    """A delimiter that could be too many texts to try each: a back-reference will stand for it."""

    language: Language
    is_lowered: bool


class Frame(NamedTuple):
    """A frame of the scanner's stack; or, with a purpose, one that only TextMate's stack has."""

    mode: int
    delimiter: str | Carried = ""
    nesting: int = 0  # up to the most that any condition tells apart
    purpose: int | None = None  # QUEUE, or the counter of which it holds one level
    purposes_below: frozenset[int] = frozenset()
    bottom: int | None = None  # the mode of the scanner's bottom frame, if this stands for both


class Situation(NamedTuple):
    """All that decides the next token, but for the frames under the top one."""

    frame: Frame
    values: tuple[int, ...]
    unfinished: tuple[Outcome, ...] = ()  # the rests of a token that has passed a line break


class Move(NamedTuple):
    """The top frame is replaced by `frames`. With none it is popped, and those below may change."""

    frames: tuple[Frame, ...]
    values: tuple[int, ...]
    modes_below: tuple[int | None, int | None] = (None, None)  # downwards
    unfinished: tuple[Outcome, ...] = ()


class Part(NamedTuple):
    """The text of a capture, or of the whole token."""

    capture: str | None
    is_lowered: bool = False


class Echo(NamedTuple):
    """A part that must repeat the carried delimiter."""

    part: Part
    may_be_longer: bool = False  # both are runs of one character


Anchor = Literal["", "^", "(?!^)"]


@dataclass(frozen=True)
class Case:
    """Texts that are all cut and coloured in one way."""

    language: Language  # all that counts towards the longest match
    role: str
    lexeme: Lexeme | None = None  # of the rule, if its pattern shows how to take a match apart
    anchor: Anchor = ""
    keep: int | None = None
    back: int = 0  # characters that are given back, or are a context of fixed length
    split: tuple[Language, Language] | None = None  # the token, and its context
    captures: tuple[tuple[str, str], ...] = ()  # each with its role
    carries: Part | None = None
    echo: Echo | None = None
    origins: tuple[Lexeme, ...] = field(default=(), compare=False)  # the rules, for the reader

    @property
    def is_whole(self) -> bool:
        """Whether the token is all that matched."""
        return self.keep is None and not self.back and not self.split

    @cached_property
    def look(self) -> tuple[object, ...]:
        """Two cases that have the same, and match the same text, make the same tokens."""
        has_parts = self.captures or self.carries or self.echo or (self.split and not self.back)
        parts = (self.lexeme, self.split, self.captures, self.carries, self.echo)
        return self.role, self.keep, self.back, parts if has_parts else None


class Outcome(NamedTuple):
    case: Case
    move: Move
    doubts: tuple[str, ...] = ()  # each becomes a note, if the case can ever win
