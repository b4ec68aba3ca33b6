"""Rust's quoted literals, with the place in the file of each character."""

import re
from dataclasses import dataclass

from lexls import effort
from lexls.automata.charset import MAX_CODE_POINT
from lexls.errors import Location, spec_error

_FORM = re.compile(r"""([bc]?)(?:r(#*)"(.*)"\2|"(.*)"|'(.*)')""", re.DOTALL)
_ITEM = re.compile(
    r"\\(?:x(?P<byte>[0-9a-fA-F]{2})|u\{(?P<wide>[0-9a-fA-F][0-9a-fA-F_]{0,11})\}"
    r"|(?P<joined>\n[ \t\n\r]*)|(?P<letter>.?))|.",
    re.DOTALL,
)
_ESCAPES = dict(zip("nrt0\\\"'", "\n\r\t\0\\\"'", strict=True))
_SURROGATES = range(0xD800, 0xE000)


@dataclass(frozen=True)
class Literal:
    text: str  # of a byte string, one character for each byte
    is_bytes: bool
    location: Location
    offsets: tuple[int, ...]  # of each character, and then of the closing quote

    def place_of(self, start: int, end: int) -> Location:
        last = len(self.text)
        first = self.offsets[min(start, last)]
        return self.location.source.at(first, max(first + 1, self.offsets[min(end, last)]))


def read_literal(location: Location) -> Literal:
    """Raises SpecError."""
    form = _FORM.fullmatch(location.text)
    if not form:
        raise spec_error(location, "expected a string literal")
    effort.spend(20 * len(form[0]))
    is_bytes, is_raw = form[1] == "b", form[2] is not None
    start, end = (location.start + at for at in form.span(form.lastindex or 0))
    source = location.source
    if is_raw:
        return Literal(source.text[start:end], is_bytes, location, tuple(range(start, end + 1)))
    items = [item for item in _ITEM.finditer(source.text, start, end) if not item["joined"]]
    text = "".join(_character(item, source.at(*item.span())) for item in items)
    return Literal(text, is_bytes, location, (*(item.start() for item in items), end))


def _character(item: re.Match[str], location: Location) -> str:
    if digits := item["byte"] or item["wide"]:
        code = int(digits.replace("_", ""), 16)
        if code > MAX_CODE_POINT or code in _SURROGATES:
            raise spec_error(location, "this escape is not a Unicode character")
        return chr(code)
    if item["letter"] is None:
        return item[0]
    if item["letter"] not in _ESCAPES:
        hint = 'a regex is best written as a raw string: r"..."'
        raise spec_error(location, f"Rust has no escape `{item[0]}`", hint)
    return _ESCAPES[item["letter"]]
