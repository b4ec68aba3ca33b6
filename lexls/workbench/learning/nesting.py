"""Comments that nest, though the rule for them ends at the first closer."""

import re
from collections.abc import Iterator
from itertools import islice

from lexls.printing import counted
from lexls.scanner.tokens import Token
from lexls.spec.native.pattern_writer import quote
from lexls.workbench.learning.amendments import Amendment, Burden, Question, in_states
from lexls.workbench.learning.free_text import BLOCK_MARKS, block_comment
from lexls.workbench.learning.samples import Sample, are_enough
from lexls.workbench.learning.scans import FREE_TEXT, SampleScan, family
from lexls.workbench.learning.trials import Trial

_MOST_COMMENTS = 20  # that are looked at in one sample


def nested_comments(trial: Trial) -> Iterator[Question]:
    """A comment with an opener inside speaks for nesting if a spare closer follows, or against."""
    for opener, closer in BLOCK_MARKS:
        nested, flat, is_noticed = set[Sample](), set[Sample](), False
        for scan in trial.scans:
            for start, inner in islice(_doubled(scan.sample.text, opener, closer), _MOST_COMMENTS):
                if not _opens_comment(scan, start) or scan.has_fault(start, inner + 1):
                    continue
                last = _last_closer(scan.sample.text, start, opener, closer)
                if last is None:
                    flat |= set() if scan.trouble else {scan.sample}
                elif family(scan.token_at(last).role) not in FREE_TEXT:
                    nested.add(scan.sample)
                    is_noticed |= _is_mark(scan.token_at(inner), inner, opener)
        # If the lexer has a rule for the inner opener, a test of an unclosed comment is expected.
        if len(flat) > len(nested) * is_noticed or any(each.is_vouched_for for each in flat):
            continue
        # A rule of the lexer's that plainly does not nest is not overruled by one test of errors.
        is_learnt = any(block_comment(opener, closer)[0] in a.rules for a in trial.amendments)
        if nested and (is_noticed or is_learnt or are_enough(nested)):
            reason = f"{opener} {closer} comments nest in {counted(len(nested), 'sample')}."
            yield Question([_amendment(trial, reason, opener, closer)], Burden.CHANGE, invalid=flat)


def may_nest(sample: Sample) -> bool:
    return any(any(_doubled(sample.text, *marks)) for marks in BLOCK_MARKS)


def _doubled(text: str, opener: str, closer: str) -> Iterator[tuple[int, int]]:
    """The places of an opener and of the next, where no closer stands between them."""
    start, end = text.find(opener), -1
    while start >= 0:
        after = start + len(opener)
        if end < after and (end := text.find(closer, after)) < 0:
            return
        following = text.find(opener, after)
        if 0 <= following <= end - len(opener):
            yield start, following
        start = following


def _opens_comment(scan: SampleScan, start: int) -> bool:
    token = scan.token_at(start)
    if token.start != start or family(token.role) != "comment":
        return False
    if start == 0:
        return True
    before = scan.token_at(start - 1)
    is_inside = family(before.role) == "comment" and not before.text.endswith("\n")
    return before.state == token.state and not is_inside


def _last_closer(text: str, start: int, opener: str, closer: str) -> int | None:
    """Where the comment at `start` is closed if comments nest."""
    depth = 0
    for mark in re.compile(f"{re.escape(opener)}|{re.escape(closer)}").finditer(text, start):
        depth += 1 if mark[0] == opener else -1
        if not depth:
            return mark.start()
    return None


def _is_mark(token: Token, start: int, opener: str) -> bool:
    return token.start == start and token.text == opener


def _amendment(trial: Trial, reason: str, opener: str, closer: str) -> Amendment:
    state, opens, closes = trial.new_state("NESTED_COMMENT"), quote(opener), quote(closer)
    plain = re.sub(r"[-^]", r"\\\g<0>", "".join(dict.fromkeys(opener[0] + closer[0])))
    # The context outdoes the flat rule by a character, and leaves it the comments that are flat.
    context = f"(~{closes} && [^]* {opens} [^]* {closes}) ([^] | <<EOF>>)"
    way_in = f"{opens} / {context} -> comment, push {state}"
    inside = (
        f"{opens} -> comment, push {state}",
        f"{closes} -> comment, pop",
        f"[^{plain}]+ | . -> comment",
        '<<EOF>> -> error "unterminated comment" at opener',
    )
    rules = in_states(trial.code_states, way_in), in_states([state], *inside)
    return Amendment(reason, f"%xstate {state}", "\n".join(rules))
