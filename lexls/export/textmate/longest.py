"""Writes a DFA as a backtracking regular expression that finds the same longest match.

From each state: go round its cycles as often as possible, then leave it for good, and accept there
only as the last resort. A DFA has one run on a text, so the first match in that order is the
longest. The size is exponential in the largest knot of cycles at worst, and is bounded.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate, groupby

from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.dfa import Dfa
from lexls.export.textmate.classes import NEVER, character_class

_LONGEST_PATTERN = 30_000
_LONGEST_PATH = 150
_DEEPEST_GROUP = 30  # VS Code's build of Oniguruma overflows its stack at about 45
_MOST_STATES = 5_000

_Items = tuple[str, ...]  # a pattern as a sequence, so that shared tails can be seen
# For a state: the pattern that must hold for a path to end there, and whether paths go past it.
_Ending = Callable[[int], tuple[_Items | None, bool]]


class Writer:
    """The DFA's labels are True where a match is wanted, and False where a rival wins."""

    def __init__(self, dfa: Dfa, alphabet: Alphabet, budget: Budget) -> None:
        if len(dfa) > _MOST_STATES:
            raise TooComplexError("too many automaton states")
        self._dfa, self._budget = dfa, budget
        self._class = cache(lambda mask: character_class(alphabet.characters(mask)))
        self._ahead = cache(self._reachable)
        self._depth = 0
        self._to_rival = self._paths(
            lambda state: ((), False) if dfa.labels[state] is False else (None, True)
        )

    def longest(self) -> str:
        """The longest match, which fails if that is a rival's."""
        labels = self._dfa.labels

        def ending(state: int) -> tuple[_Items | None, bool]:
            if not labels[state]:
                return None, any(labels[other] for other in self._ahead(state))
            return tuple(filter(None, [self.guard(state)])), True

        def may_retreat(state: int) -> bool:
            """Whether the last match may lie part of the way round one of its cycles."""
            knot = (other for other in self._ahead(state) if state in self._ahead(other))
            return labels[state] is None and any(labels[other] for other in knot)

        return _finished(self._paths(ending, may_retreat)(0))

    def longest_first(self, endings: Sequence[str | None]) -> str:
        """Offers, from the longest, each text that leads to a state whose ending then matches."""

        def ending(state: int) -> tuple[_Items | None, bool]:
            goes_on = any(endings[other] is not None for other in self._ahead(state))
            return None if endings[state] is None else tuple(
                filter(None, [endings[state]])
            ), goes_on

        return _finished(self._paths(ending, lambda state: True)(0))

    def guard(self, state: int) -> str:
        """Holds where no rival wins after `state`."""
        longer = self._to_rival(state)
        return "" if longer is None else f"(?!{_finished(longer)})"

    def guard_past(self, state: int) -> str:
        """The same, for a state that is itself a rival's."""
        by_rest: dict[_Items, int] = {}
        for target, mask in self._dfa.edges[state].items():
            if (rest := self._to_rival(target)) is not None:
                by_rest[rest] = by_rest.get(rest, 0) | mask
        options = _factored([(self._class(mask), *rest) for rest, mask in by_rest.items()])
        return f"(?!{'|'.join(map(_finished, options))})" if options else ""

    def _paths(
        self, ending: _Ending, may_retreat: Callable[[int], bool] = lambda state: False
    ) -> Callable[[int], _Items | None]:
        ending = cache(ending)

        @cache
        def onward(state: int, goal: int | None, passed: frozenset[int]) -> _Items | None:
            """The paths to `goal`, or else to any ending, that keep out of `passed`."""
            end, goes_on = ending(state)
            if not goes_on:
                return end if goal is None else None
            cycles = steps(state, state, passed)
            options = steps(state, goal, passed)
            last_resort = [end] if goal is None and end is not None else []
            if not (options or last_resort):
                return None
            star = "*" if cycles and goal is None and may_retreat(state) else "*+"
            loop = (_grouped(_factored(cycles)) + star,) if cycles else ()
            return self._checked(loop + _choice(_factored(options) + last_resort))

        def steps(state: int, goal: int | None, passed: frozenset[int]) -> list[_Items]:
            by_rest: dict[_Items, int] = {}
            for target, mask in self._dfa.edges[state].items():
                self._budget.spend(50)
                ahead = self._ahead(target)
                if target == goal:
                    rest: _Items | None = ()
                elif target == state or target in passed or not (goal is None or goal in ahead):
                    continue
                else:
                    rest = descend(target, goal, (passed | {state}) & ahead)
                if rest is not None:
                    by_rest[rest] = by_rest.get(rest, 0) | mask
            return [(self._class(mask), *rest) for rest, mask in by_rest.items()]

        def descend(state: int, goal: int | None, passed: frozenset[int]) -> _Items | None:
            self._depth += 1
            if self._depth > _LONGEST_PATH:
                raise TooComplexError("a pattern is too long")
            found = onward(state, goal, passed)
            self._depth -= 1
            return found

        return lambda start: onward(start, None, frozenset())

    def _checked(self, items: _Items) -> _Items:
        self._budget.spend(size := sum(map(len, items)))
        if size > _LONGEST_PATTERN:
            raise TooComplexError("a pattern is too long")
        return items

    def _reachable(self, start: int) -> frozenset[int]:
        found, pending = {start}, [start]
        while pending:
            new = self._dfa.edges[pending.pop()].keys() - found
            found |= new
            pending += new
        self._budget.spend(len(found))
        return frozenset(found)


