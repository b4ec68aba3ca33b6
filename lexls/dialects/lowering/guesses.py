"""Takes one branch wherever a condition cannot be known: the one that does least harm if wrong."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from lexls.dialects import words
from lexls.dialects.lowering.assumptions import Answers, Doubt, possible
from lexls.dialects.lowering.outcomes import Decision, Outcome, choose, outcomes
from lexls.dialects.lowering.paths import Leaf, Tree
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Unknown
from lexls.spec import actions as act

_MOST_ALTERNATIVES = 40
_FEW_MARKS = 8


class _Branch(NamedTuple):
    """One side of a condition that cannot be known."""

    run: Run
    ends: list[Outcome]
    is_unusual: bool  # it is not the one that the variables' first values lead to
    rival_ends: list[Outcome]

    @property
    def entered(self) -> set[str]:
        return _entered(self.ends)

    def always_fails(self) -> bool:
        return all(end.is_error for end in self.ends)

    def may_fail(self) -> bool:
        return any(end.is_error for end in self.ends)

    def may_warn(self) -> bool:
        return any(end.report for end in self.ends)

    def may_lose_its_place(self) -> bool:
        return any(end.is_lost for end in self.ends)

    def may_reject(self) -> bool:
        return any(end.rejects for end in self.ends)

    def may_stall(self) -> bool:
        """It gives all back and changes nothing, so it counts on code that is not at hand."""
        return any(e.keeps_nothing and not (e.moves or e.calls or e.assigned) for e in self.ends)

    def goes_against_defaults(self) -> bool:
        return self.is_unusual

    def leaves_a_state_unreached(self) -> bool:
        """It stays where it is, at a mark that the other branch takes for a state's only opener."""
        stays = not any(end.moves for end in self.ends) and self.entered <= {*self.run.states}
        is_mark = self.run.lexeme.language.words(_FEW_MARKS) is not None
        return (
            stays and is_mark and bool(_entered(self.rival_ends) & self.run.setting.routes.stranded)
        )

    def is_trapped(self) -> bool:
        """No way leads back from it, though one leads from the other branch."""
        is_any_text = "q" in self.run.lexeme.language
        return (
            not is_any_text and self._distance(self.rival_ends) < self._distance(self.ends) == inf
        )

    def may_give_no_token(self) -> bool:
        return not all(end.name or end.waits_at for end in self.ends)

    def enters_another_state(self) -> bool:
        return bool(self.entered - {self._home, *self.run.states})

    def may_stay_away_from_home(self) -> bool:
        return not self.enters_another_state() and not all(map(self._goes_home, self.ends))

    def is_further_from_home(self) -> bool:
        return self._distance(self.ends) > self._distance(self.rival_ends)

    def may_give_text_back(self) -> bool:
        return any(end.kept for end in self.ends)

    def may_name_a_type(self) -> bool:
        return any(words.mentions(end.name, words.DECLARED_TYPE) for end in self.ends)

    def may_be_no_plain_name(self) -> bool:
        return not all(words.mentions(end.name, words.PLAIN_NAME) for end in self.ends)

    @property
    def _home(self) -> str:
        return next(iter(self.run.file.states))

    def _distance(self, ends: list[Outcome]) -> float:
        if self._home in self.run.states:
            return 0
        return min(self.run.setting.routes.distance(end, self.run.states) for end in ends)

    def _goes_home(self, end: Outcome) -> bool:
        returns = self.run.file.host.has_entry_points and not end.calls
        return returns or self._home in (*end.targets, *end.calls) or act.Pop() in end.moves


# The worst first. The first that only one of two branches has decides for the other.
_DRAWBACKS: tuple[Callable[[_Branch], bool], ...] = (
    _Branch.always_fails,
    _Branch.may_fail,
    _Branch.may_warn,
    _Branch.may_lose_its_place,
    _Branch.may_reject,
    _Branch.may_stall,
    _Branch.goes_against_defaults,
    _Branch.leaves_a_state_unreached,
    _Branch.is_trapped,
    _Branch.may_give_no_token,
    _Branch.enters_another_state,
    _Branch.may_stay_away_from_home,
    _Branch.is_further_from_home,
    _Branch.may_give_text_back,
    _Branch.may_name_a_type,
    _Branch.may_be_no_plain_name,
)


def settle(run: Run, tree: Tree) -> Decision:
    """`tree` with only the tests that a scanner can make."""
    decision, doubts = _settle(run, tree)
    run.findings.doubts.update(dict.fromkeys(doubts))
    return decision


def skip_error(run: Run, condition: Unknown, holds: bool) -> None:
    """Record that `condition` is taken to hold, or not to, since the other branch only fails."""
    run.want(condition)
    taken, other = _answers(condition, holds)
    run.findings.doubts[Doubt(condition.sources, taken, possible([other]), hides_error=True)] = None


def _settle(run: Run, tree: Tree) -> tuple[Decision, list[Doubt]]:
    if isinstance(tree, Leaf):
        return tree.path.outcome, []
    (yes, yes_doubts), (no, no_doubts) = _settle(run, tree.yes), _settle(run, tree.no)
    if not isinstance(condition := tree.test, Unknown):
        return choose(condition, yes, no), list(dict.fromkeys(yes_doubts + no_doubts))
    if (yes, yes_doubts) == (no, no_doubts):
        return yes, yes_doubts
    if yes == no:
        if_true, if_false = _answers(condition, True)
        doubts = [doubt.within(if_true) for doubt in yes_doubts]
        return yes, doubts + [doubt.within(if_false) for doubt in no_doubts]

    run.want(condition)
    _distrust_assignments(run, yes, no)
    yes_ends, no_ends = list(outcomes(yes)), list(outcomes(no))
    taken = _Branch(run, yes_ends, is_unusual=condition.usual == 0, rival_ends=no_ends)
    other = _Branch(run, no_ends, is_unusual=bool(condition.usual), rival_ends=yes_ends)
    if not (holds := _is_safer(taken, other)):
        taken, other = other, taken
    inner, passed_over = (yes_doubts, no_doubts) if holds else (no_doubts, yes_doubts)
    assumed, otherwise = _answers(condition, holds)
    further = (way for doubt in passed_over for way in doubt.within(otherwise).others)
    forgone = other.entered.union(*(doubt.forgone for doubt in passed_over))
    doubt = Doubt(
        condition.sources,
        assumed,
        possible([otherwise, *further])[:_MOST_ALTERNATIVES],
        hides_error=all(e.report for e in other.ends) != all(e.report for e in taken.ends),
        forgone=frozenset(forgone - taken.entered),
    )
    return yes if holds else no, [doubt, *(each.within(assumed) for each in inner)]


def _entered(ends: list[Outcome]) -> set[str]:
    return {state for end in ends for state in (*end.targets, *end.calls)}


def _is_safer(branch: _Branch, rival: _Branch) -> bool:
    return next((has(rival) for has in _DRAWBACKS if has(branch) != has(rival)), False)


def _answers(condition: Unknown, holds: bool) -> Answers:
    """With those for `holds` first."""
    answers = condition.answers or Answers((), ())
    return answers if holds else answers.swapped()


def _distrust_assignments(run: Run, yes: Decision, no: Decision) -> None:
    """If a guess decides nothing but a variable's value, that value is a guess from then on."""
    if not (isinstance(yes, Outcome) and isinstance(no, Outcome)):
        return
    if (yes.moves, yes.report) == (no.moves, no.report):
        for name, _ in set(yes.assigned) ^ set(no.assigned):
            if run.variables.kind(name) != "state":
                run.usage.writes[name].add(None)
