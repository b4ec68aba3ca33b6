"""The state between tokens. All its parts are interned, so it is one integer at any depth."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from lexls.machine.records import NO_STATE, State
from lexls.machine.tables import UNCHANGED, Tables, Watch

Record = TypeVar("Record", bound=Hashable)


class Arena(Generic[Record]):
    """Gives equal records equal numbers."""

    def __init__(self, *first: Record) -> None:
        self.records = list(first)
        self._numbers = {record: number for number, record in enumerate(first)}

    def __getitem__(self, number: int) -> Record:
        return self.records[number]

    def number(self, record: Record) -> int:
        number = self._numbers.setdefault(record, len(self.records))
        if number == len(self.records):
            self.records.append(record)
        return number


class Block(NamedTuple):
    """An indented block. Block 0 is the margin."""

    width: int = 0
    below: int = 0


class Suffix(NamedTuple):
    """A text, as its first character and the rest. Texts that end alike share their cells."""

    first: str = ""
    rest: int = 0
    length: int = 0


class States(Arena[State]):
    def __init__(self, tables: Tables) -> None:
        super().__init__(State())
        self.variables = Arena(tuple(tables.column("variables", "value")))
        self.blocks = Arena(Block())
        self.texts = Arena(Suffix())

    def pushed(self, state: State, mode: int, delimiter: int) -> State:
        below = self.number(state._replace(variables=0, indents=0, queue=NO_STATE))
        return state._replace(mode=mode, delimiter=delimiter, below=below, depth=state.depth + 1)

    def popped(self, state: State) -> State:
        mode, delimiter, below, depth, *_ = self[state.below]
        return state._replace(mode=mode, delimiter=delimiter, below=below, depth=depth)

    def queued(self, state: State, mode: int, delimiter: int) -> State:
        frame = State(mode, delimiter, below=state.queue, depth=self.queue_length(state))
        return state._replace(queue=self.number(frame))

    def queue_length(self, state: State) -> int:
        return 0 if state.queue == NO_STATE else self[state.queue].depth + 1

    def watched(self, state: State, watches: Sequence[Watch], role: int, name: int) -> State:
        """The state after a token. Of the watches that fit it, a later one wins."""
        before = self.variables[state.variables]
        values = list(before)
        for watch in watches:
            if watch.role in (0, role) and watch.name in (0, name):
                is_kept = watch.value == UNCHANGED
                values[watch.variable] = before[watch.variable] if is_kept else watch.value
        return state._replace(variables=self.variables.number(tuple(values)))

    def embedded(self, outer: int, mode: int) -> State:
        """The state in which an embedded grammar starts."""
        return State(mode, depth=self[outer].depth + 1, outer=outer)

    def nesting(self, state: State) -> int:
        return state.depth - (0 if state.outer == NO_STATE else self[state.outer].depth + 1)

    def indented(self, state: State, width: int) -> tuple[State, int, bool]:
        """The state at a line of this width, the change in open blocks, and whether it lines up."""
        blocks, block, change = self.blocks, state.indents, 0
        if width > blocks[block].width:
            return state._replace(indents=blocks.number(Block(width, block))), 1, True
        while block and width <= blocks[blocks[block].below].width:
            block, change = blocks[block].below, change - 1
        lines_up = width == blocks[block].width
        if not lines_up:  # the block takes the new width, so that its next line is no error too
            block = blocks.number(Block(width, blocks[block].below))
        return state._replace(indents=block), change, lines_up

    def prefixed(self, character: str, text: int) -> int:
        return self.texts.number(Suffix(character, text, self.texts[text].length + 1))

    def characters(self, text: int) -> Iterator[str]:
        while text:
            character, text, _ = self.texts[text]
            yield character

    def widths(self, block: int) -> Iterator[int]:
        """Innermost first."""
        while block:
            width, block = self.blocks[block]
            yield width

    def chain(self, number: int, link: str) -> Iterator[State]:
        """A state, then those that its `below` or its `outer` leads to."""
        while number != NO_STATE:
            yield self[number]
            number = getattr(self[number], link)
