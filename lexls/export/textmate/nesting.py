"""Nests each mode's patterns into a TextMate grammar for strings and comments.

`push` opens a region and `pop` closes it. TextMate has no `begin`, so a mode that always comes
back to where it was entered from is a region too, and modes that hand over to each other are
siblings inside one region.
"""

import json
from typing import Any, NamedTuple

from lexls.automata.budget import Budget, TooComplexError
from lexls.compiler.flatten import Flat
from lexls.export.textmate.oniguruma import NEVER, either
from lexls.export.textmate.patterns import Pattern, PatternFinder

Json = dict[str, Any]
_LARGEST = 2_000_000  # characters


class Grammar(NamedTuple):
    content: Json
    left_out: list[str]  # the states that are too intricate


class _Place(NamedTuple):
    mode: int
    home: int | None  # a `begin` of this mode closes the region; None in a pushed one
    is_top: bool = False  # there is no region to close


def nested(flat: Flat, scope_name: str) -> Grammar:
    finder, patterns = PatternFinder(flat, Budget()), {}
    for number in range(len(flat.modes)):
        try:
            patterns[number] = finder.of_mode(number)
        except TooComplexError:
            continue
    content: Json = {"scopeName": scope_name, "patterns": []}
    try:
        content |= _Nester(flat, patterns).nest() if 0 in patterns else {}
    except TooComplexError:
        patterns = {}
    return Grammar(content, [m.name for n, m in enumerate(flat.modes) if n not in patterns])


class _Nester:
    def __init__(self, flat: Flat, patterns: dict[int, list[Pattern]]) -> None:
        self._flat, self._budget = flat, Budget()
        self._patterns = {  # a mode that is left out is never entered
            mode: [p if p.effect.target in patterns else _staying(p) for p in found]
            for mode, found in patterns.items()
        }
        self._keys: dict[_Place, str] = {}
        self._pending: list[_Place] = []
        self._size = 0

    def nest(self) -> Json:
        top, repository = self._include(_Place(0, None, is_top=True)), {}
        for place in self._pending:  # grows as regions refer to more places
            repository[self._keys[place]] = {"patterns": self._contents(place)}
        return {"patterns": [top], "repository": repository}

    def _include(self, place: _Place) -> Json:
        if place not in self._keys:
            self._keys[place] = f"{self._flat.modes[place.mode].name}-{len(self._keys)}"
            self._pending.append(place)
        return {"include": f"#{self._keys[place]}"}

    def _contents(self, place: _Place) -> list[Json]:
        rules = []
        for pattern in self._patterns[place.mode]:
            effect = pattern.effect
            if effect.move == "stay":
                rules.append(_token(pattern))
            elif effect.move == "push":
                rules.append(self._region(pattern, _Place(effect.target, None)))
            elif effect.move == "nest":
                ways_out = [other for other in self._patterns[place.mode] if other.effect.leaves]
                rules.append(_bounded(pattern, ways_out, [self._include(place)]))
            elif effect.move == "begin" and self._comes_back(place, effect.target):
                rules.append(self._region(pattern, _Place(effect.target, place.mode)))
        if (embedded := self._flat.modes[place.mode].embeds) in self._patterns:
            rules.append(self._include(_Place(embedded, None, is_top=True)))
        self._size += len(json.dumps(rules))
        if self._size > _LARGEST:
            raise TooComplexError("the grammar is too large")
        return rules

    def _region(self, opener: Pattern, entry: _Place) -> Json:
        group = [entry]
        for place in group:  # grows
            reached = (_Place(p.effect.target, entry.home) for p in self._handovers(place))
            group += [other for other in dict.fromkeys(reached) if other not in group]
        ways_out = [pattern for place in group for pattern in self._ways_out(place)]
        if opener.is_empty:  # TextMate gives up on a line where a region holds no text at all
            at_once = [pattern.match for pattern in self._ways_out(entry) if pattern.is_empty]
            opener = opener._replace(match=f"{opener.match}(?!{either(at_once)})")
        if len(group) == 1:
            return _bounded(opener, ways_out, [self._include(entry)])

        # A member stops short of the token that leaves it. That token opens the next member, or
        # ends the whole. \G is where the whole began, and only the opener may match there.
        straight_on = [
            pattern._replace(match=opener.match + pattern.match)
            for pattern in self._handovers(entry)
            if opener.is_empty
        ]
        later = dict.fromkeys(pattern for place in group for pattern in self._handovers(place))
        members = [
            *(self._member(pattern, entry.home, r"\G") for pattern in [*straight_on, opener]),
            *(self._member(pattern, entry.home, r"(?!\G)") for pattern in later),
        ]
        end = _end(ways_out, carried=False)
        end["end"] = rf"(?!\G)(?:{end['end']})"
        return {"begin": f"(?={opener.match})", **end, "patterns": members}

    def _member(self, opener: Pattern, home: int | None, anchor: str) -> Json:
        place = _Place(opener.effect.target, home)
        leaving = [pattern.match for pattern in self._ways_out(place) + self._handovers(place)]
        begin = _begin(opener._replace(match=anchor + opener.match))
        return {**begin, "end": f"(?={either(leaving)})", "patterns": [self._include(place)]}

    def _ways_out(self, place: _Place) -> list[Pattern]:
        return [
            pattern
            for pattern in self._patterns[place.mode]
            if pattern.effect.leaves
            and (pattern.effect.move != "begin" or pattern.effect.target == place.home)
        ]

    def _handovers(self, place: _Place) -> list[Pattern]:
        return [
            pattern
            for pattern in self._patterns[place.mode]
            if pattern.effect.move == "begin"
            and pattern.effect.target != place.home
            and not self._comes_back(place, pattern.effect.target)
        ]

    def _comes_back(self, place: _Place, target: int) -> bool:
        """Whether the only way out of the region that is open, from `target`, is via `place`."""
        reached = [] if place.is_top else [target]
        for mode in reached:  # grows
            effects = [pattern.effect for pattern in self._patterns[mode]]
            self._budget.spend(len(effects) + len(reached))
            if mode == place.home or any(effect.move == "pop" for effect in effects):
                return False
            begun = {effect.target for effect in effects if effect.move == "begin"}
            reached += begun - {place.mode, *reached}
        return True


def _staying(pattern: Pattern) -> Pattern:
    return pattern._replace(effect=pattern.effect._replace(move="stay", target=0))


def _named(pattern: Pattern) -> Json:
    return {"name": pattern.effect.scope} if pattern.effect.scope else {}


def _token(pattern: Pattern) -> Json:
    if pattern.until:
        return {**_named(pattern), "begin": pattern.match, "end": pattern.until}
    return {**_named(pattern), "match": pattern.match}


def _begin(opener: Pattern) -> Json:
    captures = {"beginCaptures": {"0": _named(opener)}} if opener.effect.scope else {}
    return {"begin": opener.match, **captures}


def _end(closers: list[Pattern], carried: bool) -> Json:
    closers = list(dict.fromkeys(closers))
    matches = [f"({(carried and closer.paired) or closer.match})" for closer in closers]
    captures = {str(n): _named(closer) for n, closer in enumerate(closers, 1) if _named(closer)}
    return {"end": "|".join(matches) or NEVER, "endCaptures": captures}


def _bounded(opener: Pattern, closers: list[Pattern], contents: list[Json]) -> Json:
    return {**_begin(opener), **_end(closers, opener.carries), "patterns": contents}
