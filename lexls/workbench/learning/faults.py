"""What is still wrong in the samples, and whether the lexer or the sample is the likelier cause."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from lexls.spec.native.pattern_writer import quote
from lexls.workbench.learning import alternatives
from lexls.workbench.learning.amendments import in_states
from lexls.workbench.learning.samples import Sample
from lexls.workbench.learning.scans import SampleScan, family
from lexls.workbench.learning.trials import Trial

_SIGN = re.compile(r"[^\w\s\"']{1,3}")
_USUAL_SHARE = 0.01


class Complaint(NamedTuple):
    """The first fault of each of some samples, which all have the same kind."""

    places: list[tuple[Sample, int]]  # with the offset
    message: str  # of the first
    is_the_lexers: bool  # or else the samples seem to be invalid
    remedy: str | None  # a line that may help


def by_first_fault(scans: Iterable[SampleScan]) -> list[list[SampleScan]]:
    """Those with errors or left open, grouped by cause. The largest group comes first."""
    groups = defaultdict[object, list[SampleScan]](list)
    for scan in scans:
        if scan.errors:
            token = scan.token_at(scan.errors[0].start)
            sign = "" if token.text[0].isalnum() else token.text[0]
            groups[token.state, token.rule, sign].append(scan)
        elif scan.left_open:
            groups[scan.left_open.state].append(scan)
    return sorted(groups.values(), key=lambda group: -len(group))


def complaints(trial: Trial) -> list[Complaint]:
    groups = by_first_fault(trial.scans)
    are_many = sum(map(len, groups)) * 4 > len(trial.scans)
    found = []
    for group in groups:
        group.sort(key=lambda scan: (not scan.sample.is_vouched_for, scan.sample.path))
        is_usual = len(group) >= max(5, _USUAL_SHARE * len(trial.scans))
        is_the_lexers = are_many or is_usual or group[0].sample.is_vouched_for
        places = [(scan.sample, _start(scan)) for scan in group]
        remedy = _remedy(trial, group) if is_the_lexers else None
        found.append(Complaint(places, _message(group[0]), is_the_lexers, remedy))
    return found


def _start(scan: SampleScan) -> int:
    """Of the first error, or of the string or comment that is left open."""
    if scan.errors:
        return scan.errors[0].start
    ends = (token.end for token in scan.tokens() if not _is_of_open_end(scan, token.role))
    text, start = scan.sample.text, max(ends, default=0)
    return min(len(text) - len(text[start:].lstrip()), len(text) - 1)


def _is_of_open_end(scan: SampleScan, role: str) -> bool:
    return scan.left_open is not None and family(role) == family(scan.left_open.role)


def _message(scan: SampleScan) -> str:
    if scan.errors or not scan.left_open:
        return scan.errors[0].message
    return f"this {family(scan.left_open.role)} goes on to the end of the file"


def _remedy(trial: Trial, group: list[SampleScan]) -> str | None:
    scan = group[0]
    token = scan.token_at(_start(scan))
    near = {each.rule for each in scan.tokens(token.start - 1, token.end)}
    for guess in trial.spec.guesses:
        if guess.template and any(place.line in near for place in guess.places):
            return guess.template
    if scan.errors and _SIGN.fullmatch(token.text) and token.state in trial.code_states:
        return in_states([token.state], f"{quote(token.text)} -> operator")
    if not scan.errors and (suspects := alternatives.suspects(trial, group[:1])):
        return suspects[0].alternatives[0].override
    return None
