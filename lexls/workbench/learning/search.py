"""Climbs from the spec as it was read, one amendment at a time, while the samples scan better."""

from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest

from lexls.workbench.learning import alternatives
from lexls.workbench.learning.amendments import Amendment, Burden, Question
from lexls.workbench.learning.trials import Trial
from lexls.workbench.learning.verdict import differs, does_harm, gain


class Search:
    def __init__(self, start: Trial, on_trial: Callable[[], None]) -> None:
        self.best, self._on_trial = start, on_trial
        self._tried: set[tuple[str, str]] = set()

    def ask(self, step: Callable[[Trial], Iterable[Question]], floor: float = 0) -> None:
        """Keeps the best answer to each of a step's questions, while more than `floor` is left.

        After each one that is kept, the step looks at the samples anew.
        """
        while self.best.bench.work_left > floor and self._settle_one(step(self.best), floor):
            pass

    def ask_together(self, questions: Sequence[Question], floor: float) -> None:
        """For many questions of which few matter: tries one answer to each at once."""
        pairs = ([each._replace(answers=[a]) for a in each.answers] for each in questions)
        for row in zip_longest(*pairs):
            self._sift([each for each in row if each and self._is_new(each.answers[0])], floor)

    def forget(self) -> None:
        """What was no help may be one now that other faults are gone."""
        self._tried = {(each.header, each.rules) for each in self.best.amendments}

    def _sift(self, questions: list[Question], floor: float) -> None:
        if len(questions) < 3:
            self.ask(lambda trial: questions, floor)
        elif self.best.bench.affords(answers := [each.answers[0] for each in questions], floor):
            together = self._trial(*answers)
            old = self.best
            if not together or together.states - old.states or together.keywords > old.keywords:
                self._sift(questions[: len(questions) // 2], floor)
                self._sift(questions[len(questions) // 2 :], floor)

    def _settle_one(self, questions: Iterable[Question], floor: float) -> bool:
        before = self.best
        for question in questions:
            self._settle(question, floor)
            if self.best is not before or self.best.bench.work_left <= floor:
                break
        return self.best is not before

    def _settle(self, question: Question, floor: float) -> None:
        found: list[Trial] = []
        for answer in filter(self._is_new, question.answers):
            if not self.best.bench.affords([answer], floor):
                break
            self._tried.add((answer.header, answer.rules))
            if not (trial := self._trial(answer)):
                continue
            if kept := self._judged(trial, question) or self._with_way_out(trial, question, floor):
                found.append(kept)
                if not kept.trouble:
                    break
        if found:
            self.best = min(found, key=lambda trial: (round(trial.trouble, 1), -len(trial.states)))

    def _with_way_out(self, trial: Trial, question: Question, floor: float) -> Trial | None:
        entered = trial.states - self.best.states
        if trial.trouble <= self.best.trouble or not entered:
            return None
        for way_out in alternatives.ways_out(trial, entered):
            if not trial.bench.affords([trial.amendments[-1], way_out], floor):
                break
            both = self._trial(trial.amendments[-1], way_out)
            if both and both.states >= trial.states and (kept := self._judged(both, question)):
                return kept
        return None

    def _judged(self, trial: Trial, question: Question) -> Trial | None:
        """The trial, with the result in the reasons of its new amendments, if it is to be kept."""
        result = gain(self.best, trial, question)
        is_shown = question.burden is Burden.CHANGE and differs(self.best, trial)
        is_shown |= question.burden is Burden.RELIEF and trial.trouble < self.best.trouble
        is_wanted = result or is_shown or question.burden is Burden.NONE
        if not is_wanted or does_harm(self.best, trial, question):
            return None
        old = len(self.best.amendments)
        new = (_with_result(each, result) for each in trial.amendments[old:])
        trial.amendments = (*trial.amendments[:old], *new)
        return trial

    def _trial(self, *amendments: Amendment) -> Trial | None:
        self._on_trial()
        return self.best.plus(*amendments)

    def _is_new(self, answer: Amendment) -> bool:
        subjects = {_subject(each.header) for each in self.best.amendments} - {None}
        is_settled = _subject(answer.header) in subjects
        return not is_settled and (answer.header, answer.rules) not in self._tried


def _subject(line: str) -> str | None:
    """What a line sets that can be set only once."""
    if line.startswith("%entry"):
        return "%entry"
    is_single = line.startswith(("%const", "%helper"))
    return line.rpartition(" = ")[0] or line.partition(" ->")[0] if is_single else None


def _with_result(amendment: Amendment, result: str | None) -> Amendment:
    reason = amendment.reason
    if reason.endswith(".") or not result:
        return amendment
    return amendment._replace(reason=f"{reason[:1].upper()}{reason[1:]}: then {result}.")
