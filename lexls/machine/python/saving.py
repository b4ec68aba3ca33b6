"""A state as bytes, for a host that keeps states itself or hands one to another runtime."""

from __future__ import annotations

from collections.abc import Iterator

from lexls.machine.python.state import Block, States
from lexls.machine.records import NO_STATE, State
from lexls.machine.tables import LARGEST_VALUE, QUEUE_LENGTH, REGION_DEPTH, Tables

_INHERITED = -1  # in place of a length: the delimiter is that of the frame below


def save_state(states: States, number: int) -> bytes:
    grammars = [number, *(state.outer for state in states.chain(number, "outer"))][:-1]
    values = [len(grammars)]
    for top in reversed(grammars):
        widths = list(states.widths(states[top].indents))
        values += *states.variables[states[top].variables], len(widths), *widths[::-1]
        values += *_frame_values(states, top), *_frame_values(states, states[top].queue)
    return bytes(byte for value in values for byte in _varint(value))


def _frame_values(states: States, top: int) -> list[int]:
    frames = list(states.chain(top, "below"))
    values, inherited = [len(frames)], 0
    for frame in reversed(frames):
        if frame.delimiter == inherited:
            values += frame.mode, _INHERITED
        else:
            codes = list(map(ord, states.characters(frame.delimiter)))
            values += frame.mode, len(codes), *codes[::-1]
        inherited = frame.delimiter
    return values


def restore_state(states: States, tables: Tables, data: bytes) -> int:
    """Raises ValueError if `data` is no state of these tables."""
    values = _read_varints(data)

    def take(least: int, most: int) -> int:
        if not least <= (value := next(values, least - 1)) <= most:
            raise ValueError("these bytes are no state of this lexer")
        return value

    def frame(inherited: int) -> tuple[int, int]:
        mode, length, text = take(0, last_mode), take(_INHERITED, len(data)), 0
        for _ in range(length):
            text = states.prefixed(chr(take(0, 0x10FFFF)), text)
        return mode, inherited if length == _INHERITED else text

    number, last_mode = NO_STATE, len(tables.modes) - 1
    bounds = {0: (-LARGEST_VALUE, LARGEST_VALUE), 1: (0, last_mode)}
    for _ in range(take(1, REGION_DEPTH + 1)):
        variables = tuple(take(*bounds[flag]) for flag in tables.column("variables", "is_mode"))
        block = 0
        for _ in range(take(0, len(data))):
            width = take(states.blocks[block].width + 1, LARGEST_VALUE)
            block = states.blocks.number(Block(width, block))
        pushes, (mode, delimiter) = take(1, len(data)) - 1, frame(0)
        state = State(mode) if number == NO_STATE else states.embedded(number, mode)
        state = state._replace(delimiter=delimiter)
        for _ in range(pushes):
            state = states.pushed(state, *frame(state.delimiter))
        delimiter = 0
        for _ in range(take(0, QUEUE_LENGTH)):
            mode, delimiter = frame(delimiter)
            state = states.queued(state, mode, delimiter)
        state = state._replace(variables=states.variables.number(variables), indents=block)
        number = states.number(state)
    if next(values, None) is not None:
        raise ValueError("these bytes are no state of this lexer")
    return number


def _varint(value: int) -> Iterator[int]:
    value = 2 * value if value >= 0 else -2 * value - 1
    while value >= 0x80:
        yield value & 0x7F | 0x80
        value >>= 7
    yield value


def _read_varints(data: bytes) -> Iterator[int]:
    value = shift = 0
    for byte in data:
        value, shift = value | (byte & 0x7F) << shift, shift + 7
        if shift > 35:
            break
        if byte < 0x80:
            yield -(value + 1) // 2 if value & 1 else value // 2
            value = shift = 0
    if shift:
        raise ValueError("these bytes are no state of this lexer")
