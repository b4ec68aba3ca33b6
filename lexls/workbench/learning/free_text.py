"""Comments and strings that the lexer takes for code, because something else reads them.

That may be an earlier stage, or a function that moves the scanner by hand. Often there is no
error to show it, so the evidence is the look of the text: a mark, and prose after it.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from lexls.printing import counted
from lexls.scanner.tokens import Token
from lexls.spec.native.pattern_writer import quote
from lexls.workbench.learning.amendments import Amendment, Burden, Question, in_states
from lexls.workbench.learning.samples import Sample, are_enough
from lexls.workbench.learning.scans import FREE_TEXT, SampleScan, family
from lexls.workbench.learning.trials import Trial

_LINE_MARKS = ("//", "#", "--", ";", "%", "!", "'", "*")
BLOCK_MARKS = (("/*", "*/"), ("(*", "*)"), ("{-", "-}"), ("#|", "|#"))
_C_MARKS = ("//", "/*")
_PROSE = re.compile(r"(?<![\w.])(?:[^\W\d_][a-z']*,? ){2}[a-z]{2,}\b")
_A_WORD = re.compile(r"\A[\s*].*\w\w", re.DOTALL)
_ONLY_PROSE = re.compile(r"\W* (?:[^\W_][\w'-]*[,.:]? ){2,}[\w'-]+[.!?:,]? *")
_SHARE_WITH_COMMENTS = 0.1
_MOST_PLACES = 40  # that are looked at in one sample, for each mark
_MOST_SAMPLES = 300


class _Place(NamedTuple):
    """Where a token that is no part of a string or a comment starts with a mark."""

    scan: SampleScan
    token: Token
    inside: str | None  # the text up to the closer, if there is one

    @property
    def is_unread(self) -> bool:
        return family(self.token.role) not in (*FREE_TEXT, "whitespace")

    @property
    def starts_line(self) -> bool:
        return self.scan.sample.starts_line(self.token.start)

    @property
    def follows_blank(self) -> bool:
        return self.scan.sample.text[self.token.start - 1] in " \t"

    @property
    def has_fault(self) -> bool:
        return self.scan.has_fault(self.token.start, self.token.start + 1)


def comments(trial: Trial) -> Iterator[Question]:
    commented = sum(bool(scan.roles["comment"]) for scan in trial.scans)
    has_comments = commented >= _SHARE_WITH_COMMENTS * len(trial.scans)
    for opener, closer in BLOCK_MARKS:
        places = _places(trial, opener, closer)
        unread = [place for place in places if place.is_unread and not _is_one_token(place)]
        look = _A_WORD if opener in _C_MARKS else _PROSE
        prose = [p for p in unread if p.inside and (look.search(p.inside) or p.has_fault)]
        is_sure = opener in _C_MARKS or not has_comments or _mostly_faults(unread)
        if is_sure and _speaks_for(prose, unread, len(places)):
            rules = block_comment(opener, closer)
            yield _question(trial, f"{opener} {closer} is a comment", prose, rules)
    for mark in _LINE_MARKS:
        yield from _line_comments(trial, mark, has_comments)


def block_comment(opener: str, closer: str) -> list[str]:
    return [
        f"{quote(opener)} ~{quote(closer)} -> comment",
        f'{quote(opener)} -> error "unterminated comment"',
    ]


def _line_comments(trial: Trial, mark: str, has_comments: bool) -> Iterator[Question]:
    """A mark that may also be an operator has to have more evidence, and gets a narrower rule."""
    places = _places(trial, mark, "\n")
    unread = [place for place in places if place.is_unread and place.token.role != "macro"]
    is_stray = _mostly_faults(unread)
    is_likely = is_stray or mark in _C_MARKS or (mark == "#" and not has_comments)
    if has_comments and not is_likely:
        return
    is_prose = _PROSE.search if is_likely else _ONLY_PROSE.fullmatch
    leading = [place for place in unread if place.starts_line]
    trailing = [place for place in unread if not place.starts_line]
    spoken = [p for p in trailing if p.follows_blank and _PROSE.search(p.inside or "")]
    prose = [place for place in leading if is_prose(place.inside or "")]
    is_an_operator = not is_stray and 4 * len(spoken) < len(trailing)
    if is_likely and not is_an_operator and (is_stray or not has_comments):
        prose, leading = prose + spoken, unread
    spread = len({place.scan for place in prose}) / len(trial.scans)
    is_usual = mark in _C_MARKS or spread >= _SHARE_WITH_COMMENTS
    # C's two kinds of comment go together, so with one known, one sample shows the other.
    is_expected = mark == "//" and bool(prose) and len(trailing) <= len(leading)
    is_expected = is_expected and _has_c_comments(trial)
    if is_expected or (is_usual and _speaks_for(prose, leading, len(places))):
        start = r"^ [ \t]* " if is_an_operator and mark not in _C_MARKS else ""
        rule = f"{start}{quote(mark)} .* -> comment"
        yield _question(trial, f"{mark} starts a comment", prose, [rule])._replace(
            comment_mark=mark
        )


def _has_c_comments(trial: Trial) -> bool:
    return trial.scan(Sample("", "/* a */")).colours.keys() == {"comment"}


def strings(trial: Trial) -> Iterator[Question]:
    for mark in "\"'":
        places = _places(trial, mark, mark)
        paired, single = _pairs(places, mark)
        is_usual = len(paired) > max(10 * single, len(places) / 4)
        if is_usual and are_enough({place.scan.sample for place in paired}):
            rules = [rf"\{mark} ([^{mark}\\\n] | \\ [^])* \{mark} -> string"]
            rules += [] if single else [rf'\{mark} -> error "unterminated string"']
            yield _question(trial, f"{mark} starts a string", paired, rules)


def _pairs(places: list[_Place], mark: str) -> tuple[list[_Place], int]:
    """The quotes that open a text which is scanned as code, and how many have no partner."""
    body = re.compile(rf"{mark}(?:[^{mark}\\\n]|\\.)*{mark}(?!\w)")
    paired, single, ends = [], 0, dict[SampleScan, int]()
    for place in places:
        scan, start = place.scan, place.token.start
        if not place.is_unread or start < ends.get(scan, 0):
            continue
        if not (found := body.match(scan.sample.text, start)):
            single += 1
        elif not any(family(token.role) in FREE_TEXT for token in scan.tokens(start, found.end())):
            paired += [place] if place.token.end < found.end() else []
            ends[scan] = found.end()
    return paired, single


def _places(trial: Trial, opener: str, closer: str) -> list[_Place]:
    places = []
    for scan in trial.scans[:_MOST_SAMPLES]:
        text = scan.sample.text + "\n"
        for found in islice(re.finditer(re.escape(opener), text), _MOST_PLACES):
            token = scan.token_at(found.start())
            if token.start == found.start() and token.state in trial.code_states:
                end = text.find(closer, found.end(), found.end() + 5_000)
                places.append(_Place(scan, token, text[found.end() : end] if end >= 0 else None))
    return places


def _is_one_token(place: _Place) -> bool:
    """Whether the lexer has a rule for all of it, as for a pragma in a comment's marks."""
    return not place.has_fault and len(place.token.text) > len(place.inside or "") + 2


def _mostly_faults(places: list[_Place]) -> bool:
    return 2 * sum(place.has_fault for place in places) > len(places)


def _speaks_for(prose: list[_Place], unread: list[_Place], total: int) -> bool:
    samples = {place.scan.sample for place in prose}
    return 5 * len(prose) >= len(unread) and 20 * len(prose) >= total and are_enough(samples)


def _question(trial: Trial, finding: str, places: list[_Place], rules: Sequence[str]) -> Question:
    where = counted(len({place.scan.sample for place in places}), "sample")
    reason = f"{finding} in {where}, and none of the lexer's rules reads it."
    return Question([Amendment(reason, "", in_states(trial.code_states, *rules))], Burden.CHANGE)
