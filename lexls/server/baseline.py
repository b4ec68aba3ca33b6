"""Makes a delta from an edit's own damage, with no copy of the array that the client holds.

The text is divided into pages at token boundaries, and only the number of pieces on each page is
kept. The pieces on either side of the damage have not changed, so counting them in the new text
says where the damage lies in the old array, and how much of it to delete.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from lexls.scanner.arrays import shift
from lexls.scanner.relexer import Change
from lexls.server.colours import PIECE, PieceReader

PAGE_LENGTH = 1024  # characters, at the least
_MOST_DAMAGED_PAGES = 100


class Edit(NamedTuple):
    start: int
    deleted: int
    data: array[int]


class Baseline:
    def __init__(self) -> None:
        self._starts = array("i", [0, 0])  # of each page in today's text, then its end
        self._totals = array("i", [0, 0])  # the client's integers before each of those
        self._damage: list[tuple[int, int]] = []  # ascending, and at most one range on a page

    def copy(self) -> Baseline:
        other = Baseline()
        other._starts, other._totals = self._starts[:], self._totals[:]
        other._damage = self._damage[:]
        return other

    def fill(self, reader: PieceReader) -> Iterator[array[int]]:
        """All the pieces, page by page."""
        self._starts[1] = reader.store.starts[-1]
        return self._divide(0, reader)

    def note(self, change: Change) -> None:
        if len(self._damage) >= _MOST_DAMAGED_PAGES:
            self._add_damage(self._damage[0][0], self._damage[-1][1], 0)
        self._add_damage(change.start, change.old_end, change.end - change.old_end)

    def catch_up(self, reader: PieceReader) -> list[Edit]:
        """The edits, ascending, that bring the client's array up to date."""
        edits: list[Edit] = []
        gained = 0
        while self._damage:
            start, deleted, data = self._repair(*self._damage.pop(0), reader)
            start, gained = start - gained, gained + len(data) - deleted
            if edits and edits[-1].start + edits[-1].deleted == start:
                last = edits.pop()
                start, deleted, data = last.start, last.deleted + deleted, last.data + data
            if deleted or data:
                edits.append(Edit(start, deleted, data))
        return edits

    def _add_damage(self, start: int, end: int, growth: int) -> None:
        """Join the pages that a range touches, and add it to the damage on them."""
        starts, pages = self._starts, len(self._starts) - 1
        low, high = bisect_left(starts, start, 1, pages), bisect_right(starts, end, 1, pages)
        del starts[low:high], self._totals[low:high]
        before, after = [], []
        for left, right in self._damage:
            if self._page_at(left) < low - 1:
                before.append((left, right))
            elif self._page_at(left) >= low:
                after.append((left + growth, right + growth))
            else:
                start, end = min(start, left), max(end, right)
        self._damage = [*before, (start, end + growth), *after]
        shift(starts, low, 1, growth)

    def _repair(self, start: int, end: int, reader: PieceReader) -> Edit:
        starts, totals, page = self._starts, self._totals, self._page_at(start)
        reader.rewind()
        head = reader.read(starts[page], start)
        if not head and totals[page]:  # the first new piece is relative to one on an earlier page
            earlier = bisect_left(totals, totals[page]) - 1
            reader.read(starts[earlier], starts[earlier + 1])
        body, tail = reader.read(start, end), reader.read(end, starts[page + 1])
        if tail:  # the next piece is relative to the last new one
            body, tail = body + tail[:PIECE], tail[PIECE:]
        else:
            self._damage_first_piece_after(page)
        deleted = totals[page + 1] - totals[page] - len(head) - len(tail)
        edit = Edit(totals[page] + len(head), deleted, body)
        shift(totals, page + 1, 1, len(body) - deleted)
        if starts[page + 1] - starts[page] > 6 * PAGE_LENGTH:
            reader.rewind()
            for _ in self._divide(page, reader):
                pass
        return edit

    def _damage_first_piece_after(self, page: int) -> None:
        following = bisect_right(self._totals, self._totals[page + 1]) - 1
        if self._damage and (damaged := self._page_at(self._damage[0][0])) <= following:
            self._damage[0] = (self._starts[damaged], self._damage[0][1])
        elif following < len(self._starts) - 1:
            self._damage.insert(0, (self._starts[following], self._starts[following]))

    def _divide(self, page: int, reader: PieceReader) -> Iterator[array[int]]:
        """Cut a page where the store's segments start, and give the pieces of each part."""
        start, end, segments = self._starts[page], self._starts[page + 1], reader.store.starts
        low = bisect_left(segments, start + PAGE_LENGTH)
        cuts = array("i", [start, *segments[low : bisect_left(segments, end - PAGE_LENGTH)], end])
        totals = array("i", [self._totals[page]])
        for left, right in pairwise(cuts):
            data = reader.read(left, right)
            totals.append(totals[-1] + len(data))
            yield data
        self._starts[page : page + 2], self._totals[page : page + 2] = cuts, totals

    def _page_at(self, offset: int) -> int:
        return bisect_right(self._starts, offset, 1, len(self._starts) - 1) - 1
