"""Decides what a match does. One machine holds the states and kinds of one scan or document."""

from __future__ import annotations

from lexls import limits
from lexls.scanner.interpreter import Effect
from lexls.scanner.state import Indentation, Interner, State
from lexls.scanner.submatch import Lexeme
from lexls.scanner.tables import Clause, Code, Kind, Mode, Tables

# What `step` gives in place of a kind.
NO_MATCH = 0  # every guard fails
CALL_OUT = -1  # a rule matches, but the kernel cannot carry it out
ASK = -2  # it depends on the text whether a rule matches

_CACHE_SIZE = 8192


class Machine:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.states = Interner([State(0, tables.variables)])
        self.kinds = Interner(tables.kinds)
        self.indentations = Interner([Indentation()])
        guarded = [clause for clause in tables.clauses if clause.guard is not None]
        self.guards_read_text = any(clause.guard_reads_text for clause in guarded)
        self._state_guards = [clause.guard for clause in guarded if not clause.guard_reads_text]
        self._situations: dict[int, bytes] = {}
        self._effects: dict[tuple[int, int], Effect] = {}
        self._steps: dict[tuple[int, int], tuple[int, int, int, int]] = {}

    def mode(self, state: int) -> Mode:
        return self.tables.modes[self.states.values[state].mode]

    def start_row(self, state: int) -> int:
        return self.tables.modes[self.states.values[state].mode].start

    def situation(self, state: int) -> bytes:
        """Which guards hold. States that agree on this agree on every long match."""
        if state not in self._situations:
            self._make_room()
            truths = (self._holds(guard, state, None) for guard in self._state_guards)
            self._situations[state] = bytes(truths)
        return self._situations[state]

    def step(self, state: int, label: int) -> tuple[int, int, int, int]:
        """The kind or verdict, the next state, its start row, and the row that finds the head."""
        if (state, label) not in self._steps:
            self._make_room()
            self._steps[state, label] = self._plan_step(state, label)
        return self._steps[state, label]

    def _plan_step(self, state: int, label: int) -> tuple[int, int, int, int]:
        for index in self.tables.labels[label]:
            clause = self.tables.clauses[index]
            if clause.guard_reads_text:
                return ASK, 0, 0, 0
            if not self._holds(clause.guard, state, None):
                continue
            if clause.reads_text or clause.ambiguous:
                return CALL_OUT, 0, 0, 0
            effect = self.effect(state, index, None)
            if not effect.is_one_token:
                return CALL_OUT, 0, 0, 0
            kind = self.kinds.number(self.kind(state, clause, *effect.style()))
            after = self.states.number(effect.state)
            return kind, after, self.start_row(after), clause.head
        return NO_MATCH, 0, 0, 0

    def admits(self, state: int, clause: Clause, lexeme: Lexeme) -> bool:
        if clause.guard_reads_text and lexeme.is_longer_than(limits.GUARDED_LEXEME):
            return False
        return self._holds(clause.guard, state, lexeme)

    def effect(self, state: int, index: int, lexeme: Lexeme | None) -> Effect:
        clause = self.tables.clauses[index]
        if clause.reads_text:
            return Effect(self.states, state, lexeme).run(clause.program)
        if (state, index) not in self._effects:
            self._make_room()
            self._effects[state, index] = Effect(self.states, state, None).run(clause.program)
        return self._effects[state, index]

    def kind(self, state: int, clause: Clause, role: str, name: str | None) -> Kind:
        return Kind(role, name, self.mode(state).name, clause.line, clause.path)

    def inner_state(self, outer: int, mode: int) -> int:
        """The state in which an embedded grammar starts."""
        depth = self.states.values[outer].depth + 1
        return self.states.number(State(mode, self.tables.variables, depth=depth, outer=outer))

    def indent(self, state: State, width: int) -> tuple[State, list[str], bool]:
        """The state at a line of this width, the tokens that say so, and whether it lines up."""
        mode, levels, level = self.tables.modes[state.mode], self.indentations.values, state.indents
        if width > levels[level].width:
            deeper = self.indentations.number(Indentation(width, level))
            return state._replace(indents=deeper), [mode.indent], True
        names = []
        while level and width <= levels[levels[level].below].width:
            level = levels[level].below
            names.append(mode.dedent)
        lines_up = width == levels[level].width
        if not lines_up:  # the block takes the new width, so that its next line is no error too
            level = self.indentations.number(levels[level]._replace(width=width))
        return state._replace(indents=level), names, lines_up

    def _holds(self, guard: Code, state: int, lexeme: Lexeme | None) -> bool:
        return guard is None or bool(Effect(self.states, state, lexeme).value(guard))

    def _make_room(self) -> None:
        if len(self._steps) + len(self._effects) + len(self._situations) > _CACHE_SIZE:
            self._steps.clear()
            self._effects.clear()
            self._situations.clear()
