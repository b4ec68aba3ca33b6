"""What a rule's actions do to a situation: to the top of the stack, and to the variables.

Two things that the scanner keeps elsewhere go on the stack. A counter past its ceiling has a frame
for each level. A queued state is pushed at once, under a copy of the current frame, which `dequeue`
pops. And one thing comes off it: a detour from the bottom frame takes that one's place, so that its
pop is a `begin`, of which TextMate can follow more.
"""

from lexls.compiler.flatten import Scope
from lexls.export.textmate import notes
from lexls.export.textmate.model import QUEUE, Carried, Frame, Move, Situation
from lexls.export.textmate.variables import Variables
from lexls.spec import actions as act

_STALE = -2  # the purpose of a level of a counter that has since been set


class Stack:
    def __init__(self, situation: Situation, scope: Scope, variables: Variables) -> None:
        self._scope, self._variables = scope, variables
        self._first = situation.frame
        self._frames = [situation.frame]
        self._modes_below: tuple[int | None, int | None] = (None, None)
        self.values = list(situation.values)
        self.doubts: list[str] = []

    def move(self) -> Move:
        return Move(tuple(self._frames), tuple(self.values), self._modes_below)

    def read(self, variable: int) -> int:
        if variable in self._variables.ignored:
            self.doubts.append(notes.ignored(self._variables.names[variable]))
        return self.values[variable]

    def mode(self) -> int:
        if not self._frames and (mode := self._modes_below[0]) is not None:
            return mode
        return self._top().mode

    def delimiter(self) -> str | Carried:
        return self._top().delimiter if self._variables.has_delimiters(self._scope) else ""

    def nesting(self) -> int:
        nesting = self._top().nesting
        is_known = self._variables.is_only_compared(self._scope, act.Current("nesting"))
        if nesting == self._variables.deepest and not (
            is_known and self._variables.follows_nesting
        ):
            self.doubts.append(notes.limited("nesting"))
        return nesting

    def begin(self, mode: int) -> None:
        if self._frames:
            self._frames[-1] = self._frames[-1]._replace(mode=mode)
        else:
            self._modes_below = (mode, self._modes_below[1])

    def push(self, mode: int, delimiter: str | Carried, can_join: bool = True) -> None:
        if self._frames:
            nesting = min(self._frames[-1].nesting + 1, self._variables.deepest)
            below = self._frames[-1]
            is_bottom = below == Frame(below.mode) and isinstance(delimiter, str)
            if is_bottom and can_join and self._variables.is_detour(mode):
                self._frames[-1] = Frame(mode, delimiter, nesting, bottom=below.mode)
            else:
                self._add(Frame(mode, delimiter, nesting))
        elif self._modes_below == (None, None):  # in place of the one that was popped
            self._frames.append(self._first._replace(mode=mode, delimiter=delimiter))
        else:
            self.doubts.append(notes.STACK)

    def pop(self) -> bool:
        """Whether there was a state to return to."""
        top = self._top()
        if top.nesting and top.purpose is not None:
            self.doubts.append(notes.QUEUE if top.purpose == QUEUE else notes.COUNTED)
        elif self._frames and top.bottom is not None:
            self._frames[-1] = Frame(top.bottom)
        elif top.nesting:
            del self._frames[-1:]
        return top.nesting > 0

    def queue(self, mode: int, delimiter: str | Carried) -> None:
        top = self._top()
        if not self._frames or QUEUE in (top.purpose, *top.purposes_below):
            self.doubts.append(notes.QUEUE)
        else:
            self.push(mode, delimiter, can_join=False)
            self._add(top._replace(purpose=QUEUE))

    def dequeue(self) -> None:
        top = self._top()
        if self._frames == [top] and top.purpose == QUEUE:
            self._frames, self._modes_below = [], (None, top.mode)
        elif QUEUE in (top.purpose, *top.purposes_below):
            self.doubts.append(notes.QUEUE)

    def assign(self, variable: int, value: int, step: int | None) -> None:
        ceiling = self._variables.ceilings.get(variable)
        if ceiling is None:
            self.values[variable] = value
            return
        name, top = self._variables.names[variable], self._frames[-1] if self._frames else None
        is_exact = self._variables.is_only_compared(self._scope, act.Variable(name))
        if top and variable in self._variables.counters and step == 1 and value > ceiling:
            self._add(top._replace(purpose=variable))
        elif top and top.purpose == variable and step == -1:
            del self._frames[-1]
            self.begin(top.mode)
            return
        else:
            is_lost = variable in (top or self._first).purposes_below and step is not None
            if top and top.purpose == variable:
                self._frames[-1] = top._replace(purpose=_STALE, purposes_below=frozenset())
            elif variable in (top or self._first).purposes_below or not top:
                is_lost = is_lost or self.values[variable] == ceiling
            self.values[variable] = max(-ceiling, min(value, ceiling))
            if abs(value) > ceiling:
                is_exact = is_exact and value > 0 and variable in self._variables.rising
            is_exact = (is_exact or abs(value) <= ceiling) and not is_lost
        if not is_exact:
            self.doubts.append(notes.limited(name))

    def _add(self, frame: Frame) -> None:
        below = self._frames[-1]
        purposes = below.purposes_below | {p for p in [below.purpose] if p is not None}
        self._frames.append(frame._replace(purposes_below=purposes))

    def _top(self) -> Frame:
        if not self._frames:
            self.doubts.append(notes.STACK)
        return self._frames[-1] if self._frames else self._first
