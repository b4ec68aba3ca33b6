"""`<A,B>` before a rule and `<A,B> { ... }` around several, as flex and JFlex both write them."""

from lexls import limits
from lexls.dialects.syntax.cursor import Cursor
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.errors import Location, spec_error
from lexls.fixes import suggest
from lexls.spec.model import EVERY_STATE, Extent


class StateScopes:
    def __init__(self, cursor: Cursor, file: LexerFile, name_pattern: str) -> None:
        self._cursor = cursor
        self._file = file
        self._name = name_pattern
        self._open: list[tuple[tuple[str, ...], Location]] = []

    def take_prefix(self) -> tuple[str, ...] | None:
        cursor = self._cursor
        if cursor.take(r"<\*>"):
            return (EVERY_STATE,)
        if not cursor.take(rf"<(?=\s*{self._name}\s*[,>])"):
            return None
        names: list[str] = []
        while not names or cursor.take(r"\s*,"):
            name = cursor.expect(rf"\s*({self._name})", "the name of a state")
            if name[1] not in self._file.states:
                place = cursor.span(name, 1)
                hint = suggest(name[1], self._file.states, "", place) or None
                raise spec_error(place, f"the state {name[1]} is not declared", hint)
            names.append(name[1])
        cursor.expect(r"\s*>", "`>`")
        return tuple(names)

    def within(self, states: tuple[str, ...] | None) -> tuple[str, ...]:
        """A rule's own states and those of the scopes around it."""
        around = self._open[-1][0] if self._open else ()
        together = tuple(dict.fromkeys(around + (states or ())))
        return (EVERY_STATE,) if EVERY_STATE in together else together

    def extent(self, start: int) -> Extent:
        """Of the rule that has just been read."""
        return Extent(self._cursor.since(start), self._open[-1][1] if self._open else None)

    def open(self, states: tuple[str, ...]) -> None:
        brace = self._cursor.source.at(self._cursor.position - 1)
        if len(self._open) == limits.NESTING:
            raise spec_error(brace, f"scopes nest more than {limits.NESTING} deep")
        self._open.append((self.within(states), brace))

    def take_closer(self) -> bool:
        closes = bool(self._open and self._cursor.take(r"\}"))
        if closes:
            self._open.pop()
        return closes

    def finish(self) -> None:
        if self._open:
            raise spec_error(self._open[-1][1], "this `{` is never closed")
