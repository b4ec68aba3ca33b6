"""Runs a rule's action program. The program is data, and can only describe a token and a state."""

from __future__ import annotations

import operator
from collections.abc import Callable

from lexls import limits
from lexls.scanner.state import Interner, State
from lexls.scanner.submatch import Lexeme
from lexls.scanner.tables import Code, Report

_OPERATORS: dict[str, Callable[[Code, Code], Code]] = {
    "+": operator.add,
    "-": operator.sub,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "and": lambda left, right: bool(left and right),
    "or": lambda left, right: bool(left or right),
}
_LARGEST = 2**31 - 1
_UNMATCHED_POP = Report("error", "unmatched '{text}'")
_TOO_DEEP = Report("error", f"nested more than {limits.STACK_DEPTH:,} deep")


class Effect:
    """What a program does in one state, to one lexeme."""

    def __init__(self, states: Interner[State], state: int, lexeme: Lexeme | None) -> None:
        self._states, self._lexeme = states, lexeme
        self.state = states.values[state]
        self.styles: dict[str | None, tuple[str | None, str | None]] = {}  # capture: role, name
        self.reports: tuple[Report, ...] = ()
        self.keep: int | None = None
        self.back = 0
        self.more = self.indent = False

    def style(self, capture: str | None = None) -> tuple[str, str | None]:
        role, name = self.styles.get(capture, (None, None))
        if role is None and capture is not None:
            role = self.style()[0]
        return role or ("error" if self.reports else "text"), name

    @property
    def is_one_token(self) -> bool:
        """Whether the whole match becomes a single token with nothing to report."""
        reshapes = self.keep is not None or self.back or self.more or self.indent
        return not (reshapes or self.reports or self.styles.keys() - {None})

    def run(self, program: Code) -> Effect:
        for action in program:
            match action:
                case ["emit", role, name, capture]:
                    old_role, old_name = self.styles.get(capture, (None, None))
                    self.styles[capture] = (role or old_role, name or old_name)
                case ["begin", mode]:
                    self.state = self.state._replace(mode=self.value(mode))
                case ["push", mode, delimiter]:
                    self._push(self.value(mode), self.value(delimiter or ["delimiter"]))
                case ["pop"]:
                    self._pop()
                case ["report", *details]:
                    self.reports += (Report(*details),)
                case ["set", index, value]:
                    variables = list(self.state.variables)
                    variables[index] = max(-_LARGEST, min(int(self.value(value)), _LARGEST))
                    self.state = self.state._replace(variables=tuple(variables))
                case ["keep", count]:
                    self.keep, self.back = self.value(count), 0
                case ["back", count]:
                    self.back += max(0, self.value(count))
                case ["more"]:
                    self.more = True
                case ["indent"]:
                    self.indent = True
                case ["if", condition, then, otherwise]:
                    self.run(then if self.value(condition) else otherwise)
        return self

    def value(self, expression: Code) -> Code:
        state = self.state
        match expression:
            case int():
                return expression
            case ["variable", index]:
                return state.variables[index]
            case ["state"]:
                return state.mode
            case ["delimiter"]:
                return state.delimiter
            case ["nesting"]:
                base = 0 if state.outer is None else self._states.values[state.outer].depth + 1
                return state.depth - base
            case ["not", operand]:
                return not self.value(operand)
            case ["text", capture] if self._lexeme:
                return self._lexeme.text(capture)
            case ["len", ["text", capture]] if self._lexeme:
                return self._lexeme.length(capture)
            case ["len", operand]:
                return len(self.value(operand))
            case ["matches", capture, row] if self._lexeme:
                return self._lexeme.matches(capture, row)
        symbol, left, right = expression
        return _OPERATORS[symbol](self.value(left), self.value(right))

    def _push(self, mode: int, delimiter: str) -> None:
        state = self.state
        if state.depth >= limits.STACK_DEPTH:
            self.reports += (_TOO_DEEP,)
            return
        below = self._states.number(state._replace(variables=(), indents=0))
        self.state = state._replace(
            mode=mode, below=below, depth=state.depth + 1, delimiter=delimiter
        )

    def _pop(self) -> None:
        state = self.state
        if state.below is None:
            self.reports += (_UNMATCHED_POP,)
            return
        below = self._states.values[state.below]
        self.state = below._replace(variables=state.variables, indents=state.indents)
