"""How a lexer fares on one sample.

Most scans are only compared, so all that they need is read from the stored arrays. Tokens become
objects only where someone looks.
"""

from collections import Counter
from collections.abc import Container, Iterator
from functools import cached_property
from math import log2
from typing import NamedTuple

from lexls.machine.tables import Tables
from lexls.scanner.scan import Scanned
from lexls.scanner.tokens import Token, tokens_between
from lexls.workbench.learning.samples import Sample

FREE_TEXT = ("comment", "string")
_MOST_FAULTS = 50
_TAIL = "\n\n"  # by the second line break, only what is left open goes on
_WEIGHTS = {"error": 1.0, "warning": 0.3, "echo": 0.2}


class Fault(NamedTuple):
    start: int
    end: int
    severity: str  # `echo` is text that no rule takes, in a dialect that passes it over
    message: str


def family(role: str) -> str:
    return role.partition(".")[0]


def is_code(token: Token) -> bool:
    return family(token.role) not in (*FREE_TEXT, "whitespace") and bool(token.text.strip())


class SampleScan:
    def __init__(self, tables: Tables, echo_lines: Container[int], sample: Sample) -> None:
        self.sample = sample
        self._scanned = Scanned(tables, sample.text + _TAIL)
        store = self._scanned.store
        counts = Counter[int]()
        for segment in store.segments:
            counts.update(segment.kinds)
        kinds = [(store.kinds[number], count) for number, count in counts.items()]
        sound = [kind for kind, _ in kinds if kind.rule and not kind.reports]
        self.size = self._scanned.count  # in tokens
        self.states = {kind.state for kind in sound}
        self.lines = {kind.rule for kind, _ in kinds if kind.rule}
        self.variety = len({(kind.rule, kind.role, kind.name) for kind in sound})
        self.roles = Counter[str]()
        for kind, count in kinds:
            self.roles[family(kind.role)] += count
        self._echo_lines = echo_lines
        self._has_echo = any(kind.role == "text" and kind.rule in echo_lines for kind in sound)

    @cached_property
    def faults(self) -> list[Fault]:
        """The first few, in the order of the text."""
        found = self._diagnostics(_MOST_FAULTS)
        echoed = (t for t in self.tokens() if t.role == "text" and t.rule in self._echo_lines)
        for token in echoed if self._has_echo else ():
            if len(found) >= _MOST_FAULTS:
                break
            if token.text.strip():
                found.append(Fault(token.start, token.end, "echo", "no rule takes this"))
        return sorted(found)

    def all_diagnostics(self) -> list[Fault]:
        """For a short text whose end matters, however many faults come before."""
        return self._diagnostics(None)

    def _diagnostics(self, limit: int | None) -> list[Fault]:
        last = len(self.sample.text) - 1
        return [
            Fault(min(each.start, last), each.end, each.severity, each.message)
            for each in self._scanned.diagnostics(limit)
            if each.start <= last or not each.message.startswith("unexpected character")
        ]

    @cached_property
    def errors(self) -> list[Fault]:
        return [fault for fault in self.faults if fault.severity == "error"]

    @cached_property
    def left_open(self) -> Token | None:
        """The last token of a string or a comment that the sample ends in."""
        size = len(self.sample.text)
        token = self.token_at(size + 1)
        if family(token.role) not in FREE_TEXT:
            return None
        is_line = family(token.role) == "comment" and "\n" not in token.text.strip()
        return None if is_line and token.start < size else token

    @cached_property
    def colours(self) -> Counter[str]:
        """How many characters have each role, blanks aside."""
        counts = Counter[str]()
        for token in self.tokens():
            counts[family(token.role)] += len("".join(token.text.split()))
        return +counts

    @property
    def last_state(self) -> str:
        return self.token_at(len(self.sample.text) + 1).state

    @cached_property
    def trouble(self) -> float:
        """0 for a clean scan. One fault leads to others, so the first counts most."""
        weights = [_WEIGHTS.get(fault.severity, 1.0) for fault in self.faults]
        return max(weights, default=0) + log2(1 + sum(weights)) / 4 + 2 * bool(self.left_open)

    def tokens(self, start: int = 0, end: int | None = None) -> Iterator[Token]:
        end = len(self.sample.text) if end is None else end
        tokens = tokens_between(self._scanned.store, self._scanned.read, max(start, 0), end)
        return (token for token in tokens if token.text)

    def token_at(self, offset: int) -> Token:
        return next(self.tokens(offset, offset + 1))

    def has_fault(self, start: int, end: int) -> bool:
        return any(fault.start < end and start < fault.end for fault in self.faults)
