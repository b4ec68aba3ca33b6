"""Picks, among the rules that match a text, the best one whose guard holds."""

from __future__ import annotations

from lexls.scanner.kernel import Kernel
from lexls.scanner.machine import Machine
from lexls.scanner.submatch import Lexeme
from lexls.scanner.tables import CRLF_TAIL
from lexls.scanner.window import Window

_VERDICTS = 1024


class Guards:
    """The kernel holds this, so this does not hold the kernel: a cycle would keep texts alive."""

    window: Window

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._verdicts: dict[object, bool] = {}

    def choose(self, kernel: Kernel, label: int, start: int, end: int) -> tuple[int, Lexeme] | None:
        tables = self._machine.tables
        for index in tables.labels[label]:
            lexeme = Lexeme(self.window, tables.clauses[index], start, end, kernel.limit)
            if self._machine.admits(kernel.state, tables.clauses[index], lexeme):
                return index, lexeme
        return None

    def hold(self, kernel: Kernel, label: int, start: int, end: int) -> bool:
        if kernel.window[end] == CRLF_TAIL:
            return False
        key = kernel.match_key(label, start, end)
        if key is None or key not in self._verdicts:
            if len(self._verdicts) >= _VERDICTS:
                self._verdicts.clear()
            self._verdicts[key] = self.choose(kernel, label, start, end) is not None
        return self._verdicts[key]
