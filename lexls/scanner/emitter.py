"""Makes the tokens that the kernel cannot: captures, text given back, indentation, reports.

A change of state that consumes nothing is a token of no length. It is glued to the next one, and
users see it only if it has a name.
"""

from __future__ import annotations

from itertools import pairwise

from lexls import limits
from lexls.scanner.interpreter import Effect
from lexls.scanner.kernel import Kernel
from lexls.scanner.machine import Machine
from lexls.scanner.state import State
from lexls.scanner.submatch import Lexeme
from lexls.scanner.tables import Kind, Report
from lexls.scanner.window import Window

_BAD_DEDENT = Report("error", "this indentation matches no enclosing block")
_TAB = 8
_SCRIPTS = 4096
_LONGEST_SCRIPT = 64


class Emitter:
    def __init__(self, kernel: Kernel, machine: Machine) -> None:
        self._kernel, self._machine = kernel, machine
        self.begin_segment()

    def begin_segment(self) -> None:
        self._kernel.count = self._kernel.note_count = 0
        self._idle_at = self._kernel.idle_at = -1
        self._idle_states: set[int] = set()
        self._shallowest = 0

    def is_glued(self) -> bool:
        kernel = self._kernel
        return kernel.count > 0 and self._machine.kinds.values[kernel.kinds[kernel.count - 1]].glued

    def add(self, end: int, role: str, reach: int, reports: tuple[Report, ...] = ()) -> None:
        """A token that no rule made."""
        kind = Kind(role, None, self._mode_name(), reports=reports)
        self._emit(end, kind, self._kernel.state, reach)

    def switch(self, state: int, reach: int, reports: tuple[Report, ...] = ()) -> None:
        """Change state without consuming anything."""
        kind = Kind("text", None, self._mode_name(), reports=reports)
        self._emit(self._kernel.position, kind, state, reach)

    def report_unclosed(self) -> None:
        kernel = self._kernel
        message = f"'{{opener}}' is never closed: the text ends in state {self._mode_name()}"
        self.switch(kernel.state, kernel.reach, (Report("error", message, at_opener=True),))

    def close(self, state: int) -> None:
        """End the text or a region with a DEDENT for each open block, and go on in `state`."""
        kernel = self._kernel
        _, names, _ = self._machine.indent(self._machine.states.values[kernel.state], 0)
        for name in names:
            kind = Kind("whitespace", name, self._mode_name())
            self._emit(kernel.position, kind, kernel.state, kernel.reach)
        self.switch(state, kernel.reach)

    def perform(self, index: int, lexeme: Lexeme, window: Window) -> bool:
        """Carry out a match of a clause. Returns False if it was stopped for making no progress."""
        kernel, machine = self._kernel, self._machine
        before, reach = kernel.state, kernel.reach
        key = kernel.match_key(kernel.label, kernel.position, kernel.end)
        repeatable = key is not None and kernel.last_end() == kernel.position
        first, hidden = kernel.count, kernel.hidden
        effect = machine.effect(before, index, lexeme)
        kind = machine.kind(before, machine.tables.clauses[index], *effect.style())
        start, end = lexeme.start, _kept_end(effect, lexeme, window)
        if end == start and self._is_stuck():
            self._give_up(kind, window)
            return False

        state = effect.state
        markers: list[Kind] = []
        if effect.indent:
            state, markers = self._indent(state, kind, window.text[start:end])
        after = machine.states.number(state)
        if effect.more:
            self._emit(
                kernel.last_end(), kind._replace(name=None, reports=effect.reports), after, reach
            )
            kernel.position = end
            return True
        pieces = _pieces(effect, lexeme, kind) or [(end, kind)]
        if effect.reports or len(pieces) > 1:
            pieces[0] = (
                pieces[0][0],
                pieces[0][1]._replace(reports=effect.reports, pieces=len(pieces)),
            )
        pieces += [(end, marker) for marker in markers]
        for piece_end, piece in pieces[:-1]:
            self._emit(piece_end, piece._replace(glued=True), after, reach)
        self._emit(*pieces[-1], after, reach)
        if repeatable:
            self._leave_script(key, start, first, kernel.hidden - hidden)
        return True

    def _leave_script(self, key: object, start: int, first: int, hidden: int) -> None:
        """Let the kernel repeat the tokens from `first` on by itself."""
        kernel = self._kernel
        if len(kernel.scripts) >= _SCRIPTS:
            kernel.scripts.clear()
        script = [kernel.state, self._machine.start_row(kernel.state), hidden]
        for token in range(first, kernel.count):
            script += kernel.ends[token] - kernel.offset - start, kernel.kinds[token]
        if len(script) <= _LONGEST_SCRIPT:
            kernel.scripts[key] = tuple(script)

    def _emit(self, end: int, kind: Kind, state: int, reach: int) -> None:
        if end <= self._kernel.position:  # nothing is consumed, though text from `more` may be used
            kind = kind._replace(glued=True)
            self._kernel.hidden += kind.name is None and end == self._kernel.last_end()
        self._kernel.emit(end, self._machine.kinds.number(kind), state, reach)

    def _mode_name(self) -> str:
        return self._machine.mode(self._kernel.state).name

    def _indent(self, state: State, kind: Kind, text: str) -> tuple[State, list[Kind]]:
        line = text[max(text.rfind("\n"), text.rfind("\r")) + 1 :]
        blanks = line[: len(line) - len(line.lstrip(" \t\f"))].rpartition("\f")[2]
        state, names, lines_up = self._machine.indent(state, len(blanks.expandtabs(_TAB)))
        markers = [kind._replace(role="whitespace", name=name) for name in names]
        if not lines_up:
            markers.append(kind._replace(role="whitespace", name=None, reports=(_BAD_DEDENT,)))
        return state, markers

    def _is_stuck(self) -> bool:
        """Count a step that consumes nothing. Unwinding the stack is progress of a kind."""
        kernel = self._kernel
        here = kernel.position + kernel.offset
        if kernel.idle_at == here != self._idle_at:  # the kernel took the first such step itself
            self._comes_round(here, kernel.idle_from)
        kernel.idle_at = here
        return self._comes_round(here, kernel.state)

    def _comes_round(self, position: int, state: int) -> bool:
        depth = self._machine.states.values[state].depth
        if position != self._idle_at or depth < self._shallowest:
            self._idle_at, self._shallowest = position, depth
            self._idle_states.clear()
        if state in self._idle_states or len(self._idle_states) >= limits.IDLE_STEPS:
            return True
        self._idle_states.add(state)
        return False

    def _give_up(self, kind: Kind, window: Window) -> None:
        kernel = self._kernel
        message = (
            f"the rule on line {kind.rule} consumes nothing here, and scanning goes in circles"
        )
        error = kind._replace(role="error", name=None, reports=(Report("error", message),))
        end = window.advance(kernel.position, 1) if kernel.position < kernel.limit else kernel.limit
        self._emit(end, error, kernel.state, max(kernel.reach, end + 1))


def _kept_end(effect: Effect, lexeme: Lexeme, window: Window) -> int:
    if effect.keep is None and not effect.back:
        return lexeme.end
    length = lexeme.length(None)
    kept = (length if effect.keep is None else min(effect.keep, length)) - effect.back
    return window.advance(lexeme.start, max(0, kept))


def _pieces(effect: Effect, lexeme: Lexeme, kind: Kind) -> list[tuple[int, Kind]]:
    """The match cut at the captures that have a role or a name. The innermost capture wins."""
    if not effect.styles.keys() - {None}:
        return []
    spans = {name: span for name, span in lexeme.captures.items() if name in effect.styles}
    spans = {name: (start, end) for name, (start, end) in spans.items() if start < end}
    cuts = {lexeme.start, lexeme.end, *(cut for span in spans.values() for cut in span)}
    pieces, named = [], set()
    for start, end in pairwise(sorted(cuts)):
        inside = (name for name, span in reversed(spans.items()) if span[0] <= start < span[1])
        capture = next(inside, None)
        role, name = effect.style(capture)
        pieces.append((end, kind._replace(role=role, name=None if capture in named else name)))
        named.add(capture)
    return pieces
