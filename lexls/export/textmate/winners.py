"""The plainest regex that matches just where a language has the longest match among its rivals.

In order of preference: the spec's own pattern, if it is proved to find its longest match; a list of
words; the own pattern with a guard after it; and the automaton, written out.
"""

from collections.abc import Hashable
from dataclasses import replace
from functools import cache
from itertools import product
from math import prod
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.backtracking import first_match_is_longest
from lexls.automata.budget import TooComplexError
from lexls.automata.charset import END_OF_TEXT, NEWLINE, CharSet
from lexls.automata.dfa import Dfa
from lexls.automata.hopcroft import minimise
from lexls.automata.languages import Language, Languages, Word, accepted_paths
from lexls.export.textmate import trees
from lexls.export.textmate.allowance import Allowance
from lexls.export.textmate.longest import Writer
from lexls.export.textmate.tidying import MOST_WORDS

_MOST_ENDINGS = 40  # states in which an own pattern can end, if one guard is to serve them all
_FEW_LETTERS = 12
_FEW_STATES = 8
_FEW_RIVALS = 3


class Rival(NamedTuple):
    language: Language
    is_earlier: bool  # so it wins a tie
    pattern: rx.Regex | None = None  # its own
    whole: Language | None = None  # of that pattern, if some case of its rule takes each match


