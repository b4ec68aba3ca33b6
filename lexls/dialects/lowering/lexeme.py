"""Turns questions about the matched text into patterns, which cost nothing while scanning."""

from __future__ import annotations

from dataclasses import replace

from lexls import limits
from lexls.automata import regex as rx
from lexls.automata.charset import ANY, CharSet
from lexls.dialects.host.code import Char
from lexls.dialects.languages import Language, each_of
from lexls.dialects.lowering.captures import Captures
from lexls.dialects.lowering.values import (
    Piece,
    Runtime,
    Unknown,
    Value,
    number,
    split_offset,
    with_offset,
)
from lexls.spec import actions as act
from lexls.spec.patterns import Caseless

WHOLE = Piece()
_FEW_CHARACTERS = 12


class Lexeme:
    """The text that one rule matches.

    A comparison with a word is answered "no", and the word is noted in `mentioned`. The action is
    then followed again for each such word, so a table of any size never becomes a chain of tests.
    """

    def __init__(self, language: Language, captures: Captures, word: str | None) -> None:
        self.language = language
        self.captures = captures
        self.word = word
        self.mentioned: dict[str, None] = {}
        self.mentioned_parts: dict[tuple[str, str], None] = {}  # a capture's name, and a word
        self.known_part: tuple[str, str] | None = None
        self.ignores_case = False
        self.is_continued = False  # after `yymore()`, the start of the text is out of sight
        self.carried_start = ""  # but for this, if it is known

    def concrete(self, value: Value) -> Value:
        """`value` as a plain string or character, if the lexeme is known."""
        if self.carried_start and value == Piece(0, 1, is_character=True):
            return Char(ord(self.carried_start))
        if not isinstance(value, Piece):
            return value
        capture, whole = self.known_part or (None, self.word)
        if whole is None or value.capture != capture:
            return value
        text = whole[value.start : value.stop]
        text = text.upper() if value.case == "upper" else text.lower() if value.case else text
        return Char(ord(text[:1] or "\0")) if value.is_character else text

    def length(self, piece: Piece) -> Value:
        if (width := _width(piece)) is not None:
            return width
        total = len(self.word) if self.word is not None else self.language.length
        offset = (piece.stop or 0) - piece.start
        if total is not None and not (piece.capture or self.is_continued):
            return max(0, total + offset)
        return Runtime(with_offset(act.Length(act.Text(piece.capture)), offset), "int")

    def part(self, piece: Piece, start: Value, stop: Value = None) -> Value:
        first, last = self._offset(piece, start), self._offset(piece, stop)
        if first is None or first == (0, True) or (stop is not None and last is None):
            return Unknown()
        if stop is None:
            return replace(piece, start=first[0])
        return replace(piece, start=first[0], stop=None if last == (0, True) else last and last[0])

    def character(self, piece: Piece, index: Value) -> Value:
        found = self._offset(piece, index)
        if found is None or found == (0, True):
            return Unknown()
        return replace(piece, start=found[0], stop=found[0] + 1 or None, is_character=True)

    def _offset(self, piece: Piece, index: Value) -> tuple[int, bool] | None:
        """Where an index into `piece` lies in the whole, and whether that is from the end."""
        if index is not None and (known := number(index)) is not None:
            offset, is_from_end = piece.start + known, piece.start < 0
            fits = abs(known) <= limits.REPETITION and (offset <= 0 if is_from_end else offset >= 0)
            return (offset, is_from_end) if fits else None
        if isinstance(index, Runtime):
            base, offset = split_offset(index.expression)
            if base == act.Length(act.Text(piece.capture)):
                fits = -limits.REPETITION <= piece.start + offset <= 0
                return (piece.start + offset, True) if fits else None
        return None

    def equals(self, piece: Piece, word: str) -> Value:
        if word != {"upper": word.upper(), "lower": word.lower()}.get(piece.case or "", word):
            return False
        if isinstance(text := self.concrete(piece), str):
            return text == (word.lower() if piece.case == "any" else word)
        is_other_start = piece == WHOLE and not word.startswith(self.carried_start)
        if is_other_start or _width(piece) not in (None, len(word)):
            return False
        if len(word) > 1 and self.mention(piece, word):
            return False
        return self.matches(piece, rx.literal(word), len(word))

    def mention(self, piece: Piece, word: str) -> bool:
        """Note the lexemes in which `piece` is `word`, if there are only a few."""
        if self.word is not None or self.known_part or self.is_continued:
            return False
        if piece.capture:
            if replace(piece, capture=None) != WHOLE or not self.captures.is_open(piece.capture):
                return False
            self.mentioned_parts[piece.capture, word] = None
            return True
        if replace(piece, case=None) == WHOLE:
            found: list[str] | None = [word]
        else:
            exact = self._placed(piece, rx.literal(word), len(word))
            found = (self.language & exact).words(most=4)
        self.mentioned.update(dict.fromkeys(found or ()))
        self.ignores_case |= piece.case is not None
        return found is not None

    def matches(self, piece: Piece, pattern: rx.Regex, length: int | None = None) -> Value:
        """Whether `piece` matches `pattern`, all of whose texts have `length`, if it is given."""
        if self.is_continued and piece.start >= 0:
            return Unknown()
        pattern = Caseless(pattern) if piece.case else pattern
        return Runtime(act.Matches(act.Text(), self._placed(piece, pattern, length)), "bool")

    def always(self, piece: Piece, pattern: rx.Regex) -> bool:
        """Whether `piece` matches `pattern` in every lexeme."""
        return not (self.is_continued or self.language - self._placed(piece, pattern, None))

    def distance(self, start: Piece, stop: Piece) -> Value:
        """Between two pointers into the text."""
        if start.capture or stop.capture or start.start < 0 <= stop.start:
            return Unknown()
        if start.start >= 0 > stop.start:
            return self.length(Piece(start.start, stop.start))
        return stop.start - start.start

    def is_among(self, piece: Piece, characters: CharSet) -> Value:
        if 0 in characters and piece.start >= 0:  # in C, a text ends in a NUL
            others = self.is_among(piece, ~characters)
            return (
                Runtime(act.Not(others.expression), "bool")
                if isinstance(others, Runtime)
                else others
            )
        return self.matches(piece, rx.Chars(characters), 1)

    def candidates(self, piece: Piece, lexemes: Language) -> list[str] | None:
        """What a character of the lexeme may be, if there are only a few possibilities."""
        ends = {0: lexemes.first_characters, -1: lexemes.last_characters}
        possible = ends.get(piece.start) if not piece.capture else None
        possible = possible or lexemes.characters
        return list(each_of(possible)) if len(possible) <= _FEW_CHARACTERS else None

    def _placed(self, piece: Piece, pattern: rx.Regex, length: int | None) -> rx.Regex:
        width = _width(piece)
        if width is not None and width != length:
            pattern = rx.Intersection((pattern, any_of_length(width, width)))
        before = rx.ANYTHING if piece.start < 0 else any_of_length(piece.start, piece.start)
        left_over = max(0, -(piece.stop or 0))
        is_last = piece.stop == self.language.length and not (piece.capture or self.is_continued)
        is_open = piece.stop is not None and piece.stop >= 0 and not is_last
        after = rx.ANYTHING if is_open else any_of_length(left_over, left_over)
        whole = rx.concat(*(part for part in (before, pattern, after) if part != rx.EMPTY))
        return self.captures.around(piece.capture, whole) if piece.capture else whole


def any_of_length(least: int, most: int | None) -> rx.Regex:
    if least == most and least < 2:
        return rx.Chars(ANY) if least else rx.EMPTY
    return rx.Repeat(rx.Chars(ANY), least, most)


def _width(piece: Piece) -> int | None:
    if piece.start < 0:
        return max(0, (piece.stop or 0) - piece.start) if (piece.stop or 0) <= 0 else None
    return None if piece.stop is None or piece.stop < 0 else max(0, piece.stop - piece.start)
