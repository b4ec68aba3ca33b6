"""A compiled spec: sections of flat integers, and a pool of strings that they point into.

A state of an automaton is a *row* of `moves`, named by the index of its first cell. That cell is
the row's label: the best clause that accepts there, or 0. The cell `row + symbol` is the next row.
Row 0 is dead.
"""

from array import array
from functools import cached_property
from typing import NamedTuple

from lexls.machine.instructions import Instruction
from lexls.profile import ALIAS, FIRST_LINE, GLOB, Fact

END_SYMBOL, NEWLINE_SYMBOL, FIRST_SYMBOL = 1, 2, 3

# All tables start with these strings.
FIXED_STRINGS = ("", "text", "error", "whitespace", "warning")
TEXT_ROLE, ERROR_ROLE, WHITESPACE_ROLE = 1, 2, 3

# And with reports of these mishaps. Report 0, of unmatched text, has no message of its own.
UNMATCHED_TEXT, UNMATCHED_POP, TOO_DEEP, BAD_DEDENT, NO_PROGRESS, NEVER_CLOSED, QUEUE_FULL = range(
    7
)
FIXED_REPORTS = 7
AT_TOKEN, AT_OPENER, AT_PUSHER = range(3)

SHORT_MATCH = 255  # a guard is tried on every match this short, and on its rule's longest
IDLE_STEPS = 100  # steps in a row that neither consume text nor shrink the stack
REGION_DEPTH = 32
QUEUE_LENGTH = 64
INTEGER_DIGITS = 9
NO_VARIABLE = UNCHANGED = -1
LARGEST_VALUE = 2**31 - 1


class Settings(NamedTuple):
    name: int
    width: int  # of a row
    parts: int  # that programs use
    stack_depth: int


class Mode(NamedTuple):
    """A start state of the spec."""

    name: int
    start: int
    line_start: int  # the start row at the beginning of a line
    embeds: int  # a variable: the first mode of the grammar that scans the text between its matches
    indent: int
    dedent: int
    is_quiet: int
    first_watch: int
    watch_count: int


class Watch(NamedTuple):
    """After a token with this role and name, a variable has this value. A 0 fits any token."""

    variable: int
    role: int
    name: int
    value: int  # or UNCHANGED


class Clause(NamedTuple):
    """A rule, less the tests on its text that the automaton has already settled."""

    rule: int
    program: int  # its first instruction
    is_guarded: int
    otherwise: int  # the next best clause for the same text, or 0


class RuleSite(NamedTuple):
    source: int
    line: int


class ReportForm(NamedTuple):
    severity: int
    message: int
    anchor: int


# The fields of each section's records, in the order of the sections.
SECTIONS: dict[str, tuple[str, ...]] = {
    "settings": Settings._fields,
    "facts": Fact._fields,
    "sources": ("file",),
    "rules": RuleSite._fields,
    "reports": ReportForm._fields,
    "variables": ("value", "is_mode"),
    "modes": Mode._fields,
    "watches": Watch._fields,
    "clauses": Clause._fields,
    "code": Instruction._fields,
    "cases": ("character", "lower"),
    "ranges": ("first", "symbol"),
    "moves": ("cell",),
}


class Tables:
    def __init__(
        self, words: "array[int]", strings: tuple[str, ...], paths: tuple[str, ...] = ()
    ) -> None:
        """`words` has each section's length, then its integers. Raises ValueError if it has not.

        `paths` is no part of the format: it says where this machine keeps each source.
        """
        self.words, self.strings, self.paths = words, strings, paths
        self.sections: dict[str, memoryview] = {}
        rest = memoryview(words)
        for name, fields in SECTIONS.items():
            if not rest or not 0 <= rest[0] < len(rest) or rest[0] % len(fields):
                raise ValueError(f"the tables have an invalid size of {name}")
            self.sections[name], rest = rest[1 : 1 + rest[0]], rest[1 + rest[0] :]
        if rest or len(self.sections["settings"]) != len(Settings._fields):
            raise ValueError("the tables have an invalid size")
        self.settings = Settings(*self.sections["settings"])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tables) and self._fields() == other._fields()

    def __reduce__(self) -> tuple[object, ...]:
        return Tables, self._fields()

    def _fields(self) -> tuple[object, ...]:
        return self.words, self.strings, self.paths

    def count(self, section: str) -> int:
        return len(self.sections[section]) // len(SECTIONS[section])

    def column(self, section: str, field: str) -> memoryview:
        fields = SECTIONS[section]
        return self.sections[section][fields.index(field) :: len(fields)]

    def records(self, section: str) -> list[tuple[int, ...]]:
        columns = (self.column(section, field) for field in SECTIONS[section])
        return list(zip(*columns, strict=True))

    @property
    def name(self) -> str:
        return self.strings[self.settings.name]

    @property
    def aliases(self) -> tuple[str, ...]:
        return tuple(fact.first for fact in self.facts if fact.topic == ALIAS)

    @property
    def files(self) -> tuple[str, ...]:
        return tuple(fact.first for fact in self.facts if fact.topic == GLOB)

    @property
    def first_lines(self) -> tuple[str, ...]:
        return tuple(fact.first for fact in self.facts if fact.topic == FIRST_LINE)

    def source(self, index: int) -> str:
        """The path of a spec file if it is known, and otherwise its name."""
        return self.paths[index] if self.paths else self.strings[self.sections["sources"][index]]

    @cached_property
    def facts(self) -> list[Fact]:
        return [Fact(*(self.strings[n] for n in record)) for record in self.records("facts")]

    @cached_property
    def rules(self) -> list[RuleSite]:
        return list(map(RuleSite._make, self.records("rules")))

    @cached_property
    def reports(self) -> list[ReportForm]:
        return list(map(ReportForm._make, self.records("reports")))

    @cached_property
    def modes(self) -> list[Mode]:
        return list(map(Mode._make, self.records("modes")))

    @cached_property
    def watches(self) -> list[Watch]:
        return list(map(Watch._make, self.records("watches")))

    @cached_property
    def lower_case(self) -> dict[str, str]:
        return {chr(character): chr(lower) for character, lower in self.records("cases")}

    @cached_property
    def clauses(self) -> list[Clause]:
        return list(map(Clause._make, self.records("clauses")))

    @cached_property
    def code(self) -> list[Instruction]:
        return list(map(Instruction._make, self.records("code")))

    @cached_property
    def moves(self) -> "array[int]":
        return array("i", self.sections["moves"].tobytes())  # quicker to index than a view
