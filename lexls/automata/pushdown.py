"""Makes a pattern with ordered paths deterministic: a DFA, or with recursion several and a stack.

Recursion is followed exactly to a given depth. A text that goes deeper *descends*: its preferred
thread is taken to be the right one, the others are dropped, and that thread's stack is cut in two.
One automaton reads on to the end of the inner call, and another resumes after it. That is exact
unless a dropped thread would have won, as when the inner call never ends.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from lexls.automata.budget import TooComplexError
from lexls.automata.dfa import Dfa
from lexls.automata.hopcroft import minimise
from lexls.automata.ordered import ACCEPTING, Paths, Thread, Threads
from lexls.automata.product import explore

_MOST_LEVELS = 60


class Descent(NamedTuple):
    """A label. Both are indices of levels."""

    inner: int
    resume: int


class Bounds(NamedTuple):
    depth: int  # how many recursive calls by one pattern may be open within a level
    states: int  # in all the levels, before they are minimised
    width: int | None = None  # how many threads may be at a fork; with one, the result is inexact


class Level(NamedTuple):
    dfa: Dfa  # minimal; a label is True where the level ends, a `Descent`, or None
    is_outermost: bool  # its end is that of the whole match


_Key = Threads | Descent


def levels(paths: Paths, name: str, bounds: Bounds) -> list[Level]:
    """A match starts in the first. Raises TooComplexError."""
    return _Builder(paths, bounds).build(name)


class _Builder:
    def __init__(self, paths: Paths, bounds: Bounds) -> None:
        self._paths, self._bounds = paths, bounds
        self._starts: list[tuple[Threads, bool]] = []
        self._explored = 0
        self._closure_of = cache(lambda thread: paths.closure([thread]))

    def build(self, name: str) -> list[Level]:
        self._starts.append((self._paths.start(name), True))
        found, budget = [], self._paths.budget
        for threads, is_outermost in self._starts:  # grows
            start: _Key = threads
            dfa, _ = explore(start, partial(self._moves, is_outermost), _label, budget)
            budget.spend(20 * len(dfa) + 10 * sum(map(len, dfa.edges)))
            found.append(Level(minimise(dfa), is_outermost))
        return found

    def _moves(self, is_outermost: bool, key: _Key) -> Iterator[tuple[int, _Key]]:
        self._explored += 1
        if self._explored > self._bounds.states:
            raise TooComplexError(f"more than {self._bounds.states:,} states for its paths")
        for mask, seeds in () if isinstance(key, Descent) else self._paths.moves(key):
            threads = self._paths.closure(self._narrowed(seeds))
            within = tuple(thread for thread in threads if not self._is_too_deep(thread.stack))
            descent = (
                self._descent(self._preferred(seeds), is_outermost) if within != threads else None
            )
            yield mask, descent or within

    def _narrowed(self, seeds: Threads) -> Threads:
        """A thread with only one way on is in the middle of a word, and will soon be settled."""
        if self._bounds.width is None:
            return seeds
        seeds = tuple(dict.fromkeys(seeds))
        at_forks = [seed for seed in seeds if len(self._closure_of(seed)) > 1]
        return tuple(seed for seed in seeds if seed not in at_forks[self._bounds.width :])

    def _preferred(self, seeds: Threads) -> Thread:
        """The first, or a greedy one at the same place but deeper, which will match more."""
        first = seeds[0]
        places = {thread.state for thread in self._closure_of(first)}
        twins = (s for s in seeds if {thread.state for thread in self._closure_of(s)} == places)
        return first if first.is_lazy else max(twins, key=lambda seed: len(seed.stack))

    def _descent(self, preferred: Thread, is_outermost: bool) -> Descent | None:
        closure = self._paths.closure
        threads = self._closure_of(preferred)
        deep = next((thread for thread in threads if self._is_too_deep(thread.stack)), None)
        if deep is None:
            return None
        outer = self._outer_part(deep.stack)
        inside = [thread for thread in (preferred, *threads) if thread.stack[: len(outer)] == outer]
        inner = closure(thread._replace(stack=thread.stack[len(outer) :]) for thread in inside)
        resumed = closure([Thread(outer[-1], outer[:-1], deep.is_lazy)])
        return Descent(self._level(inner, False), self._level(resumed, is_outermost))

    def _is_too_deep(self, stack: tuple[int, ...]) -> bool:
        if len(stack) <= self._bounds.depth:
            return False
        counts = Counter(filter(None, self._paths.recursions(stack)))
        return any(count > self._bounds.depth for count in counts.values())

    def _outer_part(self, stack: tuple[int, ...]) -> tuple[int, ...]:
        """The least that leaves no pattern open twice in the rest."""
        callers = self._paths.recursions(stack)
        cut = len(callers)
        while not callers[cut - 1] or callers[cut - 1] not in callers[cut:]:
            cut -= 1
        return stack[:cut]

    def _level(self, threads: Threads, is_outermost: bool) -> int:
        if (threads, is_outermost) not in self._starts[1:]:
            if len(self._starts) >= _MOST_LEVELS:
                raise TooComplexError(f"more than {_MOST_LEVELS} states for its recursion")
            self._starts.append((threads, is_outermost))
        return self._starts.index((threads, is_outermost), 1)


def _label(key: _Key) -> Descent | bool | None:
    return key if isinstance(key, Descent) else ACCEPTING in key or None
