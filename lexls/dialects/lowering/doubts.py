"""Makes guesses of the branches that were taken in doubt: one for each flag or condition."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from lexls.dialects.lowering.assumptions import Assumption, Assumptions, Doubt, merged
from lexls.dialects.lowering.run import Findings
from lexls.errors import Location
from lexls.spec.guesses import Guess, Reading
from lexls.spec.native import override_lines as lines

_NAMES_SHOWN = 3
_MOST_ALTERNATIVES = 40
_Placed = tuple[Location, Doubt]


def branch_guesses(findings: Sequence[Findings]) -> Iterator[Guess]:
    # A test of what a look-up gave has the same cause as the keywords that are not known.
    doubts = [(f.place, d) for f in findings for d in f.doubts if not d.sources & f.look_ups]
    assumed: dict[str, set[Assumption]] = defaultdict(set)
    for assumption in (each for _, doubt in doubts for each in doubt.taken):
        assumed[assumption.subject].add(assumption)
    disputed = {subject for subject, found in assumed.items() if _disagree(found)}
    for cause, group in _by_cause(doubts).items():
        places = tuple(dict.fromkeys(place for place, _ in group))
        yield _guess(cause, places, [doubt for _, doubt in group], disputed)


def _by_cause(doubts: list[_Placed]) -> dict[str, list[_Placed]]:
    """Doubts go together if they have one subject, or are in one rule and about no flag."""
    parents: dict[str, str] = {}

    def root(key: str) -> str:
        while parents.setdefault(key, key) != key:
            parents[key] = parents[parents[key]]
            key = parents[key]
        return key

    causes = []
    for place, doubt in doubts:
        flags = [each.subject for each in doubt.taken if each.condition is None]
        cause, *others = flags or [*(each.subject for each in doubt.taken), str(place)]
        for other in others:
            parents[root(other)] = root(cause)
        causes.append(cause)
    groups: dict[str, list[_Placed]] = defaultdict(list)
    for cause, placed in zip(causes, doubts, strict=True):
        groups[root(cause)].append(placed)
    return groups


def _disagree(assumptions: set[Assumption]) -> bool:
    """Whether no one set of lines says them all, as each place was guessed by itself."""
    conditions = [each.condition for each in assumptions]
    return len(conditions) > 1 and (None in conditions or len(set(conditions)) < len(conditions))


def _guess(
    cause: str, places: tuple[Location, ...], doubts: list[Doubt], disputed: set[str]
) -> Guess:
    assumed = merged(each for doubt in doubts for each in doubt.taken)
    others = [other for doubt in doubts for other in doubt.others]
    if disputed & {each.subject for doubt in doubts for each in doubt.taken}:
        taken = Reading("each test of it is guessed by itself")
        others += [doubt.taken for doubt in doubts]
    else:
        taken = _reading(assumed) if assumed else Reading("a branch is guessed")
    alternatives = dict.fromkeys(
        map(_reading, sorted(dict.fromkeys(others), key=len)[:_MOST_ALTERNATIVES])
    )

    sources = sorted(frozenset[str]().union(*(doubt.sources for doubt in doubts)))
    names = ", ".join(f"`{source}`" for source in sources[:_NAMES_SHOWN])
    hides_error = all(doubt.hides_error for doubt in doubts)
    subject = "the condition for an error" if hides_error else "a condition"
    return Guess(
        "unchecked-error" if hides_error else "unknown-condition",
        cause,
        places,
        f"{subject}{f' on {names}' if names else ''} cannot be known",
        taken,
        tuple(each for each in alternatives if each != taken),
        template="" if alternatives else lines.extend(places[0]),
        severity="note" if hides_error else "warning",
        states=tuple(sorted(frozenset[str]().union(*(doubt.forgone for doubt in doubts)))),
    )


def _reading(assumptions: Assumptions) -> Reading:
    meanings, overrides = [], []
    for subject, condition, value in assumptions:
        meanings.append(f"`{condition or subject}` is taken as {lines.constant(value)}")
        line = lines.condition(condition, bool(value)) if condition else lines.const(subject, value)
        overrides.append(line)
    if len(meanings) > _NAMES_SHOWN:
        meanings = [meanings[-1], f"{len(meanings) - 1} more conditions are answered"]
    return Reading(" and ".join(meanings), "\n".join(overrides))
