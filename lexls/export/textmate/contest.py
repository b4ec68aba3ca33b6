"""Which of a state's cases wins on each text: the longest match, then the earliest."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from lexls.automata.alphabet import symbols_in
from lexls.automata.charset import ANY
from lexls.automata.languages import Language, Languages
from lexls.export.textmate.model import Case

NOBODY = -1
Meeting = tuple[int, int, bool]  # a winner in each, and whether their matches are equally long
_Entrant = tuple[Language, str, bool]  # with its anchor, and whether it is an echo


class _Race:
    """Between those that can match in one kind of place. A set of them is a mask."""

    def __init__(self, entrants: dict[int, Language], languages: Languages) -> None:
        numbers = list(entrants)
        self.dfa, accepted = languages.product(tuple(entrants.values()))
        self.accepted = [tuple(numbers[index] for index in each) for each in accepted]
        self.winners = [each[0] if each else NOBODY for each in self.accepted]
        sources: list[list[int]] = [[] for _ in accepted]
        for source, edges in enumerate(self.dfa.edges):
            for target in edges:
                sources[target].append(source)

        every = languages.alphabet.mask(ANY)
        stalling = [s for s, edges in enumerate(self.dfa.edges) if ~sum(edges.values()) & every]
        self.stalls = set(stalling)  # the states after which some text has no further match
        for state in stalling:  # grows
            new = set() if accepted[state] else set(sources[state]) - self.stalls
            self.stalls |= new
            stalling += new
        self.later = [0] * len(accepted)  # those that can win with a match that ends later
        pending = list(range(len(accepted)))
        while pending:
            found = self.possible(state := pending.pop())
            for source in sources[state]:
                if found & ~self.later[source]:
                    self.later[source] |= found
                    pending.append(source)

    def may_fail(self, state: int) -> bool:
        """Whether some text has no match that ends here or later."""
        return state in self.stalls and self.winners[state] == NOBODY

    def possible(self, state: int) -> int:
        """Those that can win here or later."""
        wins = state in self.stalls and self.winners[state] != NOBODY
        return self.later[state] | (1 << self.winners[state] if wins else 0)


class Contest:
    """It is run both with and without the echoes, since only TextMate will know the delimiter."""

    def __init__(self, entrants: Sequence[_Entrant], languages: Languages) -> None:
        races = cache(lambda ns: _Race({n: entrants[n][0] for n in ns}, languages))
        self.races = [  # within a line, and at the start of one
            [races(tuple(_entering(entrants, barred, echoes))) for echoes in (False, True)]
            for barred in ("^", "(?!^)")
        ]
        self.rivals = [0] * len(entrants)  # for each, those that can win where it matches too
        winners = 0
        for race in self.each_race():
            winners |= race.possible(0)
            for state, accepted in enumerate(race.accepted):
                for number in accepted:
                    self.rivals[number] |= race.possible(state) & ~(1 << number)
        self.winners = list(symbols_in(winners))

    def each_race(self) -> list[_Race]:
        return list(dict.fromkeys(race for races in self.races for race in races))

    def ties(self) -> set[tuple[int, ...]]:
        """Each set of cases that match one text."""
        return {each for race in self.each_race() for each in race.accepted if each}


class Contests:
    def __init__(self, languages: Languages) -> None:
        self._languages = languages
        self._contests = cache(lambda entrants: Contest(entrants, languages))
        self.meetings = cache(self._meetings)

    def of(self, cases: Sequence[Case]) -> Contest:
        return self._contests(tuple((c.language, c.anchor, bool(c.echo)) for c in cases))

    def _meetings(self, one: Contest, other: Contest) -> dict[int, dict[int, bool]]:
        """For each winner, the other's on the same texts, and whether they are always as long."""
        places = zip(one.races, other.races, strict=True)
        pairs = dict.fromkeys((a, b) for ones, others in places for a in ones for b in others)
        found: dict[int, dict[int, bool]] = defaultdict(dict)
        for a, b, is_level in (each for pair in pairs for each in self._races_meet(*pair)):
            found[a][b] = found[a].get(b, True) and is_level
        return found

    def _races_meet(self, one: _Race, other: _Race) -> set[Meeting]:
        if one is other:
            return {(number, number, True) for number in symbols_in(one.possible(0))}
        found: set[Meeting] = set()
        every = self._languages.alphabet.mask(ANY)
        pending = [(0, 0, (NOBODY, NOBODY, False))]
        seen = set(pending)
        while pending:
            here, there, best = pending.pop()
            mine, theirs = one.dfa.edges[here], other.dfa.edges[there]
            self._languages.budget.spend(10 + len(mine) * len(theirs) // 2)
            my_symbols, their_symbols = sum(mine.values()), sum(theirs.values())
            if every & ~(my_symbols | their_symbols):
                found.add(best)
            for alone in (t for t, mask in mine.items() if mask & ~their_symbols):
                found.update((n, best[1], False) for n in symbols_in(one.possible(alone)))
                found.update([best] * one.may_fail(alone))
            for alone in (t for t, mask in theirs.items() if mask & ~my_symbols):
                found.update((best[0], n, False) for n in symbols_in(other.possible(alone)))
                found.update([best] * other.may_fail(alone))
            for x, y in [(x, y) for x, m in mine.items() for y, n in theirs.items() if m & n]:
                onward = (x, y, _later(best, one.winners[x], other.winners[y]))
                if onward not in seen:
                    seen.add(onward)
                    pending.append(onward)
        return found


def _later(best: Meeting, one: int, other: int) -> Meeting:
    if one == other == NOBODY:
        return best
    return (
        best[0] if one == NOBODY else one,
        best[1] if other == NOBODY else other,
        NOBODY not in (one, other),
    )


def _entering(entrants: Sequence[_Entrant], barred: str, echoes: bool) -> Iterator[int]:
    for number, (_, anchor, is_echo) in enumerate(entrants):
        if anchor != barred and (echoes or not is_echo):
            yield number
