"""Questions about the texts that a pattern matches, answered on its minimal automaton."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property, lru_cache
from random import Random

from lexls import effort
from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.charset import ANY, ASCII, END_OF_TEXT, CharSet
from lexls.automata.hopcroft import minimise
from lexls.automata.subset import determinise
from lexls.automata.thompson import thompson
from lexls.dialects.bounds import WORK_PER_LANGUAGE
from lexls.errors import Location, spec_error
from lexls.spec.expansion import Expander
from lexls.spec.model import Spec
from lexls.spec.patterns import Caseless

_VISIBLE = CharSet.from_ranges([(0x21, 0x7E)])
_BACKSLASH = CharSet.of("\\")
_LONGEST_RANDOM = 40
_PREFERRED = (CharSet.from_ranges([(97, 122)]), _VISIBLE, CharSet.of(" \n"), ASCII, ANY)


class Languages:
    """Builds each language once, and all of them within one budget."""

    def __init__(self, spec: Spec) -> None:
        self.budget = Budget()
        self._spec = spec
        self._known: dict[rx.Regex, Language] = {}
        self._expanded: dict[rx.Regex, rx.Regex] = {}

    def expand(self, pattern: rx.Regex) -> rx.Regex:
        """The plain form of a pattern that minds letter case, whatever the spec does."""
        if pattern not in self._expanded:
            anywhere = next(iter(self._spec.states.values())).location
            cased = Caseless(pattern, enabled=False)
            self._expanded[pattern] = Expander().expand(cased, self._spec, anywhere)
        return self._expanded[pattern]

    def of(self, pattern: rx.Regex) -> Language:
        """`pattern` must be expanded. Raises TooComplexError."""
        if (language := self._known.get(pattern)) is None:
            language = self._known[pattern] = Language(pattern, self)
        return language


class Language:
    def __init__(self, pattern: rx.Regex, family: Languages) -> None:
        self.pattern = pattern
        self._family = family
        alphabet = Alphabet([pattern])
        family.budget.spend(WORK_PER_LANGUAGE + 3 * len(alphabet.starts))
        nfa = thompson([pattern], alphabet, family.budget)
        dfa = minimise(determinise(nfa, budget=family.budget))
        sets = {mask: alphabet.characters(mask) for edges in dfa.edges for mask in edges.values()}
        self._edges = [[(sets[mask], to) for to, mask in edges.items()] for edges in dfa.edges]
        self._accepting = [label is not None for label in dfa.labels]
        self._start = dfa.starts[0]
        self._samples: dict[tuple[object, ...], list[str]] = {}  # for `random_text`

    def __bool__(self) -> bool:
        return any(self._accepting)

    def __and__(self, other: rx.Regex) -> Language:
        return self._family.of(rx.Intersection((self.pattern, self._family.expand(other))))

    def __sub__(self, other: rx.Regex) -> Language:
        return self & rx.Complement(other)

    def of_word(self, word: str) -> Language:
        return self._family.of(rx.literal(word))

    def __contains__(self, text: str) -> bool:
        return self.longest_prefix(text) == len(text)

    def longest_prefix(self, text: str) -> int:
        """The length of the longest start of `text` that is in the language, or -1."""
        state: int | None = self._start
        longest = -1
        for length, code_point in enumerate([*map(ord, text), -1]):
            if state is None:
                break
            longest = length if self._accepting[state] else longest
            state = next((to for members, to in self._edges[state] if code_point in members), None)
        return longest

    @cached_property
    def first_characters(self) -> CharSet:
        return _union(members for members, _ in self._edges[self._start])

    @cached_property
    def last_characters(self) -> CharSet:
        return _union(m for edges in self._edges for m, to in edges if self._accepting[to])

    @cached_property
    def single_characters(self) -> CharSet:
        return _union(members for members, to in self._edges[self._start] if self._accepting[to])

    @cached_property
    def characters(self) -> CharSet:
        return _union(iter(self._choices))

    @cached_property
    def _choices(self) -> set[CharSet]:
        return {_union(members for members, _ in edges) for edges in self._edges}

    @cached_property
    def _unescaped_choices(self) -> set[CharSet]:
        plain = {to for edges in self._edges for members, to in edges if members != _BACKSLASH}
        return {_union(m for m, _ in self._edges[state]) for state in {self._start, *plain}}

    def leaves_open(self, characters: CharSet, unescaped: bool = False) -> bool:
        """Whether there is a point in a text at which any of `characters` may come.

        If `unescaped`, the point just after a backslash does not count.
        """
        codes = [ord(character) for character in each_of(characters)]
        choices = self._unescaped_choices if unescaped else self._choices
        return any(all(code in choice for code in codes) for choice in choices)

    @cached_property
    def length(self) -> int | None:
        """The length of every text, if they all have the same."""
        depths = {self._start: 0}
        for state in (order := [self._start]):
            for _, target in self._edges[state]:
                if target not in depths:
                    order.append(target)
                if depths.setdefault(target, depths[state] + 1) != depths[state] + 1:
                    return None
        lengths = {depth for state, depth in depths.items() if self._accepting[state]}
        return lengths.pop() if len(lengths) == 1 else None

    @cached_property
    def example(self) -> str:
        """A shortest text that is not empty, in plain characters where there is a choice."""
        texts = {self._start: ""}
        for state in (order := [self._start]):
            for members, target in sorted(self._edges[state], key=lambda edge: _plainest(edge[0])):
                text = texts[state] + _plainest(members)[1]
                if self._accepting[target]:
                    return text
                if target not in texts:
                    texts[target] = text[:200]
                    order.append(target)
        return ""

    def random_texts(
        self, random: Random, classes: list[CharSet], marks: list[str]
    ) -> Iterator[str]:
        """Short texts without end, of `marks` and of one character from each class, or ""."""

        @cache
        def steps(state: int) -> tuple[list[str], list[str]]:
            effort.spend(200 * len(classes) * len(self._edges[state]))
            shared = (members & each for members, _ in self._edges[state] for each in classes)
            fitting = [mark for mark in marks if self._after(state, mark) is not None]
            return [_plainest(members)[1] for members in shared if members], fitting

        while True:
            text, state, wanted = "", self._start, random.randint(1, 7)
            while len(text) < wanted or not self._accepting[state]:
                plain, fitting = steps(state)
                if not plain or len(text) > _LONGEST_RANDOM:
                    break
                step = random.choice(fitting if fitting and random.random() < 0.25 else plain)
                text, state = text + step, self._after(state, step) or 0
            yield text if self._accepting[state] else ""

    def _after(self, state: int, text: str) -> int | None:
        for code in map(ord, text):
            if not (targets := [to for members, to in self._edges[state] if code in members]):
                return None
            state = targets[0]
        return state

    def words(self, most: int) -> list[str] | None:
        """Every text, unless there are more than `most`."""
        found = []
        level = [("", self._start)]
        for _ in range(len(self._edges)):
            found += [text for text, state in level if self._accepting[state]]
            steps = [(text, *edge) for text, state in level for edge in self._edges[state]]
            if len(found) + sum(len(members) for _, members, _ in steps) > most:
                return None
            level = [(text + c, to) for text, members, to in steps for c in each_of(members)]
        return None if level else found


@contextmanager
def too_complex_at(location: Location) -> Iterator[None]:
    effort.blame(location)
    try:
        yield
    except TooComplexError as error:
        raise spec_error(location, f"this rule needs {error}") from None


def each_of(characters: CharSet) -> Iterator[str]:
    """The end of the text is spelt with no character."""
    codes = (code for first, last in characters.ranges() for code in range(first, last + 1))
    return ("" if code == END_OF_TEXT else chr(code) for code in codes)


def _union(sets: Iterator[CharSet]) -> CharSet:
    return CharSet.from_ranges(span for members in set(sets) for span in members.ranges())


@lru_cache(maxsize=1024)
def _plainest(members: CharSet) -> tuple[int, str]:
    for rank, preferred in enumerate(_PREFERRED):
        if shared := members & preferred:
            return rank, chr(shared.bounds[0])
    return len(_PREFERRED), ""
