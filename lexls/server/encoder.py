"""The server's hot loops. Cython compiles this file with the types in encoder.pxd.

A *piece* is the part of a coloured token that lies on one line. The protocol gives it five
integers: line and column relative to the piece before, length, type and modifiers.
"""

from __future__ import annotations

from array import array

COMPILED = not __file__.endswith(".py")
LF, CR, COMMA, ZERO = 10, 13, 44, 48


class Encoder:
    def __init__(self, widths: list[int]) -> None:
        """`widths` are the columns that characters of 1, 2, 3 and 4 bytes in UTF-8 take."""
        self._two, self._three, self._four = widths[1:]
        self.line = self.column = 0  # of the next character
        self._last_line = self._last_column = 0  # of the last piece
        self._count = 0
        self.data = self._data = array("i")

    def encode(
        self, text: str, origin: int, ends: array[int], kinds: array[int], styles: array[int]
    ) -> array[int]:
        """The pieces of `text`, which stands at `origin` in a segment.

        `styles` has a type and modifiers for each kind. A negative type is not coloured.
        """
        size = len(text)
        self._count = position = token = code = 0
        while ends[token] <= origin and size:
            token += 1
        while position < size:
            end = min(ends[token] - origin, size)
            style, start = 2 * kinds[token], self.column
            while position < end:
                previous, code = code, ord(text[position])
                position += 1
                if code != LF and code != CR:
                    self.column += 1 if code < 0x80 else self._width(code)
                elif code == CR or previous != CR:
                    self._piece(start, styles[style], styles[style + 1])
                    self.line += 1
                    self.column = start = 0
            self._piece(start, styles[style], styles[style + 1])
            token += 1
        return self.data[: self._count]

    def _width(self, code: int) -> int:
        return self._two if code < 0x800 else self._three if code < 0x10000 else self._four

    def _piece(self, start: int, style: int, modifiers: int) -> int:
        if style < 0 or start == self.column:
            return 0
        if self._count == len(self._data):
            self.data = self._data = self.data + array("i", [0]) * (self._count + 1000)
        index = self._count
        self._data[index] = self.line - self._last_line
        self._data[index + 1] = start - self._last_column * (self.line == self._last_line)
        self._data[index + 2] = self.column - start
        self._data[index + 3] = style
        self._data[index + 4] = modifiers
        self._last_line, self._last_column = self.line, start
        self._count += 5
        return 1


def decimals(values: array[int]) -> bytes:
    """Numbers that are not negative, as the inside of a JSON array."""
    if not COMPILED:
        return ",".join(map(str, values)).encode()
    text = digits = bytearray(11 * len(values) + 1)
    at = len(text)
    for index in range(len(values) - 1, -1, -1):
        value = values[index]
        while value >= 10:
            at -= 1
            digits[at] = ZERO + value % 10
            value //= 10
        at -= 2
        digits[at], digits[at + 1] = COMMA, ZERO + value
    return bytes(text[at + 1 :])


def line_breaks(text: str) -> int:
    if "\r" not in text:
        return text.count("\n")
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def offset_of_line(text: str, line: int) -> int:
    """Where the text goes on after that many line breaks."""
    position, size = 0, len(text)
    while line and position < size:
        code = ord(text[position])
        position += 1
        line -= code == LF or (code == CR and (position == size or ord(text[position]) != LF))
    return position
