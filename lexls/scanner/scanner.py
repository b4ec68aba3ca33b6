"""Drives the kernel over a text: feeds it windows, and does the rare things that it hands back."""

from __future__ import annotations

from collections.abc import Callable

from lexls import limits
from lexls.scanner.emitter import Emitter
from lexls.scanner.guards import Guards
from lexls.scanner.kernel import Kernel
from lexls.scanner.machine import Machine
from lexls.scanner.segment import Segment
from lexls.scanner.tables import Report, Tables
from lexls.scanner.window import Window

BYTE_ORDER_MARK = "\ufeff"
_LOOKAHEAD = 64  # a window starts with this much text past the place where scanning should stop
_UNMATCHED = Report("error", None)


class Scanner:
    def __init__(self, tables: Tables) -> None:
        self.machine = Machine(tables)
        self._guards = Guards(self.machine)
        self._kernel = Kernel(self.machine, self._guards.hold)
        self._emitter = Emitter(self._kernel, self.machine)
        self._window = Window(tables, "", self._kernel.window)
        self.margin = 0  # how far past a token's reach the search for a region's end has looked
        self.seek(lambda start, end: "", 0, 0, 0)

    def seek(self, read: Callable[[int, int], str], length: int, position: int, state: int) -> None:
        """Get ready to scan, from a sync point, the text that `read(start, end)` gives."""
        self._read, self._length = read, length
        self.position, self.finished = position, False
        self._origin = self._window_end = position  # `_origin` is where window index 0 stands
        self._loaded = False
        self._outer_limits: list[tuple[int, bool]] = []
        self._kernel.set_state(state)

    @property
    def state(self) -> int:
        return self._kernel.state

    @property
    def hidden(self) -> int:
        """How many of the tokens so far have no length and no name."""
        return self._kernel.hidden

    @property
    def steps(self) -> int:
        """Characters examined so far, counting repeats."""
        return self._kernel.steps + self._window.steps

    def advance(self, stop: int) -> Segment:
        """The tokens from `position` to the first sync point at or after `stop`."""
        kernel, start, state = self._kernel, self.position, self._kernel.state
        self._emitter.begin_segment()
        if not self._loaded or min(stop, self._length) > self._window_end:
            self._load(stop)
        kernel.offset = self._origin - start
        if start == 0 and self._window.text.startswith(BYTE_ORDER_MARK, 1):
            self._emitter.add(2, "whitespace", reach=3)
            self._load(stop)
        while not self.finished and (
            self.position < stop or self.position == self._length or self._emitter.is_glued()
        ):
            self._step(stop)
            self.position = self._origin + kernel.position
        count, notes = kernel.count, 3 * kernel.note_count
        return Segment(state, kernel.ends[:count], kernel.kinds[:count], kernel.notes[:notes])

    def finish(self, segment_length: int) -> list[Segment]:
        """All the tokens from `position` on."""
        segments = []
        while not self.finished:
            segments.append(self.advance(self.position + segment_length))
        return segments

    def _step(self, stop: int) -> None:
        kernel = self._kernel
        if kernel.position == kernel.limit:
            kernel.match(kernel.position)
        elif kernel.run(min(max(stop - self._origin, kernel.position + 1), kernel.limit)):
            return
        if self._is_starved():
            self._load(stop)
        elif kernel.position == kernel.limit:
            self._end_text()
        elif kernel.label:
            self._perform()
        elif (inner := self.machine.mode(kernel.state).embeds) is not None:
            self._enter_region(inner)
        else:
            self._skip_unmatched(stop)

    def _is_starved(self) -> bool:
        return self._kernel.reach > self._kernel.limit and not self._kernel.final

    def _load(self, stop: int) -> None:
        """Move the window up. What is left of it at least doubles, so reloading stays linear."""
        kernel = self._kernel
        if self._loaded:
            self.position = self._origin + kernel.position
            kernel.offset += kernel.position - 1
        position = self.position
        wanted = max(stop, 2 * self._window_end - position) + _LOOKAHEAD
        self._origin, self._window_end = position - 1, min(wanted, self._length)
        text = self._read(max(0, position - 1), self._window_end)
        if position == 0 or (position == 1 and text[0] == BYTE_ORDER_MARK):
            text = "\n" + text[position:]
        kernel.load(text, self._window_end == self._length)
        kernel.steps += self._window.steps
        self._window = self._guards.window = Window(self.machine.tables, text, kernel.window)
        self._loaded = True
        self._outer_limits.clear()
        self._fence_regions(kernel.state)

    def _perform(self) -> bool:
        """Carry out the latest match. Returns False if it was refused for making no progress."""
        kernel = self._kernel
        chosen = self._guards.choose(kernel, kernel.label, kernel.position, kernel.end)
        assert chosen is not None, "the kernel accepts only where a guard holds"
        return self._emitter.perform(*chosen, self._window)

    def _skip_unmatched(self, stop: int) -> None:
        kernel = self._kernel
        first_reach = kernel.reach
        end = kernel.search(kernel.position + 1)
        if self._is_starved():
            self._load(stop)
        else:
            self._emitter.add(end, "error", max(first_reach, kernel.reach), (_UNMATCHED,))

    def _end_text(self) -> None:
        """Run the `<<EOF>>` rules of the whole text or of an embedded region, and leave it."""
        kernel, states = self._kernel, self.machine.states.values
        while kernel.label:
            before = kernel.state
            if not self._perform() or kernel.state == before:
                break
            kernel.match(kernel.position)
        else:
            if states[kernel.state].below is not None:
                self._emitter.report_unclosed()
        outer = states[kernel.state].outer
        self._emitter.close(kernel.state if outer is None else outer)
        if outer is None:
            self.finished = True
        else:
            self._set_limit(*self._outer_limits.pop())

    def _enter_region(self, mode: int) -> None:
        kernel = self._kernel
        outer = kernel.state
        self._emitter.switch(self.machine.inner_state(outer, mode), kernel.reach)
        self._fence(outer)

    def _fence_regions(self, state: int) -> None:
        outer = self.machine.states.values[state].outer
        if outer is not None:
            self._fence_regions(outer)
            self._fence(outer)

    def _fence(self, outer: int) -> None:
        """End the text, for the embedded grammar, at the next match of an outer rule."""
        kernel, inner = self._kernel, self._kernel.state
        kernel.set_state(outer)
        kernel.overread = 0
        closer = kernel.search(kernel.position)
        kernel.set_state(inner)
        self.margin = max(self.margin, kernel.overread)
        self._outer_limits.append((kernel.limit, kernel.final))
        self._set_limit(closer, not self._is_starved())

    def _set_limit(self, limit: int, final: bool) -> None:
        self._kernel.set_limit(limit, final)
        self._window.forget()


def check_size(length: int) -> None:
    if length > limits.TEXT_CHARACTERS:
        raise ValueError(f"a text may have at most {limits.TEXT_CHARACTERS:,} characters")
