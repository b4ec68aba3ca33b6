"""Writes a DFA as a backtracking regular expression that finds the same longest match.

From each state: go round its cycles as often as possible, then leave it for good, and accept there
only as the last resort. A DFA has one run on a text, so the first match in that order is the
longest. The size is exponential in the largest knot of cycles at worst, and is bounded.
"""

import re
from collections.abc import Callable, Container, Hashable
from dataclasses import replace
from functools import cache
from itertools import accumulate, groupby

from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.charset import MAX_CODE_POINT, CharSet
from lexls.automata.dfa import Dfa
from lexls.automata.hopcroft import minimise

NEVER = "(?!)"
_LONGEST_PATTERN = 50_000
_LONGEST_PATH = 150
_DEEPEST_GROUP = 32  # VS Code's build of Oniguruma overflows its stack at about 45
_MOST_STATES = 2_000
_NAMED = {"\n": r"\n", "\t": r"\t"}

_Items = tuple[str, ...]  # a pattern as a sequence, so that shared tails can be seen
# For a state: the pattern that must hold for a path to end there, and whether paths go past it.
_Ending = Callable[[int], tuple[_Items | None, bool]]


def longest_match(
    dfa: Dfa, wanted: Container[Hashable], alphabet: Alphabet, budget: Budget
) -> str | None:
    """A pattern for the DFA's longest match that fails unless the label there is `wanted`."""
    budget.spend(20 * sum(map(len, dfa.edges)))
    verdicts: list[Hashable] = [None if label is None else label in wanted for label in dfa.labels]
    return _Writer(minimise(replace(dfa, labels=verdicts)), alphabet, budget).write()


class _Writer:
    """The DFA's labels are True where a match is wanted, and False where a rival wins."""

    def __init__(self, dfa: Dfa, alphabet: Alphabet, budget: Budget) -> None:
        if len(dfa) > _MOST_STATES:
            raise TooComplexError("too many automaton states")
        self._dfa, self._budget = dfa, budget
        self._class = cache(lambda mask: character_class(alphabet.characters(mask)))
        self._ahead = cache(self._reachable)
        self._depth = 0

    def write(self) -> str | None:
        labels = self._dfa.labels
        to_rival = self._paths(
            lambda state: ((), False) if labels[state] is False else (None, True)
        )

        def winner(state: int) -> tuple[_Items | None, bool]:
            if not labels[state]:
                return None, any(labels[other] for other in self._ahead(state))
            longer = to_rival(state)
            return () if longer is None else (f"(?!{_joined(longer)})",), True

        found = self._paths(winner)(self._dfa.starts[0])
        return None if found is None else _shallow(_joined(found))

    def _paths(self, ending: _Ending) -> Callable[[int], _Items | None]:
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
            return self._checked(_star(cycles) + _choice(_factored(options) + last_resort))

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


def either(options: list[str]) -> str:
    """One item that tries each option in turn."""
    return options[0] if len(options) == 1 else f"(?:{'|'.join(options)})" if options else NEVER


def character_class(characters: CharSet) -> str:
    if not ~characters:
        return r"[\s\S]"
    if len(characters) == 1:
        # A digit after a backslash, even an escaped one, would be taken for a back-reference.
        spelt = _character(characters.bounds[0])
        return f"[{spelt}]" if spelt.isdigit() else spelt
    is_negated = MAX_CODE_POINT in characters
    ranges = (~characters if is_negated else characters).ranges()
    items = (
        _character(first) + ("-" if last > first + 1 else "") + _character(last) * (last > first)
        for first, last in ranges
    )
    return f"[{'^' * is_negated}{''.join(items)}]"


def _character(code_point: int) -> str:
    character = chr(code_point)
    if " " <= character <= "~":
        return "\\" + character if character in r"\^$.|?*+()[]{}-&" else character
    return _NAMED.get(character) or rf"\x{{{code_point:X}}}"


def _shallow(pattern: str) -> str:
    marks = re.sub(r"\\.|[^()]", "", pattern)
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


def _star(cycles: list[_Items]) -> _Items:
    return (_grouped(_factored(cycles)) + "*",) if cycles else ()


def _grouped(options: list[_Items]) -> str:
    """Something that a quantifier can follow."""
    if len(options) == len(options[0]) == 1 and not options[0][0].endswith(("*", "?")):
        return options[0][0]
    return f"(?:{'|'.join(map(_joined, options))})"


def _joined(items: _Items) -> str:
    runs = ((item, len(list(run))) for item, run in groupby(items))
    return "".join(
        f"{item}{{{count}}}" if count > 2 and item.endswith("]") else item * count
        for item, count in runs
    )
