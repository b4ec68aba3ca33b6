"""The rules that read on from an opener to its ending, and make one token of it all."""

from collections.abc import Iterator
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, CharSet
from lexls.dialects.languages import Languages
from lexls.dialects.rust.endings import OPENING_BRACKETS, Ending, mirror
from lexls.errors import Location
from lexls.spec import actions as act
from lexls.spec.model import Rule
from lexls.spec.patterns import END_OF_TEXT

MARKS = act.Text("marks")
_COUNTED = CharSet.of("#=%\"'`~$-|@")
_ANY_ONE = rx.Chars(ANY)
_NOTHING_KEPT = act.Keep(act.Constant(0))


class Fence(NamedTuple):
    """An opener such as `r##"`, and a closer that must have as many marks."""

    opener: rx.Regex
    closer: rx.Regex
    ending: Ending  # for the shortest opener


def fence_of(pattern: rx.Regex, languages: Languages) -> Fence | None:
    parts = pattern.parts if isinstance(pattern, rx.Concat) else (pattern,)
    for index, part in enumerate(parts):
        match part:
            case rx.Repeat(rx.Chars(mark), least) if len(mark) == 1 and mark & _COUNTED:
                sides = parts[:index], parts[index + 1 :]
                before, after = (languages.of(rx.concat(*side)).example for side in sides)
                first = mirror(after)
                last = mirror(before[-1:]) if before[-1:] in OPENING_BRACKETS else ""
                marks = rx.Capture(part, "marks")
                closer = rx.concat(*map(rx.literal, first), marks, *map(rx.literal, last))
                shortest = first + chr(mark.bounds[0]) * least + last
                if shortest:
                    return Fence(rx.concat(*sides[0], marks, *sides[1]), closer, Ending(shortest))
    return None


class Tail(NamedTuple):
    ending: Ending
    location: Location
    name: str | None
    failure: act.Report | None  # if the closer never comes
    fence: Fence | None = None

    def opening(self, state: str) -> tuple[act.Action, ...]:
        return (*self._more(), act.Push(act.StateName(state), MARKS if self.fence else None))

    def rules(self, state: str, nested: str) -> Iterator[Rule]:
        """`nested` is the state inside an inner pair, if the ending has those."""
        ending, more = self.ending, self._more()
        states = (state, nested) if ending.nests else (state,)
        finish = (act.Emit(None, self.name), act.Pop()) if self.name else (act.Pop(),)
        unclosed = (*finish, self.failure) if self.failure else finish
        closer = self.fence.closer if self.fence else rx.literal(ending.closer)
        guard = act.Binary("==", MARKS, act.Current("delimiter")) if self.fence else None

        def rule(pattern: rx.Regex, *actions: act.Action, within: tuple[str, ...] = states) -> Rule:
            return Rule(pattern, actions, self.location, within)

        closing = finish if ending.takes_closer else (*finish, _NOTHING_KEPT)
        yield Rule(closer, closing, self.location, (state,), guard=guard)
        if ending.nests:
            yield rule(closer, *more, act.Pop(), within=(nested,))
            yield rule(rx.literal(ending.nests), *more, act.Push(act.StateName(nested)))
            yield rule(END_OF_TEXT, *more, act.Pop(), within=(nested,))
        if ending.escapes:
            yield rule(rx.concat(rx.literal("\\"), _ANY_ONE), *more)
        if ending.stops_at_line_end:
            yield rule(rx.literal("\n"), *unclosed, _NOTHING_KEPT, within=(state,))
        starts = ending.closer[0] + (ending.nests or "")[:1] + "\\" * ending.escapes + "\n"
        yield rule(
            rx.choice(rx.Repeat(rx.Chars(ANY - CharSet.of(starts)), 1, None), _ANY_ONE), *more
        )
        yield rule(END_OF_TEXT, *unclosed, within=(state,))

    def _more(self) -> tuple[act.Action, ...]:
        return (act.More(),) if self.name else ()
