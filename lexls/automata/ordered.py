"""Ordered paths: what a non-greedy loop means in ANTLR, which is not the shortest match.

The paths through a pattern have an order: options from left to right, and a non-greedy loop tries
leaving before going round. When one reaches the end, each later one that has been through a
non-greedy loop is dropped. The others go on, and may end a longer match.

So where the subset construction has a set of states, this has a list of threads. Patterns may call
each other, and a thread has a stack of the states to return to.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget
from lexls.automata.charset import END, END_OF_TEXT
from lexls.automata.product import joint_moves


@dataclass(frozen=True)
class Lazy(rx.Repeat):
    """`*?`, `+?` or `??`."""


@dataclass(frozen=True)
class Call(rx.Regex):
    """Another pattern, by its name. None may call itself before it has read a character."""

    name: str


class Thread(NamedTuple):
    state: int
    stack: tuple[int, ...] = ()
    is_lazy: bool = False


Threads = tuple[Thread, ...]
_RETURN = 0  # the state in which every pattern ends
ACCEPTING = Thread(_RETURN)


class _State(NamedTuple):
    targets: list[int]  # the preferred one first
    mask: int | None = None  # of the symbols that it reads
    callee: str | None = None
    is_lazy: bool = False


class Paths:
    def __init__(self, patterns: Mapping[str, rx.Regex], budget: Budget) -> None:
        """The only repeats are `*`, `+` and `?`."""
        self.alphabet, self.budget = Alphabet([*patterns.values(), rx.Chars(END)]), budget
        self._end = 1 << self.alphabet.symbol(END_OF_TEXT)
        self._states = [_State([])]
        self._callees = {
            name: {node.name for node in body.walk() if isinstance(node, Call)}
            for name, body in patterns.items()
        }
        self._resumed: dict[int, str] = {}  # where recursive calls return to, and in which pattern
        self._entries = {name: self._add(body, _RETURN, name) for name, body in patterns.items()}

    def start(self, name: str) -> Threads:
        return self.closure([Thread(self._entries[name])])

    def recursions(self, stack: tuple[int, ...]) -> list[str | None]:
        """For each open call, the pattern that made it, if it may lead back to that pattern."""
        self.budget.spend(10 + 2 * len(stack))
        return [self._resumed.get(state) for state in stack]

    def moves(self, threads: Threads) -> Iterator[tuple[int, Threads]]:
        """Disjoint masks, each with the threads that its symbols move, before their closure."""
        states = (self._states[thread.state] for thread in threads)
        edges = [{state.targets[0]: state.mask} if state.mask else {} for state in states]
        for mask, moved in joint_moves(edges, self.budget):
            seeds = tuple(threads[index]._replace(state=target) for index, target in moved)
            if mask & ~self._end:
                yield mask & ~self._end, seeds
            if mask & self._end and ACCEPTING in self.closure(seeds, is_at_end=True):
                yield self._end, (ACCEPTING,)

    def closure(self, seeds: Iterable[Thread], is_at_end: bool = False) -> Threads:
        """In their order, the threads that wait for a symbol, and `ACCEPTING` if one has ended."""
        found: list[Thread] = []
        seen: set[Thread] = set()
        pending, has_ended = list(seeds)[::-1], False
        while pending:
            thread = pending.pop()
            self.budget.spend(12 + len(thread.stack))
            if thread in seen or (has_ended and thread.is_lazy):
                continue
            seen.add(thread)
            state, stack = self._states[thread.state], thread.stack
            if thread.state == _RETURN and stack:
                pending.append(Thread(stack[-1], stack[:-1], thread.is_lazy))
            elif thread.state == _RETURN:
                found += [ACCEPTING] * (not has_ended)
                has_ended = True
            elif state.callee:
                # A call that is the last step needs no return, so tail recursion stays regular.
                stack += tuple(target for target in state.targets if target != _RETURN)
                pending.append(Thread(self._entries[state.callee], stack, thread.is_lazy))
            elif state.mask is None or (is_at_end and state.mask & self._end):
                is_lazy = thread.is_lazy or state.is_lazy
                pending += (Thread(target, stack, is_lazy) for target in reversed(state.targets))
            else:
                found.append(thread)
        return tuple(found)

    def _add(self, node: rx.Regex, following: int, owner: str) -> int:
        """Build `node` backwards from the state that follows it, and give its first state."""
        match node:
            case rx.Chars(characters):
                return self._state(_State([following], self.alphabet.mask(characters)))
            case Call(name):
                if following != _RETURN and self._leads(name, owner):
                    following = self._state(_State([following]))
                    self._resumed[following] = owner
                return self._state(_State([following], callee=name))
            case rx.Concat(parts):
                for part in reversed(parts):
                    following = self._add(part, following, owner)
                return following
            case rx.Choice(options):
                firsts = [self._add(option, following, owner) for option in options]
                return self._state(_State(firsts))
            case rx.Repeat(body, least, most):
                decision = _State([], is_lazy=isinstance(node, Lazy))
                number = self._state(decision)
                first = self._add(body, following if most else number, owner)
                decision.targets.extend([following, first][:: 1 if decision.is_lazy else -1])
                return first if least else number
        raise TypeError(f"{type(node).__name__} has no ordered paths")

    def _leads(self, callee: str, caller: str) -> bool:
        reached, pending = {callee}, [callee]
        while pending and caller not in reached:
            fresh = self._callees[pending.pop()] - reached
            self.budget.spend(5 + len(fresh))
            reached |= fresh
            pending += fresh
        return caller in reached

    def _state(self, state: _State) -> int:
        self.budget.spend(20)
        self._states.append(state)
        return len(self._states) - 1
