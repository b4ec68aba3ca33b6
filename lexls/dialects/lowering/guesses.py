"""Ends each way through an action in an `Outcome`, and settles the doubts between them."""

from typing import NamedTuple

from lexls.dialects.lowering.outcomes import Decision, Outcome, choose, outcomes
from lexls.dialects.lowering.paths import Leaf, Tree
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Unknown
from lexls.dialects.words import mentions
from lexls.spec import actions as act
from lexls.spec.guesses import Reading
from lexls.spec.native import override_lines as lines


def settle(run: Run, tree: Tree) -> Decision:
    if isinstance(tree, Leaf):
        return tree.path.outcome
    yes, no = settle(run, tree.yes), settle(run, tree.no)
    if not isinstance(tree.test, Unknown):
        return choose(tree.test, yes, no)
    if yes == no:
        return yes
    fails = [all(end.report for end in outcomes(side)) for side in (yes, no)]
    note_doubt(run, tree.test, hides_error=fails[0] != fails[1])
    _distrust_assignments(run, yes, no)
    usual = tree.test.usual
    risks = _risk(run, no, is_unusual=bool(usual)), _risk(run, yes, is_unusual=usual == 0)
    return no if risks[0] <= risks[1] else yes


def note_doubt(run: Run, doubt: Unknown, hides_error: bool) -> None:
    run.want(doubt)
    names = ", ".join(f"`{source}`" for source in sorted(doubt.sources)[:3])
    subject = f"a condition on {names}" if names else "a condition"
    flags = [source.removesuffix("()") for source in doubt.sources if _is_flag(run, source)]
    flag = flags[0] if flags and len(doubt.sources) == 1 else ""
    readings = [
        Reading(f"`{flag}` is {str(value).lower()}", lines.const(flag, value))
        for value in (True, False)
        if flag
    ]
    message, cause = f"{subject} cannot be known", names
    if hides_error:
        taken = Reading("no error is reported")
        run.guess("unchecked-error", message, taken, *readings, cause=cause, severity="note")
    else:
        run.guess(
            "unknown-condition", message, Reading("a branch is guessed"), *readings, cause=cause
        )


def _is_flag(run: Run, source: str) -> bool:
    """Whether `source` reads as a setting, which could be the same for a whole text."""
    if source.endswith("()"):
        return mentions(source, "is|has|in|can|should|use|allow(ed)?|enabled|mode")
    return not (run.variables.is_assigned(source) or source.isupper())


def _distrust_assignments(run: Run, yes: Decision, no: Decision) -> None:
    """If a guess decides nothing but a variable's value, that value is a guess from then on."""
    if not (isinstance(yes, Outcome) and isinstance(no, Outcome)):
        return
    if (yes.moves, yes.report) == (no.moves, no.report):
        for name, _ in set(yes.assigned) ^ set(no.assigned):
            if run.variables.kind(name) != "state":
                run.usage.writes[name].add(None)


class Risk(NamedTuple):
    """Of taking one branch, the worst first. Lower is safer."""

    is_always_an_error: bool
    may_be_an_error: bool
    may_report: bool
    may_get_lost: bool
    may_reject: bool
    is_unusual: bool
    may_have_no_name: bool
    distance_from_home: int
    may_give_text_back: bool
    may_be_a_type: bool
    may_be_no_identifier: bool


def _risk(run: Run, decision: Decision, is_unusual: bool) -> Risk:
    ends = list(outcomes(decision))
    identifier = "id|ident|identifier|name|word|symbol"
    return Risk(
        is_always_an_error=all(end.is_error for end in ends),
        may_be_an_error=any(end.is_error for end in ends),
        may_report=any(end.report for end in ends),
        may_get_lost=any(end.is_lost for end in ends),
        may_reject=any(end.rejects for end in ends),
        is_unusual=is_unusual,
        may_have_no_name=not all(end.name or end.waits_at for end in ends),
        distance_from_home=max(_distance_from_home(run, end) for end in ends),
        may_give_text_back=any(end.kept for end in ends),
        may_be_a_type=any(mentions(end.name, "type|typedef|typename") for end in ends),
        may_be_no_identifier=not all(mentions(end.name, identifier) for end in ends),
    )


def _distance_from_home(run: Run, end: Outcome) -> int:
    home = next(iter(run.file.states))
    targets = [*end.targets, *end.calls]
    if any(target != home and target not in run.states for target in targets):
        return 2
    leaves = home in targets or act.Pop() in end.moves
    return 0 if leaves or (run.file.language == "ocaml" and not end.calls) else 1
