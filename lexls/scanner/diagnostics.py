"""Turns the reports that tokens carry into diagnostics, with a place and a message."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from lexls.lines import fold_line_breaks
from lexls.machine.tables import AT_OPENER, AT_PUSHER, FIXED_REPORTS, UNMATCHED_TEXT
from lexls.printing import printable
from lexls.scanner.kinds import Kind
from lexls.scanner.openers import Question, find_openers
from lexls.scanner.store import Place, TokenStore

_Found = tuple[Place, Kind, int]  # a token, and one of its reports
_FIELD = re.compile(r"(\{(?:text|opener|state|rule)\})")
_QUOTED_LENGTH = 40
# Unicode gives control characters aliases but no names, so `unicodedata` knows none of these.
_CONTROLS = {
    0: "NULL",
    7: "BELL",
    8: "BACKSPACE",
    9: "CHARACTER TABULATION",
    10: "LINE FEED",
    11: "LINE TABULATION",
    12: "FORM FEED",
    26: "SUBSTITUTE",
    27: "ESCAPE",
    127: "DELETE",
    133: "NEXT LINE",
}


class Diagnostic(NamedTuple):
    start: int
    end: int
    severity: str
    message: str
    noticed_at: int | None = None  # for a diagnostic at an opener: where the scanner gave up


def diagnose(
    store: TokenStore, read: Callable[[int, int], str], limit: int | None = None
) -> list[Diagnostic]:
    """The first `limit` diagnostics that the scanner met, in the order of the text."""
    tables, found = store.tables, list(islice(_reports(store), limit))
    openers = {anchor: _openers(store, found, anchor) for anchor in (AT_OPENER, AT_PUSHER)}

    def text_of(span: tuple[int, int]) -> str:
        return fold_line_breaks(read(span[0], min(span[1], span[0] + 2 * _QUOTED_LENGTH + 2)))

    diagnostics = []
    for place, kind, report in found:
        severity, template, anchor = tables.reports[report]
        span = own = _span(store, place, kind)
        noticed_at = None
        if opener := openers.get(anchor, {}).get(place):
            span, noticed_at = _span(store, opener, store.kind(opener)), own[0]
        if report == UNMATCHED_TEXT:
            message = describe_unmatched(text_of(own))
        else:
            fields = {"{text}": _quoted(text_of(own)), "{opener}": _quoted(text_of(span))}
            if report < FIXED_REPORTS:
                fields |= {"{state}": kind.state, "{rule}": str(kind.rule)}
            parts = _FIELD.split(tables.strings[template])
            message = "".join(fields.get(part, part) for part in parts)
        diagnostics.append(Diagnostic(*span, tables.strings[severity], message, noticed_at))
    return sorted(diagnostics, key=lambda diagnostic: diagnostic[:2])


def describe_unmatched(text: str) -> str:
    odd = list(dict.fromkeys(c for c in text[:_QUOTED_LENGTH] if not "!" <= c <= "~"))
    names = ", ".join(map(character_name, odd[:3])) + (", ..." if odd[3:] else "")
    if len(text) == 1 and (not text.isprintable() or text == " "):
        return f"unexpected character {names}"
    plural = "s" if len(text) > 1 else ""
    return f"unexpected character{plural} '{_quoted(text)}'" + (f" ({names})" if odd else "")


def character_name(character: str) -> str:
    name = unicodedata.name(character, _CONTROLS.get(ord(character), ""))
    return f"U+{ord(character):04X} {name}".rstrip()


def _quoted(text: str) -> str:
    return printable(text[:_QUOTED_LENGTH]) + ("..." if text[_QUOTED_LENGTH:] else "")


def _reports(store: TokenStore) -> Iterator[_Found]:
    kinds = store.kinds
    reporting = {number for number, kind in enumerate(kinds) if kind.reports}
    index = store.may_report.find(1) if reporting else -1
    while index >= 0:
        segment = store.segments[index]
        tokens = [token for token in segment.notes[::3] if segment.kinds[token] in reporting]
        store.may_report[index] = bool(tokens)
        for token in tokens:
            kind = kinds[segment.kinds[token]]
            for report in kind.reports:
                yield Place(index, token), kind, report
        index = store.may_report.find(1, index + 1)


def _openers(store: TokenStore, found: list[_Found], anchor: int) -> dict[Place, Place]:
    forms, record = store.tables.reports, store.scanner.state_record
    places = (place for place, _, report in found if forms[report].anchor == anchor)
    questions = [Question(place, record(store.state_before(place)).depth) for place in places]
    answers = find_openers(store, questions, anchor == AT_PUSHER) if questions else {}
    return {question.place: opener for question, opener in answers.items()}


def _span(store: TokenStore, place: Place, kind: Kind) -> tuple[int, int]:
    """The whole match that a token is from; for one of no length, the next text."""
    start = store.start(place)
    end = store.start(Place(place.segment, place.token + kind.pieces))
    if start == end < store.starts[-1]:
        following = store.first_ending_from(start + 1)
        end = store.start(Place(following.segment, following.token + 1))
    return start, end
