"""What is wrong with a spec, and how to mend it, as data that can cross to another process."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from lexls.errors import Fix, Location, Problem, Source
from lexls.fixes import declare
from lexls.printing import printable
from lexls.server.symbols import LONGEST_PREFIX, Span, span_of

_LONGEST_TITLE = 120
_MOST_RELATED = 100


class QuickFix(NamedTuple):
    title: str
    edits: tuple[tuple[Span, str], ...]
    is_preferred: bool


class Finding(NamedTuple):
    span: Span
    severity: str
    message: str
    name: str | None = None
    fixes: tuple[QuickFix, ...] = ()
    related: tuple[Span, ...] = ()  # other places with the same cause


def failure(spec: str, message: str) -> Finding:
    return Finding(Span(spec, 0, "", 0, ""), "error", message)


def finding_of(
    problem: Problem,
    name: str | None = None,
    importer: Source | None = None,
    allowance: Fix | None = None,
    related: Sequence[Location] = (),
) -> Finding:
    """`importer` is the native spec that overrides would go in."""
    message = printable(problem.message)
    if problem.hint:
        message += "\nhint: " + "\n".join(map(printable, _lines_of(problem)))
    fixes = []
    for index, fix in enumerate(filter(None, [*problem.fixes, allowance])):
        edits = declare(fix.override, importer).edits if fix.override and importer else fix.edits
        spans = tuple((span_of(location), text) for location, text in edits)
        if spans and _are_exact(spans):
            is_preferred = index == 0 and fix is not allowance
            fixes.append(QuickFix(printable(fix.title[:_LONGEST_TITLE]), spans, is_preferred))
    span, others = span_of(problem.location), tuple(map(span_of, related[:_MOST_RELATED]))
    return Finding(span, problem.severity, message, name, tuple(fixes), others)


def _lines_of(problem: Problem) -> list[str]:
    """Only a hint that is an override has several."""
    hint = problem.hint or ""
    return hint.split("\n") if any(fix.override == hint for fix in problem.fixes) else [hint]


def finding_from_json(fields: Sequence[Any]) -> Finding:
    span, severity, message, name, fixes, related = fields
    quick_fixes = tuple(
        QuickFix(title, tuple((Span(*where), text) for where, text in edits), is_preferred)
        for title, edits, is_preferred in fixes
    )
    return Finding(
        Span(*span), severity, message, name, quick_fixes, tuple(Span(*s) for s in related)
    )


def _are_exact(edits: Sequence[tuple[Span, str]]) -> bool:
    """A span cannot say where it is far along a line."""
    return all(len(span.prefix + span.end_prefix) < LONGEST_PREFIX for span, _ in edits)
