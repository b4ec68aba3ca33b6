"""Learns from a language's source files what its lexer's file does not say.

Each step looks at how the samples scan, and proposes amendments. A trial compiles the spec with
one and scans them again. It is kept if they scan better, and mistakes typed into them are still
reported.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from lexls import limits
from lexls.compiler.sources import Sources
from lexls.workbench.learning import (
    alternatives,
    earlier_stage,
    free_text,
    keywords,
    looks,
    settings,
)
from lexls.workbench.learning.amendments import Amendment, amended
from lexls.workbench.learning.faults import Complaint, by_first_fault, complaints
from lexls.workbench.learning.parser_states import parser_states
from lexls.workbench.learning.quotes import quotes
from lexls.workbench.learning.samples import Sample, SampleError, gather
from lexls.workbench.learning.search import Search
from lexls.workbench.learning.trials import WORK_PER_CHARACTER, Bench, Trial

__all__ = ["Complaint", "Lesson", "SampleError", "learn", "read_samples"]

_BEFORE_GUESSES = (
    settings.entry,
    settings.letter_case,
    earlier_stage.directives,
    earlier_stage.what_a_preprocessor_implies,
    earlier_stage.line_marks,
)
_AFTER_GUESSES = (
    quotes,
    free_text.comments,
    free_text.strings,
    parser_states,
    earlier_stage.macros,
)
_LAST = (
    earlier_stage.directives,
    alternatives.reports,
    keywords.keywords,
    looks.roles,
    looks.prose,
    alternatives.near_trouble,
)
_ROUNDS = 3
_LEFT_BY_GUESSES = 0.55
_RESERVE = 0.3
_WORK_PER_SURVEY = 1_000_000
_WORK_PER_TRIAL = 80_000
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
    for _ in range(_ROUNDS):
        before = search.best
        # Guesses come first, but each costs a read, and must leave work for the cheap steps.
        floor = max(bench.work_left * _LEFT_BY_GUESSES, limits.LEARNING_WORK * _RESERVE)
        search.ask(alternatives.near_trouble, floor)
        search.ask_together([*alternatives.far_from_trouble(search.best)], floor)
        for step in _AFTER_GUESSES:
            search.ask(step)
        if search.best is before or not search.best.trouble:
            break
        search.forget()
    for step in _LAST:
        search.ask(step)
    best = search.best
    found = complaints(best.on(samples) if best.amendments else survey)
    text = amended(spec_text, best.amendments)
    is_complete = bench.work_left > 0 and not bench.is_exhausted
    return Lesson(text, best.amendments, found, len(best.samples), is_complete)


def _for_trials(survey: Trial) -> Iterator[Sample]:
    """A fair choice of the samples, and a few with each of the commonest faults."""
    size = _WORK_PER_TRIAL / WORK_PER_CHARACTER
    chosen = dict.fromkeys(_fitting(survey.samples, size, _SAMPLES_PER_TRIAL))
    for group in by_first_fault(survey.scans)[:_FAULTS_PER_TRIAL]:
        faulty = sorted((scan.sample for scan in group), key=lambda sample: len(sample.text))
        if sum(sample in chosen for sample in faulty) < _SAMPLES_PER_FAULT:
            chosen |= dict.fromkeys(_fitting(faulty, size / 10, _SAMPLES_PER_FAULT))
    yield from chosen or [min(survey.samples, key=lambda sample: len(sample.text))]


def _fitting(samples: Sequence[Sample], room: float, most: int) -> list[Sample]:
    """No one sample takes most of the room, unless all fit."""
    largest = room if sum(len(sample.text) for sample in samples) <= room else room / 4
    chosen: list[Sample] = []
    for sample in samples:
        if len(sample.text) <= min(room, largest) and len(chosen) < most:
            chosen.append(sample)
            room -= len(sample.text)
    return chosen
