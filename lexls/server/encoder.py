"""The server's hot loops.

A *piece* is the part of a coloured token that lies on one line. The protocol gives it five
integers: line and column relative to the piece before, length, type and modifiers.
"""

from __future__ import annotations

from array import array
from bisect import bisect_right
from itertools import islice

from lexls.lines import LINE_BREAK
from lexls.native import fastest

LINE, COLUMN = 0, 1


def new_pen(widths: list[int]) -> array[int]:
    """The line and column of the next character, those of the last piece, then `widths`.

    Those are the columns that characters of 1, 2, 3 and 4 bytes in UTF-8 take.
    """
    return array("i", [0, 0, 0, 0, *widths])


@fastest
def encode_pieces(
    pen: array[int], text: str, origin: int, ends: array[int], kinds: array[int], styles: array[int]
) -> array[int]:
    """The pieces of `text`, which stands at `origin` in a segment. The pen moves past it.

    `styles` has a type and modifiers for each kind. A negative type is not coloured.
    """
    line, column, last_line, last_column, *widths = pen
    data, start, token = array("i"), 0, bisect_right(ends, origin)
    while start < len(text):
        end, style = ends[token] - origin, 2 * kinds[token]
        for index, piece in enumerate(LINE_BREAK.split(text[start:end])):
            if index:
                line, column = line + 1, 0
            length = len(piece) if piece.isascii() else sum(widths[_size(c) - 1] for c in piece)
            if length and styles[style] >= 0:
                place = line - last_line, column - last_column * (line == last_line)
                data.extend((*place, length, styles[style], styles[style + 1]))
                last_line, last_column = line, column
            column += length
        start, token = end, token + 1
    pen[:4] = array("i", [line, column, last_line, last_column])
    return data


def _size(character: str) -> int:
    return len(character.encode("utf-8", "surrogatepass"))


@fastest
def decimals(values: array[int]) -> bytes:
    """Numbers that are not negative, as the inside of a JSON array."""
    return ",".join(map(str, values)).encode()


@fastest
def offset_of_line(text: str, line: int) -> int:
    """Where the text goes on after that many line breaks."""
    if not line:
        return 0
    found = next(islice(LINE_BREAK.finditer(text), line - 1, None), None)
    return found.end() if found else len(text)
