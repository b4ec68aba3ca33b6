"""Holds an example's assertions against its tokens and diagnostics."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from lexls.errors import Problem
from lexls.scanner.diagnostics import Diagnostic
from lexls.scanner.tokens import Token
from lexls.workbench.testing.assertions import Claim, Example
from lexls.workbench.wording import quoted


def failed_assertions(
    example: Example, tokens: list[Token], diagnostics: list[Diagnostic], states: set[str]
) -> Iterator[Problem]:
    starts = [token.start for token in tokens]

    def failure(claim: Claim, offset: int) -> Problem | None:
        last = bisect_right(starts, offset) - 1  # after any of no length that stand here
        token = tokens[last]
        if claim.severity:
            reports = [d for d in diagnostics if d.start <= offset < d.end]
            holds = any(_is_reported(claim, report) for report in reports)
            said = " and ".join(f"{d.severity} {quoted(d.message, 200)}" for d in reports)
            found = f"has {said or 'no diagnostic'}"
        else:
            first = min(bisect_left(starts, offset), last) if claim.name else last
            holds = any(_fits(claim, each) for each in tokens[first : last + 1])
            found = f"is {token.role}{f' as {token.name}' if token.name else ''}"
            found += f" in {token.state}" * bool(claim.state)
        if holds != claim.negated:
            return None
        message = f"expected {claim.written}, but {quoted(token.text, 40)} {found}"
        return Problem(example.at(offset, offset + 1), message)

    for place, offsets, claims in example.assertions:
        for claim in claims:
            if claim.state and claim.state not in states:
                yield Problem(place, f"the spec has no state {claim.state}")
            elif problem := next(filter(None, (failure(claim, at) for at in offsets)), None):
                yield problem._replace(hint=f"the assertion is on line {place.line}")


def _fits(claim: Claim, token: Token) -> bool:
    """A role takes in its sub-roles."""
    has_role = claim.role is None or f"{token.role}.".startswith(f"{claim.role}.")
    return has_role and claim.name in (None, token.name) and claim.state in (None, token.state)


def _is_reported(claim: Claim, report: Diagnostic) -> bool:
    return claim.severity == report.severity and (claim.message or "") in report.message
