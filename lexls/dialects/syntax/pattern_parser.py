"""The grammar that all three pattern syntaxes share: choices of sequences of repeated items."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

from lexls import limits
from lexls.automata import regex as rx
from lexls.automata.charset import MAX_CODE_POINT, CharSet
from lexls.dialects.bounds import PATTERN_ITEMS
from lexls.dialects.syntax.cursor import LOOK_ALIKES, Cursor, describe
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.errors import Hint, SpecError, spec_error
from lexls.fixes import change, rest_of_line

SIGNS = r"[*+?]"
COUNTS = r"\{[ \t]*([0-9]{1,9})[ \t]*(,[ \t]*([0-9]{1,9})?[ \t]*)?\}"
_IN_ASCII = str.maketrans(LOOK_ALIKES, " ''\"\"")


class PatternParser(ABC):
    repeat_operator = f"{SIGNS}|{COUNTS}"
    two_ranges = "{}-Za-{}"

    def __init__(self, cursor: Cursor, file: LexerFile) -> None:
        self.cursor = cursor
        self.file = file
        self._depth = self.open_groups = 0
        self._counted = -1  # where the last item starts

    @abstractmethod
    def skip_blanks(self) -> None:
        """Skip whatever means nothing between two items."""

    @abstractmethod
    def ends_sequence(self) -> bool: ...

    @abstractmethod
    def atom(self) -> rx.Regex: ...

    def choice(self) -> rx.Regex:
        options = [self.sequence()]
        while self.take_bar():
            options.append(self.sequence())
        return rx.choice(*options)

    def take_bar(self) -> bool:
        return self.cursor.take(r"\|") is not None

    def sequence(self) -> rx.Regex:
        self.skip_blanks()
        if not (items := self.items()):
            raise self.cursor.unexpected("a pattern")
        return rx.concat(*items)

    def items(self) -> list[rx.Regex]:
        items = []
        while not (self.cursor.next in ("", "|", ")") or self.ends_sequence()):
            items.append(self.item())
        return items

    def item(self) -> rx.Regex:
        if self.cursor.next in rx.REPEATS:
            raise self.error(f"`{self.cursor.next}` has nothing to repeat", "put it in quotes")
        self.count_item()
        return self.repeated(self.atom())

    def repeated(self, item: rx.Regex) -> rx.Regex:
        for _ in range(limits.NESTING - self._depth + 1):
            self.skip_blanks()
            if not (bounds := self.repeat_bounds(self.repeat_operator)):
                return item
            item = rx.Repeat(item, *bounds)
        raise self.too_deep()

    def repeat_bounds(self, operator: str) -> tuple[int, int | None] | None:
        found = self.cursor.take(operator)
        if not found:
            return None
        if found[0] in rx.REPEATS:
            return rx.REPEATS[found[0]]
        least = int(found[1])
        most = int(found[3]) if found[3] else None if found[2] else least
        if max(least, most or 0) > limits.REPETITION:
            message = f"a count may be at most {limits.REPETITION:,}"
            raise spec_error(self.cursor.span(found), message, "use * or +")
        if most is not None and most < least:
            raise spec_error(self.cursor.span(found), "these counts are in the wrong order")
        return least, most

    def group(self) -> rx.Regex:
        """What follows an opening parenthesis, through the closing one."""
        self.open_groups += 1
        with self.nested():
            body = self.choice()
        self.open_groups -= 1
        self.cursor.expect(r"\)", "`)`")
        return body

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise self.too_deep()
        yield
        self._depth -= 1

    def bare_character(self) -> int:
        """The next character, which stands for itself."""
        character = self.cursor.next
        if character in ("", "\n"):
            raise self.cursor.unexpected("the rest of the pattern")
        self.cursor.position += 1
        return ord(character)

    def count_item(self) -> None:
        self.file.pattern_items += self.cursor.position != self._counted
        self._counted = self.cursor.position
        if self.file.pattern_items > PATTERN_ITEMS:
            raise self.error(f"a file's patterns may have at most {PATTERN_ITEMS:,} items")

    def note_range(self, start: int, first: int, last: int) -> None:
        if ord("A") <= first <= ord("Z") and ord("a") <= last <= ord("z"):
            message = "this range also matches [ \\ ] ^ _ and `"
            written = self.cursor.since(start)
            meant = self.two_ranges.format(chr(first), chr(last))
            hint = Hint("write A-Z and a-z", change(written, meant))
            self.file.remark("suspicious-range", written, message, hint)

    def note_look_alike(self) -> None:
        if self.cursor.next in LOOK_ALIKES:
            here = self.cursor.source.at(self.cursor.position)
            message = f"{describe(self.cursor.next)} is matched as it stands"
            line = rest_of_line(here._replace(start=self.cursor.source.line_span(here.line)[0]))
            fix = change(line, line.text.translate(_IN_ASCII), "Retype this line in ASCII")
            self.file.remark(
                "look-alike", here, message, Hint("retype it in ASCII if it was pasted", fix)
            )

    def code_point(self, digits: str, base: int) -> int:
        if (value := int(digits, base)) > MAX_CODE_POINT:
            raise self.error("this escape is beyond the last Unicode character")
        return value

    def error(self, message: str, hint: str | None = None) -> SpecError:
        return spec_error(self.cursor.source.at(self.cursor.position), message, hint)

    def too_deep(self) -> SpecError:
        return self.error(f"this pattern nests more than {limits.NESTING} deep")


def span(first: int, last: int) -> CharSet:
    return CharSet.from_ranges([(first, last)] if first <= last else [])


def character(code_point: int) -> rx.Chars:
    return rx.Chars(span(code_point, code_point))


def class_of(ranges: str) -> CharSet:
    """The set for pairs of first and last characters: `azAZ`."""
    codes = [ord(c) for c in ranges]
    return CharSet.from_ranges(zip(codes[::2], codes[1::2], strict=True))
