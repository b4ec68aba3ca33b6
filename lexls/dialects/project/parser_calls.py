"""Finds the tokens after which a parser calls a function of its lexer.

A call follows a token for certain if the token before tells it apart from each other use of that
token in the grammar. The tokens that can come before a use are worked out as FOLLOW sets are.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from lexls import effort
from lexls.dialects.project.parser_file import ParserFile, Production

_CONDITIONAL = re.compile(r"\b(?:if|switch|while|for)\b|\?")
_MOST_ROUNDS = 50
_START = ""  # stands before the first token

Place = tuple[int, int]  # a production, and how many of its symbols have been read


class Cue(NamedTuple):
    """The parser makes `call` on reading `token`."""

    call: str  # as code
    token: str
    after: frozenset[str] | None  # the tokens before that make it certain; None for any
    is_whole: bool  # whether those are all the times that it does


def cues_in(parser: ParserFile, functions: Collection[str]) -> list[Cue]:
    names = "|".join(sorted(map(re.escape, functions)))
    call = re.compile(rf"\b(?:(?:{names})\s*+\((?:[^()]|\([^()]*+\))*+\)|BEGIN[ \t]++\w++)")
    if not call.search(parser.rules):
        return []
    grammar = _Grammar(parser.productions())
    sure: dict[str, set[Place]] = defaultdict(set)
    unsure: dict[str, set[Place]] = defaultdict(set)
    for number, production in enumerate(grammar.productions):
        for position, action in production.actions.items():
            if found := list(call.finditer(action)):
                calls = "".join(re.sub(r"[$@]", "_", each[0]) + ";" for each in found)
                is_sure = not _CONDITIONAL.search(action, 0, found[-1].start())
                for place, is_alone in grammar.tokens_before((number, position)):
                    (sure if is_sure and is_alone else unsure)[calls].add(place)
    return [cue for calls in {**sure, **unsure} for cue in _cues(grammar, calls, sure, unsure)]


def _cues(
    grammar: "_Grammar", call: str, sure: dict[str, set[Place]], unsure: dict[str, set[Place]]
) -> Iterator[Cue]:
    for token in sorted({grammar.symbol(place) for place in sure[call] | unsure[call]}):
        uses = set(grammar.uses[token])
        if uses <= sure[call]:
            yield Cue(call, token, None, True)
            continue
        with_call, others = (
            set().union(*map(grammar.preceding, places))
            for places in (uses & sure[call], uses - sure[call])
        )
        is_whole = not (with_call & others or uses & unsure[call])
        yield Cue(call, token, frozenset(with_call - others - {_START}), is_whole)


class _Grammar:
    def __init__(self, productions: list[Production]) -> None:
        self.productions = productions
        self.uses: dict[str, list[Place]] = defaultdict(list)  # the place just past each
        self._rules: dict[str, list[int]] = {}
        for number, production in enumerate(productions):
            self._rules.setdefault(production.name, []).append(number)
            for position, symbol in enumerate(production.symbols):
                self.uses[symbol].append((number, position + 1))
        self._nullable: set[str] = set()
        for _ in range(_MOST_ROUNDS):
            empty = {p.name for p in productions if self._nullable.issuperset(p.symbols)}
            if empty == self._nullable:
                break
            self._nullable = empty
        self._preceding: dict[Place, set[str]] = {}

    def symbol(self, place: Place) -> str:
        return self.productions[place[0]].symbols[place[1] - 1]

    def preceding(self, use: Place) -> set[str]:
        """The tokens that can come just before one use of a token."""
        if use not in self._preceding:
            places = (place for place, _ in self.tokens_before((use[0], use[1] - 1)))
            self._preceding[use] = set(map(self.symbol, places)) or {_START}
        return self._preceding[use]

    def tokens_before(self, start: Place) -> Iterator[tuple[Place, bool]]:
        """The uses of tokens that can be the last one read, and whether each leads only here."""
        # The last field is whether the place is inside a symbol that stands before `start`.
        pending, seen = [(start, True, False)], {(start, False)}
        while pending:
            (number, position), is_alone, is_inside = pending.pop()
            name, symbols, _ = self.productions[number]
            steps: list[tuple[Place, bool, bool]] = []
            if position == 0 and not is_inside:
                is_alone &= len(self._rules[name]) == 1
                steps = [((n, after - 1), is_alone, False) for n, after in self.uses[name]]
            elif position and (symbol := symbols[position - 1]) in self._rules:
                is_only_use = is_alone and len(self.uses[symbol]) == 1
                ends = ((n, len(self.productions[n].symbols)) for n in self._rules[symbol])
                steps = [(end, is_only_use, True) for end in ends]
                if symbol in self._nullable:
                    steps.append(((number, position - 1), False, is_inside))
            elif position:
                yield (number, position), is_alone
            effort.spend(20 + 5 * len(steps))
            pending += [step for step in steps if (step[0], step[2]) not in seen]
            seen.update((place, inside) for place, _, inside in steps)
