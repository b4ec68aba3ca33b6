"""Turns the byte patterns of flex and ocamllex into patterns of whole characters.

The readers spell a byte above 127 as a lone surrogate, as Python's `surrogateescape` does. Here a
lead byte, with the continuation bytes that follow it, becomes the characters that they encode.
Where the sequence cannot be followed, the lead byte takes the whole character and its continuation
bytes take nothing, so that UTF-8 text still matches and no token ends inside a character.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, ASCII, MAX_CODE_POINT, CharSet
from lexls.dialects.syntax.pattern_parser import span
from lexls.spec.model import Definition
from lexls.spec.patterns import NoneOf, Reference

_ESCAPE = 0xDC00
_BYTES = span(_ESCAPE + 0x80, _ESCAPE + 0xFF)
_CONTINUATIONS = span(_ESCAPE + 0x80, _ESCAPE + 0xBF)
# For each length: the lead bytes, their payload mask, and the code points.
_ENCODINGS = {
    2: (span(_ESCAPE + 0xC2, _ESCAPE + 0xDF), 0x1F, span(0x80, 0x7FF)),
    3: (span(_ESCAPE + 0xE0, _ESCAPE + 0xEF), 0x0F, span(0x800, 0xFFFF)),
    4: (span(_ESCAPE + 0xF0, _ESCAPE + 0xF4), 0x07, span(0x10000, 0x10FFFF)),
}
_LEADS = span(_ESCAPE + 0xC2, _ESCAPE + 0xF4)
_MOST_SEQUENCES = 64


def byte(value: int) -> int:
    return value if value < 0x80 else _ESCAPE + value


def byte_range(first: int, last: int) -> CharSet:
    """A range in a class, whose ends may each be a byte or a character."""
    if last in _BYTES and first not in _BYTES:
        return span(first, 0x7F) | span(_ESCAPE + 0x80, last)
    return span(first, last)


def widened(members: CharSet) -> CharSet:
    """With every character outside ASCII, if it has all the bytes that start one."""
    return members if _LEADS - members else members | ANY - ASCII


class Decoder:
    """The definitions must be known to be free of cycles."""

    def __init__(self, definitions: Mapping[str, Definition]) -> None:
        self._definitions = definitions
        self._inlined: dict[str, rx.Regex | None] = {}

    def decode(self, pattern: rx.Regex) -> rx.Regex:
        return _decode(self._inline(pattern))

    def _inline(self, node: rx.Regex) -> rx.Regex:
        """Paste in the definitions that hold part of a character, for they need neighbours."""
        if not isinstance(node, Reference):
            return node.map(self._inline)
        if node.name not in self._inlined:
            body = self._inline(self._definitions[node.name].pattern)
            self._inlined[node.name] = body if _is_partial(body) else None
        return self._inlined[node.name] or node


def _is_partial(node: rx.Regex) -> bool:
    match node:
        case rx.Chars(members):
            return bool(members & _BYTES and _LEADS - members)
        case rx.Concat(parts):
            return bool(parts) and _continues(parts[0])
    return any(map(_is_partial, node.children()))


def _decode(node: rx.Regex) -> rx.Regex:
    match node:
        case rx.Concat(parts) if any(map(_has_bytes, parts)):
            return _decode_sequence(_flatten(parts))
        case rx.Chars(members) if members & _BYTES:
            stray = CharSet() if members & _LEADS else _as_latin1(members)
            return rx.Chars(_whole_characters(members) | stray)
        case NoneOf(members) if members & _BYTES:
            return NoneOf(_whole_characters(members))
    return node.map(_decode)


def _decode_sequence(items: list[rx.Regex]) -> rx.Regex:
    result: list[rx.Regex] = []
    index = 0
    while index < len(items):
        lead = items[index]
        end = index + 1
        while end < len(items) and _continues(items[end]) and not _is_ascii(lead):
            end += 1
        if end > index + 1 and isinstance(lead, rx.Chars) and not lead.set - _BYTES:
            result.append(rx.Chars(_encoded_by(lead.set, items[index + 1 : end])))
        else:
            result.append(_decode(lead))
        index = end
    return rx.concat(*result)


def _flatten(parts: Sequence[rx.Regex]) -> list[rx.Regex]:
    nested = (_flatten(p.parts) if isinstance(p, rx.Concat) else [p] for p in parts)
    return [item for items in nested for item in items]


def _has_bytes(node: rx.Regex) -> bool:
    return any(isinstance(part, rx.Chars | NoneOf) and part.set & _BYTES for part in node.walk())


def _is_ascii(node: rx.Regex) -> bool:
    return isinstance(node, rx.Chars) and not node.set - ASCII


def _continues(node: rx.Regex) -> bool:
    """Whether `node` matches continuation bytes only."""
    if isinstance(node, rx.Chars):
        return bool(node.set) and not node.set - _CONTINUATIONS
    return bool(node.children()) and all(map(_continues, node.children()))


def _encoded_by(leads: CharSet, tail: list[rx.Regex]) -> CharSet:
    sequences = list(islice(_sequences(tail, 3), _MOST_SEQUENCES + 1))
    if len(sequences) > _MOST_SEQUENCES:
        return _whole_characters(leads)
    longest = max(map(len, sequences))
    result = CharSet()
    for length in _ENCODINGS:
        # A sequence that is too short may be finished outside this group.
        fitting = [sets for sets in sequences if len(sets) >= min(length - 1, longest)]
        for sets in fitting:
            result |= _characters(length, leads, sets)
    return result


def _sequences(items: list[rx.Regex], most: int) -> Iterator[tuple[CharSet, ...]]:
    """The ways in which `items` can start, each as at most `most` sets of bytes."""
    if not items or not most:
        yield ()
        return
    first, *rest = items[:most]
    match first:
        case rx.Chars(members):
            yield from ((members, *others) for others in _sequences(rest, most - 1))
        case rx.Choice(options):
            for option in options:
                yield from _sequences([option, *rest], most)
        case rx.Repeat(body, _, limit):
            yield from _sequences([body] * min(most, limit or most) + rest, most)
        case _:
            yield from _sequences([*first.children(), *rest], most)


def _characters(length: int, leads: CharSet, tail: Sequence[CharSet]) -> CharSet:
    """The characters of `length` bytes that start with one of `leads` and go on as in `tail`."""
    own_leads, mask, code_points = _ENCODINGS[length]
    ranges = [(first & mask, last & mask) for first, last in (leads & own_leads).ranges()]
    for members in [*tail, *[_CONTINUATIONS] * 3][: length - 1]:
        if members == _CONTINUATIONS or len(CharSet.from_ranges(ranges)) > _MOST_SEQUENCES:
            ranges = [(first << 6, last << 6 | 0x3F) for first, last in ranges]
            continue
        ranges = [
            (high << 6 | low & 0x3F, high << 6 | top & 0x3F)
            for first, last in ranges
            for high in range(first, last + 1)
            for low, top in members.ranges()
        ]
    valid = (
        (first, min(last, MAX_CODE_POINT)) for first, last in ranges if first <= MAX_CODE_POINT
    )
    return (CharSet.from_ranges(valid) & code_points) - _BYTES


def _whole_characters(members: CharSet) -> CharSet:
    if not _LEADS - members:
        return widened(members)
    result = members - _BYTES
    for length in _ENCODINGS:
        result |= _characters(length, members, ())
    return result


def _as_latin1(members: CharSet) -> CharSet:
    """A byte that starts no UTF-8 character is meant for text in a legacy code page."""
    ranges = (members & _BYTES).ranges()
    return CharSet.from_ranges((first - _ESCAPE, last - _ESCAPE) for first, last in ranges)
