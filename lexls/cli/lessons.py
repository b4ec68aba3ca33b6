"""Runs `init --sample`, and says what came of it."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from lexls.cli.status import CommandError
from lexls.compiler.sources import Sources
from lexls.printing import counted, printable
from lexls.workbench.learning import Complaint, Lesson, SampleError, learn, read_samples

_MOST_SHOWN = 8


def learn_from(
    path: str, spec_text: str, paths: Sequence[str], globs: Sequence[str], sources: Sources
) -> tuple[str, list[str]]:
    """The spec's text, and the lines to print once it is written."""
    try:
        samples, total = read_samples(paths, globs, sources.encoding)
    except SampleError as error:
        raise CommandError(error.path, str(error)) from None
    with _progress() as show:
        lesson = learn(path, spec_text, samples, sources, show)
    return lesson.spec_text, [*map(printable, _report(lesson, len(samples), total))]


def _report(lesson: Lesson, used: int, total: int) -> Iterator[str]:
    samples = counted(total, "sample") if used == total else f"{used:,} of {total:,} samples"
    if lesson.amendments:
        part = f"{lesson.tried_on:,} of them" if lesson.tried_on < used else "them"
        yield f"Read {samples}, and learnt from {part}:"
        yield from (f"  {amendment.reason}" for amendment in lesson.amendments)
    else:
        yield f"Read {samples}, and found nothing to change."
    wrong = [each for each in lesson.complaints if each.is_the_lexers]
    distrusted = [each for each in lesson.complaints if not each.is_the_lexers]
    if wrong:
        yield f"Still wrong in {_how_many(wrong)}:"
        yield from _complaints(wrong)
        if not lesson.is_complete:
            yield "The work allowed ran out before each guess was tried; `lexls lint` lists them."
    if distrusted:
        yield f"Not trusted, since few have such a fault: {_how_many(distrusted)}."
        yield from _complaints(distrusted)
    if not lesson.complaints:
        yield "No sample has an error, or ends inside a string or a comment."


def _how_many(complaints: list[Complaint]) -> str:
    return counted(sum(len(each.places) for each in complaints), "sample")


def _complaints(complaints: list[Complaint]) -> Iterator[str]:
    for complaint in complaints[:_MOST_SHOWN]:
        (sample, offset), *others = complaint.places
        more = f" (and {len(others):,} more like it)" if others else ""
        yield f"  {sample.path}:{sample.line_of(offset)}: {complaint.message}{more}"
        if complaint.remedy:
            place = "" if complaint.remedy.startswith("%") else ", after %%"
            yield from (f"    try{place}: {line}" for line in complaint.remedy.split("\n"))
    if rest := complaints[_MOST_SHOWN:]:
        yield f"  and {_how_many(rest)} more; `lexls check` lists all errors"


@contextmanager
def _progress() -> Iterator[Callable[[float], None]]:
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    from rich.console import Console
    from rich.progress import Progress

    columns = Progress.get_default_columns()[:2]
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task("learning from the samples", total=1)
        yield lambda share: progress.update(task, completed=share)
