"""For each rule, a shortest text that it matches and one that it can win."""

from collections import defaultdict
from collections.abc import Iterable

from lexls.workbench.lint.contest import Arrival, Contest, text_of


class Standings:
    def __init__(self, contest: Contest, states: Iterable[str]) -> None:
        self._contest = contest
        self.matches: dict[int, Arrival] = {}
        self.wins: dict[int, Arrival] = {}
        self.wins_before_end: dict[int, Arrival] = {}
        self.beaten_by: dict[int, set[int]] = defaultdict(set)  # on a text of the same length

        # Line starts come first, and have every rule, so a first match is always at one.
        names = list(states)
        self._origins: dict[int, str] = {}
        for starts in (contest.line_starts, contest.other_starts):
            for name in names:
                self._origins.setdefault(starts[name], name)
        self._entries: dict[int, Arrival | None] = dict.fromkeys(self._origins)
        self._seen: set[tuple[int, bool]] = set()
        pending = list(self._entries)
        for state in pending:  # grows, breadth first
            for arrival in contest.arrivals_from(state):
                self._record(arrival)
                if arrival.character and arrival.target not in self._entries:
                    self._entries[arrival.target] = arrival
                    pending.append(arrival.target)

    def path(self, arrival: Arrival) -> tuple[str, str]:
        """The scanner state that `arrival` is reached from, and the text on the way."""
        characters = [arrival.character]
        while earlier := self._entries[arrival.source]:
            arrival = earlier
            characters.append(arrival.character)
        return self._origins[arrival.source], "".join(reversed(characters))

    def winning_text(self, arrival: Arrival) -> tuple[str, str]:
        """`path`, and then whatever keeps a longer match from winning."""
        state, text = self.path(arrival)
        if arrival.character:
            text += text_of(self._contest.ways_to_stop, arrival.target)
        return state, text

    def _record(self, arrival: Arrival) -> None:
        at_end = not arrival.character
        if (arrival.target, at_end) in self._seen:
            return
        self._seen.add((arrival.target, at_end))
        field = self._contest.fields[arrival.target]
        for rule in field.matching:
            self.matches.setdefault(rule, arrival)
        for rule in field.matching[len(field.contenders) :]:
            self.beaten_by[rule].add(field.contenders[-1])
        if at_end or arrival.target in self._contest.ways_to_stop:
            for rule in field.contenders:
                self.wins.setdefault(rule, arrival)
                if not at_end:
                    self.wins_before_end.setdefault(rule, arrival)
