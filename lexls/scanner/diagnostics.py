"""Turns the reports that tokens carry into diagnostics, with a place and a message."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from lexls.errors import printable
from lexls.scanner.openers import find_openers
from lexls.scanner.store import Place, TokenStore
from lexls.scanner.tables import Report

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
    found = list(islice(_reports(store), limit))
    openers = find_openers(store, [place for place, report in found if report.at_opener])

    def text_of(span: tuple[int, int]) -> str:
        text = read(span[0], min(span[1], span[0] + 2 * _QUOTED_LENGTH + 2))
        return text.replace("\r\n", "\n").replace("\r", "\n")

    diagnostics = []
    for place, report in found:
        span = own = _span(store, place)
        noticed_at = None
        if report.at_opener and place in openers:
            span, noticed_at = _span(store, openers[place]), own[0]
        if report.message is None:
            message = describe_unmatched(text_of(own))
        else:
            opener = _quoted(text_of(span))
            parts = (part.replace("{opener}", opener) for part in report.message.split("{text}"))
            message = _quoted(text_of(own)).join(parts)
        diagnostics.append(Diagnostic(*span, report.severity, message, noticed_at))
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


def _reports(store: TokenStore) -> Iterator[tuple[Place, Report]]:
    kinds = store.machine.kinds.values
    reporting = {number for number, kind in enumerate(kinds) if kind.reports}
    index = store.may_report.find(1) if reporting else -1
    while index >= 0:
        segment = store.segments[index]
        tokens = [token for token in segment.notes[::3] if segment.kinds[token] in reporting]
        store.may_report[index] = bool(tokens)
        for token in tokens:
            for report in kinds[segment.kinds[token]].reports:
                yield Place(index, token), report
        index = store.may_report.find(1, index + 1)


def _span(store: TokenStore, place: Place) -> tuple[int, int]:
    """The whole match that a token is from; for one of no length, the next text."""
    start = store.start(place)
    end = store.start(Place(place.segment, place.token + store.kind(place).pieces))
    if start == end < store.starts[-1]:
        following = store.first_ending_from(start + 1)
        end = store.start(Place(following.segment, following.token + 1))
    return start, end
