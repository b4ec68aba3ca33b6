"""What a TextMate grammar cannot say. Each note names a rule, and says what happens instead."""

from collections.abc import Iterable

from lexls.errors import Location
from lexls.export.textmate.model import Case
from lexls.printing import printable

NEVER_CLOSED = (
    "TextMate sees one line at a time, so it colours this token even if it is never finished"
)
DECIDED_LATER = "TextMate must colour this token before a later line decides its role"
ONE_LINE = "TextMate sees one line at a time, so this rule matches only within a line"
MORE_UNSURE = "TextMate must colour the text of `more` before it knows which token will take it"
MORE_UNTAKEN = "TextMate colours the text of `more` even if no token ever takes it"
CIRCLES = "this rule can go in circles without consuming text; TextMate then marks one character"
INTRICATE = "this pattern is too intricate for TextMate, so it is left out"
UNGUARDED = "this pattern is too intricate for TextMate to tell when another rule beats it"
DIVISION = "TextMate may divide this match differently between its captures and its context"
LENGTH = "TextMate cannot measure or copy a text of any length, so it follows only the shortest"
NUMBER = "TextMate cannot read a number from the text, so it takes this one as 0"
DELIMITER = "TextMate can only compare a delimiter to end the state that it was carried into"
UNTESTED = "TextMate cannot test the delimiter here, so any text of this shape will do"
UNLIKE = "TextMate compares only the text with the delimiter, whatever this rule's pattern allows"
COUNTED = "TextMate counts on its stack, so it cannot pop here while a counter is high"
PARTS = "TextMate sees one line at a time, so captures have no colour in a match of several lines"
REGION_ECHO = "TextMate ends what is open inside a region at any line of this shape"
STACK = "TextMate can leave only one state at a time, so it follows only a part of this action"
QUEUE = "TextMate follows only one queued state, and only if it is dequeued at the same nesting"
RETURN = "TextMate cannot tell how the state that this rule pushes was left, so it assumes one way"
TANGLED = "TextMate cannot tell this change of state from another on the same text"
FORGETS = "TextMate may mistake the last token for an `after` test that follows this rule"
NEXT_LINE = "TextMate sees one line at a time, so this rule starts after its line break"
STUCK = "TextMate cannot leave the state here, so it stays in it"
LAST_TOKEN = "TextMate cannot tell which of this rule's pieces is the last, for `after`"
REGION = "TextMate scans the line on which this rule ends a region apart from the lines before it"


def ignored(variable: str) -> str:
    return f"TextMate has no variables, and `{variable}` has too many values: it keeps its first"


def limited(variable: str) -> str:
    return f"TextMate has no variables, so it follows `{variable}` only for small values"


class Notes:
    def __init__(self) -> None:
        self._found: set[tuple[str, int, str]] = set()

    def add(self, cases: Iterable[Case], message: str) -> None:
        for case in cases:
            for origin in case.origins:
                self.add_at(origin.location, message)

    def add_at(self, place: Location, message: str) -> None:
        self._found.add((place.source.path, place.line, message))

    def lines(self) -> tuple[str, ...]:
        return tuple(printable("{}:{}: note: {}".format(*each)) for each in sorted(self._found))
