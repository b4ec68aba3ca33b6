"""Decides which of a file's variables the scanner must keep.

None is tracked at first. One is taken on when a doubt that matters hangs on it, and given up for
good if it turns out to be assigned something unknown, or to measure the text: a line number or a
buffer's length in the state would stop an edited document from ever rejoining its old tokens.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field

from lexls import limits
from lexls.dialects import words
from lexls.dialects.host.code import Char
from lexls.dialects.lowering.values import LEXEME_LENGTH, Kind, Runtime, Symbol, split_offset
from lexls.dialects.words import mentions
from lexls.spec import actions as act

_FIRST_SYMBOL = 1000
_TRUTHS = {"TRUE": 1, "FALSE": 0, "NULL": 0}


@dataclass
class Usage:
    """What following one action showed of the variables."""

    touched: set[str] = field(default_factory=set)
    wanted: set[str] = field(default_factory=set)
    stacks: set[str] = field(default_factory=set)  # containers that states are put into
    unbounded: set[str] = field(default_factory=set)  # compared with more than a small number
    is_for_mark: bool = False  # whether its rule matches one fixed sign or word, such as `%%`
    compares_text: bool = False  # whether the lexeme is compared with a stored one
    # None stands for a value that cannot be known.
    writes: defaultdict[str, set[Runtime | None]] = field(default_factory=lambda: defaultdict(set))

    def add(self, other: "Usage") -> None:
        self.touched |= other.touched
        self.wanted |= other.wanted
        self.stacks |= other.stacks
        self.unbounded |= other.unbounded
        self.compares_text |= other.compares_text
        for name, values in other.writes.items():
            self.writes[name] |= values


class Variables:
    def __init__(self, initial_value: Callable[[str], int | str]) -> None:
        self.tracked: set[str] = set()
        self.stacks: set[str] = set()
        self.labels: dict[int, str] = {}  # the token names that numbers stand for
        self.first_values: dict[str, act.Constant | act.StateName] = {}  # set by start-up code
        self._initial_value = initial_value
        self._given_up: set[str] = set()
        self._writes: dict[str, set[Runtime | None]] = {}
        self._kinds: dict[str, Kind] = {}
        self._numbers: dict[str, int] = {}
        self._compared: set[str] = set()
        self._often_written: set[str] = set()
        self._unbounded: set[str] = set()

    def is_assigned(self, name: str) -> bool:
        return name in self._writes

    def kind(self, name: str) -> Kind:
        return self._kinds.get(name, "int")

    def constants(self, name: str) -> list[int]:
        written = (write.expression for write in self._writes.get(name, ()) if write)
        return sorted({value.value for value in written if isinstance(value, act.Constant)})

    def may_be_set_false(self, name: str) -> bool:
        return any(w and w.expression != act.Constant(True) for w in self._writes.get(name, ()))

    def number_for(self, value: Symbol | int) -> int:
        """A number of its own for a constant whose value the file does not give."""
        if isinstance(value, int):
            if isinstance(value, Char):
                self.labels.setdefault(value, f"'{chr(value)}'")
            return value
        fresh = self._numbers.setdefault(value.name, _FIRST_SYMBOL + len(self._numbers))
        result = fresh if value.value is None else value.value
        self.labels.setdefault(result, value.name)
        return result

    def view(self, names: Iterable[str]) -> Hashable:
        """All that an action can see of `names`. It is followed again when this changes."""
        return frozenset(
            (
                name,
                name in self.stacks,
                name in self.tracked and (self.kind(name), *self.constants(name)),
                name in self.tracked and self.kind(name) == "bool" and self.may_be_set_false(name),
            )
            for name in names
            if name in self._writes or name in self.stacks
        )

    def learn(self, usages: list[Usage]) -> None:
        were_tracked = set(self.tracked)
        kinds_before = dict(self._kinds)
        self._writes = defaultdict(set, {name: set() for name in self._writes})
        for usage in usages:
            self.stacks |= usage.stacks
            for name, writes in usage.writes.items():
                self._writes[name] |= writes
        self._writes = dict(self._writes)
        # A kind only ever rises, or the passes could go round in circles.
        self._kinds = {
            name: _kind(writes, kinds_before.get(name)) for name, writes in self._writes.items()
        }
        self._often_written = set().union(*(u.writes for u in usages if not u.is_for_mark))
        self._unbounded.update(*(usage.unbounded for usage in usages))
        self._compared = set().union(*(usage.touched for usage in usages if usage.compares_text))
        wanted = set().union(*(usage.wanted for usage in usages)) & self._writes.keys()
        room = limits.VARIABLES - len(self.tracked)
        self.tracked.update(sorted(wanted - self._given_up - self.tracked)[:room])
        has_settled = all(kinds_before.get(name) == self.kind(name) for name in self.tracked)
        if self.tracked == were_tracked and has_settled:
            self._give_up({name for name in self.tracked if not self._is_fit(name)})

    def initial(self, name: str, states: Sequence[str]) -> act.Constant | act.StateName:
        if name in self.first_values:
            return self.first_values[name]
        value = self._initial_value(name)
        if self.kind(name) == "state":
            return act.StateName(value if isinstance(value, str) and value in states else states[0])
        if isinstance(value, str):
            value = _TRUTHS[value] if value in _TRUTHS else self.number_for(Symbol(value))
        return act.Constant(
            bool(value) if self.kind(name) == "bool" else min(int(value), 2**31 - 1)
        )

    def give_up_all(self) -> None:
        self._give_up(set(self._writes))

    def _give_up(self, names: set[str]) -> None:
        self._given_up |= names
        self.tracked -= names

    def _is_fit(self, name: str) -> bool:
        if self.kind(name) == "text" and name not in self._compared:
            return False
        written = {write.expression for write in self._writes[name] if write}
        own = act.Variable(name)
        # One that no action changes must be changed from outside, if at all.
        if None in self._writes[name] or written <= {own, self.initial(name, ("",))}:
            return False
        steps = [split_offset(value) for value in written if own in act.subexpressions(value)]
        if not any(base != own or offset for base, offset in steps):
            return True
        counts_down = any(base == own and offset < 0 for base, offset in steps)
        by_lexeme = (act.Binary(sign, own, LEXEME_LENGTH) for sign in "+-")
        is_regular = {base for base, _ in steps} <= {own, *by_lexeme}
        counts_marks = name not in self._often_written
        counts_a_few = len(steps) < len(written) and name not in self._unbounded  # between resets
        is_bounded = counts_down or counts_marks or counts_a_few
        return is_bounded and is_regular and not mentions(name, words.MEASURE)


def _kind(writes: set[Runtime | None], before: Kind | None) -> Kind:
    kinds = {write.kind for write in writes if write}
    if before in ("text", "state"):
        kinds.add(before)
    by_precedence: tuple[Kind, ...] = ("text", "state", "int", "bool")
    return next((kind for kind in by_precedence if kind in kinds), "int")