class Winners:
    """Each method may raise TooComplexError."""

    def __init__(self, languages: Languages) -> None:
        self._languages, self._alphabet = languages, languages.alphabet
        self.regex, self.is_proved = cache(self._regex), cache(self._is_proved)
        self.is_intricate = cache(self._is_intricate)
        self._letters = cache(self._split_letters)

    def own(self, pattern: rx.Regex, language: Language) -> rx.Regex | None:
        """A plain wording of `pattern` whose first match is the language's longest."""
        try:
            wordings = trees.rewordings(trees.plain(pattern, self._languages))
        except TooComplexError:
            return None
        return next((each for each in wordings if self.is_proved(each, language)), None)

    def _is_intricate(self, language: Language, pattern: rx.Regex | None) -> bool:
        try:
            self.regex(language, pattern, ())
        except TooComplexError:
            return True
        return False

    def longest_first(self, language: Language, pattern: rx.Regex | None) -> str:
        """When what follows fails, it offers each shorter match in turn."""
        own = pattern and self.own(pattern, language)
        if own and self._may_be_followed(own):
            return trees.written(own)
        if _is_list(language):
            return self._words(list(language.words()))
        return self.writer(language.dfa).longest_first(
            ["" if x else None for x in language.dfa.labels]
        )

    def guard(self, tails: Language) -> str:
        """Holds where none of them follows."""
        labels: list[Hashable] = [False if label else None for label in tails.dfa.labels]
        return self.writer(replace(tails.dfa, labels=labels)).guard(0)

    def writer(self, dfa: Dfa) -> Writer:
        return Writer(dfa, self._alphabet, Allowance(self._languages.budget))

    def _may_be_followed(self, own: rx.Regex) -> bool:
        """By something that fails: it must then offer only its own matches, in linear time."""
        return not trees.is_lazy(own) and self.is_proved(
            rx.concat(own, rx.NOTHING), self._languages.of(rx.NOTHING)
        )

    def _is_proved(self, pattern: rx.Regex, language: Language) -> bool:
        budget, last = Allowance(self._languages.budget), self._alphabet.mask(NEWLINE)
        try:
            return first_match_is_longest(pattern, language.dfa, last, self._alphabet, budget)
        except TooComplexError:
            return False

    def _regex(
        self, language: Language, pattern: rx.Regex | None, rivals: tuple[Rival, ...]
    ) -> str:
        own = pattern and self.own(pattern, language)
        if not rivals and (own or _is_list(language)):
            return trees.written(own) if own else self._words(list(language.words()))
        if language.word_count == 1 and language.shortest == 1 and len(rivals) > _FEW_RIVALS:
            return self._last_resort(language, rivals)
        dfa = self._verdicts(language, rivals)
        if own and (guard := self._shared_guard(language, dfa, rivals)) is not None:
            is_fixed = rx.fixed_length(own) is not None or not guard
            return (trees.written(own) if is_fixed else f"(?>{trees.bare(own)})") + guard
        if _is_list(language):
            return self._guarded_words(dfa)
        if own and len(dfa) > _FEW_STATES and (barred := self._barred(language, pattern, rivals)):
            return barred
        return self.writer(dfa).longest()

    def _last_resort(self, language: Language, rivals: tuple[Rival, ...]) -> str:
        """A single character loses to every earlier rival that matches, and to all longer ones."""
        bars = {}
        for rival in rivals:
            texts = rival.whole or rival.language
            bars[texts if rival.is_earlier else self._languages.without(texts, language)] = (
                rival.pattern
            )
        barred = "|".join(self.regex(*each, ()) for each in bars.items() if each[0])
        return f"(?!{barred})" * bool(barred) + self.regex(language, None, ())

    def _verdicts(self, language: Language, rivals: tuple[Rival, ...]) -> Dfa:
        """Its labels are True where the language wins, and False where a rival does."""
        earlier = [rival.language for rival in rivals if rival.is_earlier]
        later = [rival.language for rival in rivals if not rival.is_earlier]
        dfa, accepted = self._languages.product((*earlier, language, *later))
        return minimise(
            replace(dfa, labels=[x[0] == len(earlier) if x else None for x in accepted])
        )

    def _barred(
        self, language: Language, pattern: rx.Regex | None, rivals: tuple[Rival, ...]
    ) -> str | None:
        """Rivals that start with words would tangle its automaton, so they are asked first."""
        worded = [rival for rival in rivals if _starts_with_words(rival.language)]
        bars = []
        for is_earlier in dict.fromkeys(rival.is_earlier for rival in worded):
            group = self._languages.either(
                *(r.language for r in worded if r.is_earlier == is_earlier)
            )
            bars.append(self.regex(group, None, (Rival(language, not is_earlier),)))
        others = tuple(rival for rival in rivals if rival not in worded)
        return f"(?!{'|'.join(bars)}){self.regex(language, pattern, others)}" if bars else None

    def _shared_guard(self, language: Language, dfa: Dfa, rivals: tuple[Rival, ...]) -> str | None:
        """One that is right after every longest own match, if there is such."""
        languages = self._languages
        endings = [state for state, label in enumerate(dfa.labels) if label]
        earlier = (rival.language for rival in rivals if rival.is_earlier)
        if len(endings) > _MOST_ENDINGS or any(languages.both(r, language) for r in earlier):
            return None
        edges = [{t: m for t, m in each.items() if not dfa.labels[t]} for each in dfa.edges]
        edges = [
            {} if label is False else each for label, each in zip(dfa.labels, edges, strict=True)
        ]
        is_rival = [label is False for label in dfa.labels]
        each_tail = (languages.where(Dfa(edges, [], [s]), is_rival.__getitem__) for s in endings)
        tails = languages.either(*dict.fromkeys(each_tail))
        for state in endings:
            ends = languages.where(
                replace(dfa, starts=[state]), lambda s: dfa.labels[s] is not None
            )
            longer = languages.without(ends, languages.of(rx.EMPTY))
            if languages.without(tails, languages.concat(longer, languages.of(rx.ANYTHING))):
                return None
        return self.guard(tails)

    def _guarded_words(self, dfa: Dfa) -> str:
        """No word matches if any longer text would, so their order is free."""
        writer = self.writer(
            replace(dfa, labels=[None if x is None else False for x in dfa.labels])
        )
        by_guard: dict[str, list[Word]] = {}
        guards: dict[int, str] = {}
        for word, state in accepted_paths(_trimmed(dfa)):
            if state not in guards:
                guards[state] = writer.guard_past(state)
            by_guard.setdefault(guards[state], []).append(word)
        return trees.either(self._words(each) + guard for guard, each in by_guard.items())

    def _words(self, words: list[Word]) -> str:
        """In the order of the alphabet, but with each word before those that it starts with."""
        options = [[self._letters(mask) for mask in word] for word in words]
        if sum(prod(map(len, word)) for word in options) > 3 * len(words) + _FEW_LETTERS:
            options = [[[self._alphabet.characters(mask)] for mask in word] for word in words]
        spelt = [list(each) for word in options for each in product(*word)]
        spelt.sort(key=lambda word: [*(each.bounds for each in word), (END_OF_TEXT,)])
        return trees.words(spelt)

    def _split_letters(self, mask: int) -> list[CharSet]:
        """The automaton joins `if` and `in` as `i[fn]`."""
        characters = self._alphabet.characters(mask)
        if len(characters) > _FEW_LETTERS:
            return [characters]
        found = [chr(c) for first, last in characters.ranges() for c in range(first, last + 1)]
        if len(found) > 1 and not all(letter.isalpha() for letter in found):
            return [characters]
        letters = dict.fromkeys(letter.lower() for letter in found)
        return [CharSet.of(c for c in found if c.lower() == letter) for letter in letters]


def _is_list(language: Language) -> bool:
    return language.word_count is not None and language.word_count <= MOST_WORDS


def _starts_with_words(language: Language) -> bool:
    """Whether each of its first two symbols is one of a few."""
    edges = language.dfa.edges
    masks = (mask for state in (0, *edges[0]) for mask in edges[state].values())
    return all(mask.bit_count() <= _FEW_LETTERS for mask in masks)


def _trimmed(dfa: Dfa) -> Dfa:
    """With only the edges that lead to a label of True."""
    useful, size = {state for state, label in enumerate(dfa.labels) if label}, 0
    while len(useful) > size:
        size = len(useful)
        useful |= {state for state, edges in enumerate(dfa.edges) if not useful.isdisjoint(edges)}
    return replace(dfa, edges=[{t: m for t, m in e.items() if t in useful} for e in dfa.edges])
