"""The rules that read on from an opener to its ending, and make one token of it all."""

from collections.abc import Iterator
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, CharSet
from lexls.dialects.rust.endings import Ending
from lexls.dialects.rust.fences import AS_MANY_MARKS, MARKS, Fence
from lexls.errors import Location
from lexls.spec import actions as act
from lexls.spec.model import Rule
from lexls.spec.patterns import END_OF_TEXT

_ANY_ONE = rx.Chars(ANY)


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
        guard = AS_MANY_MARKS if self.fence else None

        def rule(pattern: rx.Regex, *actions: act.Action, within: tuple[str, ...] = states) -> Rule:
            return Rule(pattern, actions, self.location, within)

        closing = finish if ending.takes_closer else (*finish, act.KEEP_NOTHING)
        yield Rule(closer, closing, self.location, (state,), guard=guard)
        if ending.nests:
            yield rule(closer, *more, act.Pop(), within=(nested,))
            yield rule(rx.literal(ending.nests), *more, act.Push(act.StateName(nested)))
            yield rule(END_OF_TEXT, *more, act.Pop(), within=(nested,))
        if ending.escapes:
            yield rule(rx.concat(rx.literal("\\"), _ANY_ONE), *more)
        if ending.stops_at_line_end:
            yield rule(rx.literal("\n"), *unclosed, act.KEEP_NOTHING, within=(state,))
        starts = ending.closer[0] + (ending.nests or "")[:1] + "\\" * ending.escapes + "\n"
        yield rule(
            rx.choice(rx.Repeat(rx.Chars(ANY - CharSet.of(starts)), 1, None), _ANY_ONE), *more
        )
        yield rule(END_OF_TEXT, *unclosed, within=(state,))

    def _more(self) -> tuple[act.Action, ...]:
        return (act.More(),) if self.name else ()
