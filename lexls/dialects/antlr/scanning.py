"""The words, marks and blocks of a `.g4` file."""

from lexls import effort
from lexls.dialects.syntax.cursor import Cursor
from lexls.errors import Location, SpecError, spec_error

NAME = r"[^\W\d_][\w\u00B7\u0300-\u036F\u203F\u2040]*+"
_GAP = r"(?:[ \t\n\r\f\ufeff]++|//.*+|/\*(?s:.*?)\*/)*+"
_LITERAL = r"'(?:\\.|[^'\\\n])*+'"
_SET = r"\[(?:\\.|[^\]\\\n])*+\]"
# A quote that is not closed on its line, as in a Python comment, is just a character.
_IN_CODE = rf'{_LITERAL}|"(?:\\.|[^"\\\n])*+"|//.*+|/\*(?s:.*?)(?:\*/|\Z)|\\.|[\w\s]++|(?s:.)'


class Scanner:
    """Always stands after blanks and comments."""

    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self.end = cursor.position  # of the last item
        self._skip_gap()

    @property
    def position(self) -> int:
        return self._cursor.position

    @property
    def at_end(self) -> bool:
        return self._cursor.at_end

    def sees(self, *patterns: str) -> bool:
        return self._cursor.sees(_GAP.join(f"(?:{each})" for each in patterns)) is not None

    def take(self, pattern: str) -> Location | None:
        effort.spend(8)
        if not (found := self._cursor.take(pattern)):
            return None
        self._skip_gap()
        return self._cursor.span(found)

    def expect(self, pattern: str, what: str) -> Location:
        if found := self.take(pattern):
            return found
        raise self.unexpected(what)

    def name(self) -> Location:
        return self.expect(NAME, "a name")

    def literal(self) -> Location:
        return self._quoted(_LITERAL, "'")

    def set(self) -> Location:
        return self._quoted(_SET, "[")

    def block(self, brackets: str = "{}") -> Location:
        """The code between a pair of brackets."""
        cursor, start, depth = self._cursor, self.position, 1
        if cursor.next != brackets[0]:
            raise self.unexpected(f"`{brackets[0]}`")
        cursor.position += 1
        while depth and (found := cursor.take(_IN_CODE)):
            effort.spend(8)
            depth += (found[0] == brackets[0]) - (found[0] == brackets[1])
        if depth:
            raise spec_error(cursor.source.at(start), f"this `{brackets[0]}` is never closed")
        inside = cursor.source.at(start + 1, self.position - 1)
        self._skip_gap()
        return inside

    def since(self, start: int) -> Location:
        return self._cursor.source.at(start, self.end)

    def unexpected(self, wanted: str) -> SpecError:
        return self._cursor.unexpected(wanted)

    def _quoted(self, pattern: str, opener: str) -> Location:
        if self._cursor.next == opener and not self._cursor.sees(pattern):
            place = self._cursor.source.at(self.position)
            raise spec_error(place, f"this `{opener}` is not closed on its line")
        return self.expect(pattern, f"`{opener}`")

    def _skip_gap(self) -> None:
        self.end = self.position
        self._cursor.take(_GAP)
        if found := self._cursor.sees(r"/\*"):
            raise spec_error(self._cursor.span(found), "this comment is never closed")
