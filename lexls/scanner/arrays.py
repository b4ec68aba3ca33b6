"""Small loops over integer arrays. Cython compiles this file with the types in arrays.pxd."""

from __future__ import annotations

from array import array
from typing import TypeVar

T = TypeVar("T")


def classify(text: str, pages: array[int], classes: array[int], window: array[int]) -> None:
    """Write the class of each character to `window`. CRLF_TAIL is the class after NEWLINE."""
    index = previous = 0  # compiled, counting by hand is faster than `enumerate`
    if "\r" not in text:
        for character in text:
            code = ord(character)
            window[index] = classes[pages[code >> 8] + (code & 255)]
            index += 1
        return
    for character in text:
        code = ord(character)
        window[index] = classes[pages[code >> 8] + (code & 255)] + ((code == 10) & (previous == 13))
        previous, index = code, index + 1


def shift(values: array[int], start: int, step: int, amount: int) -> None:
    """Add `amount` to `values[start::step]`."""
    if step == 1:  # on its own so that the C compiler can vectorise it
        for index in range(start, len(values)):
            values[index] += amount
    else:
        for index in range((len(values) - start + step - 1) // step):
            values[start + index * step] += amount


def first_above(values: array[int], bound: int) -> int:
    """The first index whose value is above `bound`, or the length."""
    index = 0
    while index < len(values) and values[index] <= bound:
        index += 1
    return index


def last_at_most(values: array[int], before: int, bound: int) -> int:
    """The last index below `before` whose value is at most `bound`, or -1."""
    index = before - 1
    while index >= 0 and values[index] > bound:
        index -= 1
    return index


def notes_before(notes: array[int], token: int) -> int:
    """The index in `notes` of the first note on `token` or a later one."""
    low, high = 0, len(notes) // 3
    while low < high:
        middle = (low + high) // 2
        if notes[3 * middle] < token:
            low = middle + 1
        else:
            high = middle
    return 3 * low


def furthest_reach(ends: array[int], notes: array[int]) -> int:
    reach = ends[len(ends) - 1] + 1
    for index in range(0, len(notes), 3):
        reach = max(reach, ends[notes[index]] + notes[index + 2])
    return reach


def first_note_past(ends: array[int], notes: array[int], offset: int) -> int:
    """The first token whose note says that it read the character at `offset`, or the count."""
    for index in range(0, len(notes), 3):
        if ends[notes[index]] + notes[index + 2] > offset:
            return notes[index]
    return len(ends)


def lexemes(
    text: str, start: int, ends: array[int], kinds: array[int], labels: list[T]
) -> tuple[list[T], list[str]]:
    """The label and the text of each token, in a segment at `start`, that has any text."""
    chosen, texts = [], []
    previous = start
    for index in range(len(ends)):
        end = start + ends[index]
        if end > previous:
            chosen.append(labels[kinds[index]])
            texts.append(text[previous:end])
            previous = end
    return chosen, texts
