"""Learns from a language's source files what its lexer's file does not say.

Each step looks at how the samples scan, and proposes amendments. A trial compiles the spec with
one and scans them again. It is kept if they scan better, and mistakes typed into them are still
reported.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from lexls import limits
from lexls.compiler.sources import Sources
from lexls.workbench.learning import (
    alternatives,
    earlier_stage,
    free_text,
    keywords,
    looks,
    reports,
    settings,
)
from lexls.workbench.learning.amendments import Amendment, amended
from lexls.workbench.learning.faults import Complaint, by_first_fault, complaints
from lexls.workbench.learning.macros import macro_endings, macros
from lexls.workbench.learning.nesting import may_nest, nested_comments
from lexls.workbench.learning.parser_states import parser_states
from lexls.workbench.learning.quotes import quotes
from lexls.workbench.learning.samples import Sample, SampleError, gather
from lexls.workbench.learning.search import Search
from lexls.workbench.learning.trials import WORK_PER_CHARACTER, Bench, Trial

__all__ = ["Complaint", "Lesson", "SampleError", "learn", "read_samples"]

_BEFORE_GUESSES = (
    settings.entry,
    looks.contradicted_roles,
    settings.letter_case,
    earlier_stage.directives,
    earlier_stage.what_a_preprocessor_implies,
    earlier_stage.line_marks,
    nested_comments,
)
_AFTER_GUESSES = (
    quotes,
    free_text.comments,
    nested_comments,
    free_text.strings,
    parser_states,
    macros,
    macro_endings,
)
_LAST = (
    earlier_stage.directives,
    reports.reports_of_tokens,
    reports.usual_reports,
    keywords.keywords,
    looks.roles,
    looks.prose,
)
_FOR_HIDDEN_FAULTS = (
    earlier_stage.line_marks,
    free_text.comments,
    nested_comments,
    macros,
    macro_endings,
)
_ROUNDS = 3
_LEFT_BY_GUESSES = 0.55
_RESERVE = 0.3
_WORK_PER_SURVEY = 1_000_000
_TRIAL_SIZE = 80_000 / WORK_PER_CHARACTER  # in characters
_SAMPLES_PER_TRIAL = 200
_SAMPLES_PER_FAULT = 4
_FAULTS_PER_TRIAL = 12


class Lesson(NamedTuple):
    spec_text: str
    amendments: tuple[Amendment, ...]
    complaints: list[Complaint]
    tried_on: int  # how many of the samples the trials scanned
    is_complete: bool  # or else the work allowed ran out


def read_samples(
    paths: Sequence[str], globs: Sequence[str], encoding: str | None
) -> tuple[list[Sample], int]:
    """As many as can be used, and how many there are. Raises SampleError."""
    return gather(paths, globs, encoding, int(_WORK_PER_SURVEY / WORK_PER_CHARACTER))


def learn(
    path: str,
    spec_text: str,
    samples: Sequence[Sample],
    sources: Sources,
    progress: Callable[[float], None] = lambda share: None,
) -> Lesson:
    """`spec_text` imports the lexer, and is to stand at `path`. Raises SpecError."""
    bench = Bench(path, spec_text, sources)
    survey = bench.trial((), samples)
    search = Search(
        survey.on(list(_for_trials(survey))),
        lambda: progress(min(1, 1 - bench.work_left / limits.LEARNING_WORK)),
    )
    for step in _BEFORE_GUESSES:
        search.ask(step)
    reserve = limits.LEARNING_WORK * _RESERVE
    for _ in range(_ROUNDS):
        before = search.best
        # Guesses come first, but each costs a read, and must leave work for the cheap steps.
        floor = max(bench.work_left * _LEFT_BY_GUESSES, reserve)
        search.ask(alternatives.near_trouble, floor)
        search.ask_together([*alternatives.far_from_trouble(search.best)], floor)
        for step in _AFTER_GUESSES:
            search.ask(step)
        if search.best is before or not search.best.trouble:
            break
        search.forget()
    for step in _LAST:
        search.ask(step)
    search.ask(alternatives.near_trouble, reserve * alternatives.is_trouble_rare(search.best))
    whole = _last_round(search, samples) if search.best.amendments else survey
    best, found = search.best, complaints(whole)
    text = amended(spec_text, best.amendments)
    is_complete = bench.work_left > 0 and not bench.is_exhausted
    return Lesson(text, best.amendments, found, len(best.samples), is_complete)


def _last_round(search: Search, samples: Sequence[Sample]) -> Trial:
    """One fault hides another, so some samples show theirs only now. Gives a trial of all."""
    whole = search.best.on(samples)
    if not (more := _with_faults(whole, set(search.best.samples))):
        return whole
    search.best = before = whole.on([*search.best.samples, *more])
    for step in _FOR_HIDDEN_FAULTS:
        search.ask(step)
    return whole if search.best is before else search.best.on(samples)


def _for_trials(survey: Trial) -> Iterator[Sample]:
    """A fair choice of the samples, and a few with each of the commonest faults."""
    chosen = dict.fromkeys(_fitting(survey.samples, _TRIAL_SIZE, _SAMPLES_PER_TRIAL))
    chosen |= _with_faults(survey, chosen)
    chosen |= _smallest(filter(may_nest, survey.samples))  # which may give no error
    yield from chosen or [min(survey.samples, key=lambda sample: len(sample.text))]


def _with_faults(survey: Trial, chosen: Container[Sample]) -> dict[Sample, None]:
    """More samples, for each fault of which `chosen` has too few."""
    more: dict[Sample, None] = {}
    for group in by_first_fault(survey.scans)[:_FAULTS_PER_TRIAL]:
        if sum(scan.sample in chosen for scan in group) < _SAMPLES_PER_FAULT:
            more |= _smallest(scan.sample for scan in group)
    return {sample: None for sample in more if sample not in chosen}


def _smallest(samples: Iterable[Sample]) -> dict[Sample, None]:
    few = sorted(samples, key=lambda sample: len(sample.text))[:_SAMPLES_PER_FAULT]
    sizes = accumulate(len(sample.text) for sample in few)
    return {
        sample: None for sample, size in zip(few, sizes, strict=True) if size <= _TRIAL_SIZE / 10
    }


def _fitting(samples: Sequence[Sample], room: float, most: int) -> list[Sample]:
    """No one sample takes most of the room, unless all fit."""
    largest = room if sum(len(sample.text) for sample in samples) <= room else room / 4
    chosen: list[Sample] = []
    for sample in samples:
        if len(sample.text) <= min(room, largest) and len(chosen) < most:
            chosen.append(sample)
            room -= len(sample.text)
    return chosen
