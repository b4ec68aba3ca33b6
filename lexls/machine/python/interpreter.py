"""Runs a program on one match. Nothing changes until the scanner carries out its `Effect`."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from itertools import islice, takewhile

from lexls.machine.instructions import DELIMITER, TOKEN_TEXT, Instruction, Op
from lexls.machine.python.state import States
from lexls.machine.python.submatch import Submatcher
from lexls.machine.records import NO_STATE, State
from lexls.machine.tables import (
    INTEGER_DIGITS,
    LARGEST_VALUE,
    QUEUE_FULL,
    QUEUE_LENGTH,
    TOO_DEEP,
    UNMATCHED_POP,
    Tables,
)

_ARITHMETIC: dict[int, Callable[[int, int], int]] = {
    Op.ADD: operator.add,
    Op.SUBTRACT: operator.sub,
    Op.EQUAL: operator.eq,
    Op.LESS: operator.lt,
    Op.GREATER: operator.gt,
    Op.AND: lambda left, right: bool(left and right),
    Op.OR: lambda left, right: bool(left or right),
}


class Effect:
    """What a program does with a match. `end` is `limit + 1` if that takes in the text's end."""

    def __init__(self, state: State, start: int, end: int, limit: int) -> None:
        self.state, self.start, self.end, self.limit = state, start, end, limit
        self.parts = {TOKEN_TEXT: (start, end)}
        self.styles: dict[int, tuple[int, int]] = {}  # by part: a role and a name
        self.scratch: dict[int, int] = {}  # the texts that the program has made
        self.reports: tuple[int, ...] = ()
        self.keep: int | None = None
        self.back = 0
        self.more = self.indent = False
        self.reads_text = False  # if not, it would do the same with any other match

    def part(self, part: int) -> tuple[int, int]:
        """A part that nothing has set is empty."""
        self.reads_text = True
        return self.parts.get(part, (self.start, self.start))

    def characters(self, part: int) -> tuple[int, int]:
        """The span of a part, without the end of the text."""
        start, end = self.parts.get(part, (self.start, self.start))
        return min(start, self.limit), min(end, self.limit)

    def kept_end(self) -> int:
        length = self.characters(TOKEN_TEXT)[1] - self.start
        kept = length if self.keep is None else min(self.keep, length)
        return self.start + max(0, kept - self.back)


class Interpreter:
    def __init__(self, tables: Tables, states: States, submatcher: Submatcher) -> None:
        self._stack_depth = tables.settings.stack_depth
        self._states, self._submatcher = states, submatcher

    def run(self, code: Sequence[Instruction], counter: int, effect: Effect) -> bool:
        """Returns False if a guard fails."""
        stack: list[int] = []
        while True:
            op, a, b, c, d = code[counter]
            counter += 1
            if op >= Op.STYLE:
                self._act(op, a, b, c, stack, effect)
            elif op >= Op.COPY:
                self._divide(op, a, b, c, d, effect)
            elif op >= Op.NUMBER:
                stack.append(self._value(op, a, b, stack, effect))
            elif op == Op.STOP:
                return True
            elif op == Op.SKIP or not stack.pop():
                if op == Op.GUARD:
                    return False
                counter += a

    def _value(self, op: int, a: int, b: int, stack: list[int], effect: Effect) -> int:
        match op:
            case Op.NUMBER | Op.MODE:
                return a
            case Op.LOAD:
                return self._states.variables[effect.state.variables][a]
            case Op.CURRENT_MODE:
                return effect.state.mode
            case Op.NESTING:
                return self._states.nesting(effect.state)
            case Op.LENGTH:
                return self._length(a, effect)
            case Op.SAME:
                is_as_long = self._length(a, effect) == self._length(b, effect)
                return is_as_long and self._text(a, effect) == self._text(b, effect)
            case Op.MATCHES:
                start, end = self._span(a, effect)
                return self._submatcher.cut(b, 0, start, end) == end
            case Op.INTEGER:
                front = islice(self._states.characters(self._text(a, effect)), INTEGER_DIGITS)
                return int("".join(takewhile("0123456789".__contains__, front)) or 0)
            case Op.NOT:
                return not stack.pop()
        right, left = stack.pop(), stack.pop()
        return _ARITHMETIC[op](left, right)

    def _divide(self, op: int, a: int, b: int, c: int, d: int, effect: Effect) -> None:
        match op:
            case Op.COPY:
                effect.parts[a] = effect.part(b)
            case Op.SPLIT:
                start, end = effect.part(a)
                cut = max(start, self._submatcher.cut(c, d, start, end))
                effect.parts[a], effect.parts[b] = (start, cut), (cut, end)
            case Op.TRIM:
                start, end = effect.parts[TOKEN_TEXT]
                effect.parts[TOKEN_TEXT] = start, max(start, end - a)

    def _act(self, op: int, a: int, b: int, c: int, stack: list[int], effect: Effect) -> None:
        states, state = self._states, effect.state
        match op:
            case Op.STYLE:
                role, name = effect.styles.get(a, (0, 0))
                effect.styles[a] = b or role, c or name
            case Op.REPORT:
                effect.reports += (a,)
            case Op.STORE:
                values = list(states.variables[state.variables])
                values[a] = max(-LARGEST_VALUE, min(int(stack.pop()), LARGEST_VALUE))
                effect.state = state._replace(variables=states.variables.number(tuple(values)))
            case Op.BEGIN:
                effect.state = state._replace(mode=stack.pop())
            case Op.PUSH:
                self._push(stack.pop(), self._text(a, effect), effect)
            case Op.POP if state.below == NO_STATE:
                effect.reports += (UNMATCHED_POP,)
            case Op.POP:
                effect.state = states.popped(state)
            case Op.QUEUE if states.queue_length(state) >= QUEUE_LENGTH:
                stack.pop()
                effect.reports += (QUEUE_FULL,)
            case Op.QUEUE:
                effect.state = states.queued(state, stack.pop(), self._text(a, effect))
            case Op.DEQUEUE:
                effect.state = state._replace(queue=NO_STATE)
                for frame in states.chain(state.queue, "below"):
                    self._push(frame.mode, frame.delimiter, effect)
            case Op.KEEP:
                effect.keep, effect.back = stack.pop(), 0
            case Op.BACK:
                effect.back += max(0, stack.pop())
            case Op.MORE:
                effect.more = True
            case Op.INDENT:
                effect.indent = True
            case Op.LOWER:
                effect.scratch[a] = self._submatcher.text(*self._span(b, effect), is_lowered=True)
            case Op.PREFIX:
                effect.scratch[a] = states.prefixed(chr(b), self._text(c, effect))

    def _push(self, mode: int, delimiter: int, effect: Effect) -> None:
        if effect.state.depth >= self._stack_depth:
            effect.reports += (TOO_DEEP,)
        else:
            effect.state = self._states.pushed(effect.state, mode, delimiter)

    def _span(self, part: int, effect: Effect) -> tuple[int, int]:
        effect.reads_text = True
        return effect.characters(part)

    def _length(self, text: int, effect: Effect) -> int:
        if text < TOKEN_TEXT:
            return self._states.texts[self._text(text, effect)].length
        start, end = self._span(text, effect)
        return end - start

    def _text(self, text: int, effect: Effect) -> int:
        if text < TOKEN_TEXT:
            return effect.state.delimiter if text == DELIMITER else effect.scratch.get(text, 0)
        return self._submatcher.text(*self._span(text, effect))
