"""Where embedded regions end: for an inner grammar, the text stops at the outer one's next match.

A token in a region is right only while the outer rules keep failing where it looked. So its reach
takes in whatever those attempts read.
"""

from __future__ import annotations

from bisect import bisect_left

from lexls.machine.python.match import Matcher, StarvedError
from lexls.machine.python.text import Text

_ATTEMPTS_AHEAD = 64  # past a token's end; with more, it is given the reach of them all


class Region:
    def __init__(self, matcher: Matcher, text: Text, outer: int, position: int) -> None:
        """Moves the text's limit to the first match, from `position` on, in the state `outer`."""
        self._outer_limit = text.limit, text.is_final
        self._starts: list[int] = []  # of the attempts that read more than one character
        self._reaches: list[int] = []
        try:
            while position < text.limit:
                found = matcher.longest(outer, position)
                if matcher.reach > position + 1:
                    self._starts.append(position)
                    self._reaches.append(matcher.reach)
                if found:
                    text.is_final = True
                    break
                position += 1
        except StarvedError:
            text.is_final = False
        text.limit = position
        self._furthest = max(self._reaches, default=0)

    def leave(self, text: Text) -> None:
        text.limit, text.is_final = self._outer_limit

    def next_attempt(self, position: int) -> int:
        """A token that reads nothing from here on has no more reach than its own."""
        index = bisect_left(self._starts, position)
        return self._starts[index] if index < len(self._starts) else self._outer_limit[0]

    def extend(self, start: int, end: int, reach: int) -> int:
        """The true reach of a token."""
        first, past_end, last = (bisect_left(self._starts, at) for at in (start, end, reach))
        if last - past_end > _ATTEMPTS_AHEAD:
            return max(reach, self._furthest)
        return max([reach, *self._reaches[first:last]])
