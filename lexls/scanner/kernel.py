"""The hot loops. Cython compiles this file with the types in kernel.pxd; it also runs as it is.

The kernel reads a *window* of the text, and positions are indices into it. There are two lanes:

- `_sweep` crosses token boundaries without a branch, for as long as tokens have no action and
  need no rollback. It does two stores for each character.
- `match` finds one longest match, with rollback and guards. Where text is read a second time, it
  remembers what came of each (row, position), which keeps scanning linear (Reps, 1998).

An action that does not read the text depends only on the scanner's state, so the machine is asked
about it once and the answer is kept in `_steps`. For anything else, `run` returns to its caller,
which may leave a script of what it did, to be replayed when the same text matches again.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable

from lexls import limits
from lexls.scanner import machine as verdicts
from lexls.scanner import tables as columns
from lexls.scanner.arrays import classify
from lexls.scanner.machine import Machine
from lexls.scanner.shortcuts import Skips, Symbols, as_window

COMPILED = not __file__.endswith(".py")

# Copied here so that they become C integers.
EDGE, LABEL, END = columns.EDGE, columns.LABEL, columns.END
NEWLINE, CRLF_TAIL = columns.NEWLINE, columns.CRLF_TAIL
_COMPILED = COMPILED
NO_MATCH, ASK = verdicts.NO_MATCH, verdicts.ASK

CHECKPOINT = 32  # outcomes are remembered at every 32nd position
SLOTS = 1024  # a power of two
STATE, MATCHED, KIND, NEXT_STATE, NEXT_START, HEAD, SLOT_SIZE = range(7)
LONGEST_SCRIPTED = limits.GUARDED_LEXEME + CHECKPOINT


class Kernel:
    def __init__(self, machine: Machine, guard_holds: Callable[..., bool]) -> None:
        tables = machine.tables
        self._machine, self._guard_holds = machine, guard_holds
        self._moves, self._emits, self._width = tables.moves, tables.emits, tables.width
        self._pages, self._classes = tables.pages, tables.classes
        self._first_guarded = tables.first_guarded
        self._grace = limits.GUARDED_LEXEME if machine.guards_read_text else 0
        self._steps = array("i", [0]) * (SLOTS * SLOT_SIZE)
        self._memo: dict[object, tuple[int, int, int]] = {}
        # By `match_key`: the next state, its start row, how many tokens are hidden, then each
        # token's end (from the start of the match) and kind.
        self.scripts: dict[object, tuple[int, ...]] = {}
        self._class_of, self._skips, self._symbols = Symbols(tables), Skips(tables), ""

        self.position = self.state = self._start = self._reread_until = 0
        self.label = self.end = self.reach = 0  # the latest match
        self.overread = 0  # the most that one attempt in `search` has read
        self.steps = 0  # characters examined, counting repeats
        self.hidden = 0  # tokens with no length and no name
        self.idle_at = self.idle_from = -1  # the latest step that consumed nothing, and its state
        # Output. A note is (token, state after it, characters read past its end). A token that
        # has none kept the state and read one character past its end.
        self.count = self.note_count = self.offset = 0
        self.ends = self._ends = array("i")
        self.kinds = self._kinds = array("i")
        self.notes = self._notes = array("i")
        self.window = self._window = array("H")
        self.load("\n", False)

    def load(self, text: str, final: bool) -> None:
        """Take a new window. Its first character is only there to tell if a line starts."""
        self._text = text
        if _COMPILED:
            if len(self._window) < len(text) + 2:
                self.window = self._window = array("H", [EDGE]) * (len(text) * 9 // 8 + 2)
            classify(text, self._pages, self._classes, self._window)
        else:
            self._symbols = self._class_of.spell(text)
            self.window = self._window = as_window(self._symbols)
        self.limit, self._covered, self._next_covered = len(text), EDGE, EDGE
        self.set_limit(len(text), final)
        self.position = self._reread_until = 1
        self._memo.clear()

    def set_limit(self, limit: int, final: bool) -> None:
        """Hide the window from `limit` on. If `final`, the text seems to end there."""
        window = self._window
        window[self.limit], window[self.limit + 1] = self._covered, self._next_covered
        self._covered, self._next_covered = window[limit], window[limit + 1]
        window[limit], window[limit + 1] = END if final else EDGE, EDGE
        self.limit, self.final = limit, final

    def set_state(self, state: int) -> None:
        self.state, self._start = state, self._machine.start_row(state)

    def run(self, stop: int) -> bool:
        """Emit tokens until one ends at or after `stop`, which is within the limit.

        Returns False, with the latest match at `position`, if it meets one that it cannot emit.
        """
        self._reserve(stop - self.position)
        while self.position < stop:
            if self.position < self._reread_until or not self._sweep(stop):
                self.match(self.position)
            if self.label == 0 or self.reach > self.limit:
                return False
            slot = self._slot(self.label)
            if self._steps[slot + KIND] <= 0:
                if self._replay(stop):
                    continue
                return False
            end = self.end
            if self._steps[slot + HEAD]:
                end = self._head_end(self._steps[slot + HEAD], self.position, end)
            self._store(end, self._steps[slot + KIND], self._steps[slot + NEXT_STATE], self.reach)
            self._start = self._steps[slot + NEXT_START]
        return True

    def _sweep(self, stop: int) -> bool:
        """Emit plain tokens. Returns whether the match after them has been found as well."""
        position, count, offset = self.position, self.count, self.offset
        row = self._first_row(position)
        moves, emits, window = self._moves, self._emits, self._window
        ends, kinds = self._ends, self._kinds
        target, compiled = 1, _COMPILED
        while position < stop:
            cell = row + window[position]
            target = moves[cell]
            if target == 0:
                break
            kind = emits[cell]
            if compiled or kind:  # in C, a store costs less than a branch
                ends[count], kinds[count] = position + offset, kind
                count += kind != 0
            position += 1
            row = target
            if target < 0:
                row = -target
                if compiled:  # `_skip`, written out to save the call
                    while moves[row + window[position]] == target:
                        position += 1
                elif moves[row + window[position]] == target:
                    position = self._skip(row, position)
        self.steps += position - self.position + 1
        if count > self.count:
            self.count, self.position = count, ends[count - 1] - offset
        self.label, self.end, self.reach = emits[row + LABEL], position, position + 1
        return target == 0 and self._accepts(self.label, self.position, position)

    def _skip(self, row: int, position: int) -> int:
        """The first position from this one at which `row` does not move to itself."""
        if not _COMPILED:
            return self._skips[row](self._symbols, position, self.limit).end()
        while self._moves[row + self._window[position]] == -row:
            position += 1
        return position

    def match(self, start: int) -> None:
        """Set `label`, `end` and `reach` to those of the longest match at `start`."""
        row = self._first_row(start)
        position = end = start
        label = 0
        trail: list[object] | None = [] if start < self._reread_until else None
        known = None
        while True:
            cell = row + self._window[position]
            if self._moves[cell] == 0 or self._emits[cell] != 0:
                break
            row = abs(self._moves[cell])
            position += 1
            is_certain = self._emits[row + LABEL] < self._first_guarded
            if self._moves[cell] < 0 and is_certain and trail is None and position < self.limit:
                position = self._skip(row, position)
            if self._accepts(self._emits[row + LABEL], start, position):
                label, end = self._emits[row + LABEL], position
            if trail is not None and position % CHECKPOINT == 0 and position - start > self._grace:
                key = (row, position, self.limit, self.final, self._machine.situation(self.state))
                known = self._memo.get(key)
                if known is not None:
                    break
                trail.append(key)
        self.steps += position - start + 1
        if known is not None:
            if known[1] > position:
                label, end = known[0], known[1]
            position = known[2]
        if trail:
            self._memo.update(dict.fromkeys(trail, (label, end, position)))
        self.label, self.end, self.reach = label, end, position + 1
        self._note_overread(end, self.reach)

    def search(self, start: int) -> int:
        """The first position from `start` where a rule matches, or where the window cannot tell.

        Leaves `reach` at the furthest of all the attempts.
        """
        reach = start + 1
        while start < self.limit:
            self.match(start)
            reach = max(reach, self.reach)
            self.overread = max(self.overread, self.reach - start)
            if self.label or (reach > self.limit and not self.final):
                break
            start += 1
        self.reach = max(reach, start + 1)
        return start

    def _head_end(self, row: int, start: int, end: int) -> int:
        """Where the automaton at `row` stops: the end of a token before its trailing context."""
        position = start
        while position < end and self._moves[row + self._window[position]]:
            row = abs(self._moves[row + self._window[position]])
            position += 1
        self.steps += position - start
        return max(position, start + 1)

    def match_key(self, label: int, start: int, end: int) -> object:
        """All that the outcome of a match depends on, or None if it is not worth remembering."""
        if end - start > LONGEST_SCRIPTED or end > self.limit:
            return None
        return self.state, label, self._text[start:end]

    def last_end(self) -> int:
        """Where the last token ends: at `position`, unless `more` has left text over."""
        return (self._ends[self.count - 1] if self.count else 0) - self.offset

    def _replay(self, stop: int) -> bool:
        start = self.position
        script = self.scripts.get(self.match_key(self.label, start, self.end))
        if script is None or self.last_end() != start:
            return False
        if script[len(script) - 2] == 0:
            if self.idle_at == start + self.offset:  # the caller watches for going in circles
                return False
            self.idle_at, self.idle_from = start + self.offset, self.state
        self._reserve(len(script) + stop - start)
        for index in range(3, len(script), 2):
            end = script[index]
            self._note(start + end, script[0], self.reach)
            self._append(start + end, script[index + 1])
        self._start = script[1]
        hidden = script[2]
        self.hidden += hidden
        return True

    def emit(self, end: int, kind: int, state: int, reach: int) -> None:
        """Add a token for the caller, always with a note."""
        self._reserve(1)
        self._note(end, state, reach)
        self._append(end, kind)
        self.set_state(state)

    def _store(self, end: int, kind: int, state: int, reach: int) -> None:
        if state != self.state or reach > end + 1:
            self._note(end, state, reach)
        self._append(end, kind)

    def _append(self, end: int, kind: int) -> None:
        self._ends[self.count], self._kinds[self.count] = end + self.offset, kind
        self.count += 1
        self.position = end

    def _note(self, end: int, state: int, reach: int) -> None:
        index = 3 * self.note_count
        if index == len(self._notes):
            self.notes = self._notes = self.notes + array("i", [0]) * (index + 48)
        self._notes[index] = self.count
        self._notes[index + 1] = self.state = state
        self._notes[index + 2] = reach - end
        self.note_count += 1
        self._note_overread(end, reach)

    def _note_overread(self, end: int, reach: int) -> None:
        if reach - end > CHECKPOINT and reach > self._reread_until:
            self._reread_until = reach

    def _first_row(self, position: int) -> int:
        at_line_start = NEWLINE <= self._window[position - 1] <= CRLF_TAIL
        return self._start + self._width * at_line_start

    def _accepts(self, label: int, start: int, end: int) -> bool:
        if label < self._first_guarded:
            return label != 0
        verdict = self._steps[self._slot(label) + KIND]
        return self._guard_holds(self, label, start, end) if verdict == ASK else verdict != NO_MATCH

    def _slot(self, label: int) -> int:
        """The place in `_steps` that says what `label` does in the current state."""
        slot = (((self.state & (SLOTS - 1)) * 61 + label) & (SLOTS - 1)) * SLOT_SIZE
        if self._steps[slot + STATE] != self.state or self._steps[slot + MATCHED] != label:
            self._learn(slot, label)
        return slot

    def _learn(self, slot: int, label: int) -> None:
        values = (self.state, label, *self._machine.step(self.state, label))
        for index, value in enumerate(values):
            self._steps[slot + index] = value

    def _reserve(self, tokens: int) -> None:
        if self.count + tokens >= len(self._ends):
            room = array("i", [0]) * (self.count + tokens + 1)
            self.ends = self._ends = self.ends + room
            self.kinds = self._kinds = self.kinds + room