def _finished(items: _Items | None) -> str:
    return NEVER if items is None else shallow(_joined(items))


def shallow(pattern: str) -> str:
    marks = re.sub(r"\\.|\[(?:\\.|[^]\\])*\]|[^()]", "", pattern)
    if max(accumulate(1 if mark == "(" else -1 for mark in marks), default=0) > _DEEPEST_GROUP:
        raise TooComplexError("a pattern nests too deep")
    return pattern


def _factored(options: list[_Items]) -> list[_Items]:
    """`aT|bT` as `(a|b)T`. No two options start alike, so their order is free."""
    by_tail: dict[_Items, list[_Items]] = {}
    for option in options:
        by_tail.setdefault(option[-1:], []).append(option)
    factored = []
    for group in by_tail.values():
        shared = 0
        while len(group) > 1 and len({option[-shared - 1 :] for option in group}) == 1:
            shared += 1
        heads = [option[: len(option) - shared] for option in group]
        tail = group[0][len(group[0]) - shared :]
        factored.append(_choice(_factored(heads) if shared else heads) + tail)
    return factored


def _choice(options: list[_Items]) -> _Items:
    if len(options) == 1:
        return options[0]
    return (_grouped([option for option in options if option]) + "?" * (() in options),)


def _grouped(options: list[_Items]) -> str:
    """Something that a quantifier can follow."""
    if len(options) == len(options[0]) == 1 and _is_atom(options[0][0]):
        return options[0][0]
    return f"(?:{'|'.join(map(_joined, options))})"


def _is_atom(item: str) -> bool:
    is_quantified = item.endswith(("*", "+", "?")) and item not in (r"\*", r"\+", r"\?")
    return not is_quantified and not item.startswith(("(?!", "(?="))


def _joined(items: _Items) -> str:
    parts: list[str] = []
    for item, run in groupby(items):
        count, last = len(list(run)), parts[-1] if parts else ""
        if last and _is_atom(last) and item in (last + "*", last + "*+") and count == 1:
            parts[-1] += "+" + item[len(last) + 1 :]
        elif count > 2 and len(item) > 2 and _is_atom(item):
            parts += [f"{item}{{{count}}}", ""]
        else:
            parts += [item] * count
    return "".join(parts)
