"""`Cut`: a rule for where a text is divided, such as before its last line break."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, CharSet

_SOMETHING = rx.Repeat(rx.Chars(ANY), 1, None)


class Cut(NamedTuple):
    """At the first or last place with such characters on its two sides."""

    left: tuple[CharSet, ...]
    right: tuple[CharSet, ...]
    is_last: bool
    may_start: bool = False  # whether the start of the text does for those on the left

    def place_in(self, text: str) -> int | None:
        def fits(sets: tuple[CharSet, ...], start: int) -> bool:
            codes = [ord(each) for each in text[max(start, 0) : start + len(sets)]]
            return len(codes) == len(sets) and all(map(CharSet.__contains__, sets, codes))

        places = [
            place
            for place in range(len(text) + 1)
            if fits(self.right, place)
            and (fits(self.left, place - len(self.left)) or (self.may_start and not place))
        ]
        return places[-self.is_last] if places else None

    @property
    def heads(self) -> rx.Regex:
        """The texts, apart from the empty one, that can come before the cut."""
        ending = rx.concat(rx.ANYTHING, *map(rx.Chars, self.left)) if self.left else _SOMETHING
        if self.is_last:
            return ending
        earlier = [self._holding(rx.ANYTHING, rx.ANYTHING if self.right else _SOMETHING)]
        if self.may_start:
            earlier.append(self._starting)
        if self.right[1:] and self.right[0] == self.right[1]:  # one that straddles the cut
            earlier.append(rx.concat(rx.ANYTHING, *map(rx.Chars, self.left + self.right[:1])))
        return rx.Intersection((ending, rx.Complement(rx.choice(*earlier))))

    @property
    def tails(self) -> rx.Regex:
        """The texts, apart from the empty one, that can come after the cut."""
        if not self.is_last:
            return self._starting
        later = self._holding(rx.ANYTHING if self.left else _SOMETHING, rx.ANYTHING)
        return rx.Intersection((self._starting, rx.Complement(later)))

    @property
    def _starting(self) -> rx.Regex:
        return rx.concat(*map(rx.Chars, self.right), rx.ANYTHING) if self.right else _SOMETHING

    def _holding(self, before: rx.Regex, after: rx.Regex) -> rx.Regex:
        return rx.concat(before, *map(rx.Chars, self.left + self.right), after)

    def sides(self) -> Iterator[tuple[rx.Regex, rx.Regex]]:
        yield self.heads, self.tails


class MarkCut(NamedTuple):
    """Before the first of several marks of two characters, such as `/*`, `//` and `*/`."""

    marks: tuple[str, ...]

    def place_in(self, text: str) -> int | None:
        return min((text.index(mark) for mark in self.marks if mark in text), default=None)

    @property
    def heads(self) -> rx.Regex:
        return rx.Intersection((_SOMETHING, rx.Complement(rx.concat(rx.ANYTHING, self.tails))))

    @property
    def tails(self) -> rx.Regex:
        return rx.concat(rx.choice(*map(rx.literal, self.marks)), rx.ANYTHING)

    def sides(self) -> Iterator[tuple[rx.Regex, rx.Regex]]:
        """The heads and tails that go together, so that no mark straddles the cut."""
        for first in dict.fromkeys(mark[0] for mark in self.marks):
            before = CharSet.of("".join(mark[0] for mark in self.marks if mark[1] == first))
            heads = rx.Intersection((self.heads, rx.concat(rx.ANYTHING, rx.Chars(~before))))
            yield heads, MarkCut(tuple(mark for mark in self.marks if mark[0] == first)).tails


def likely_cuts(
    sides: list[tuple[str, str]], classes: list[CharSet], marks: list[str]
) -> Iterator[Cut | MarkCut]:
    """The rules that could have divided texts into these `sides`, the simplest first."""
    singles = [members for members in classes if len(members) == 1]

    def widths(characters: set[str]) -> list[CharSet]:
        """All but the single characters that were not seen, or only the classes that were."""
        seen = CharSet.of("".join(characters))
        unseen = (members for members in singles if not members & seen)
        met = (members for members in classes if members & seen)
        return [~_union(unseen), _union(met)]

    pairs = tuple(mark for mark in marks if len(mark) == 2)
    if pairs[1:] and all(tail.startswith(pairs) for _, tail in sides):
        yield MarkCut(pairs)
    for on_left, on_right in ((0, 1), (1, 0), (0, 2), (2, 0), (1, 1), (1, 2)):
        window = [{head[i:][:1] for head, _ in sides} for i in range(-on_left, 0)]
        window += [{tail[i:][:1] for _, tail in sides} for i in range(on_right)]
        for sets, is_last in product(product(*map(widths, window)), (False, True)):
            yield Cut(sets[:on_left], sets[on_left:], is_last)
            if on_left and on_right:
                yield Cut(sets[:on_left], sets[on_left:], is_last, may_start=True)


def divisions(pattern: rx.Regex) -> Iterator[tuple[rx.Regex, rx.Regex]]:
    """For each character of an expanded pattern: what comes before it, and what starts with it.

    Raises ValueError for a pattern whose parts do not simply follow one another.
    """
    match pattern:
        case rx.Chars():
            yield rx.EMPTY, pattern
        case rx.Choice(options):
            for option in options:
                yield from divisions(option)
        case rx.Concat(parts):
            for index, part in enumerate(parts):
                for head, tail in divisions(part):
                    yield _joined(*parts[:index], head), _joined(tail, *parts[index + 1 :])
        case rx.Repeat(body, 0 | 1, 1):
            yield from divisions(body)
        case rx.Repeat(body, 0 | 1, None):
            others = rx.Repeat(body, 0, None)
            for head, tail in divisions(body):
                yield _joined(others, head), _joined(tail, others)
        case rx.Repeat(body, least, most) if most != 0:
            rest = rx.Repeat(body, max(least - 1, 0), most and most - 1)
            yield from divisions(rx.Concat((body, rest)))
        case rx.Intersection() | rx.Complement():
            raise ValueError


def _joined(*parts: rx.Regex) -> rx.Regex:
    return rx.concat(*(part for part in parts if part != rx.EMPTY))


def _union(sets: Iterator[CharSet]) -> CharSet:
    return CharSet.from_ranges(span for members in sets for span in members.ranges())
