import os
import signal
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import click

from lexls import firstlines, textfiles
from lexls.cli.files import encoding_option, load_tables, note_guesses, read_text
from lexls.cli.status import COULD_NOT, FINE, PROBLEMS, CommandError
from lexls.cli.terminal import Painter, color_option
from lexls.errors import Source
from lexls.globs import matches_any
from lexls.machine.tables import Tables
from lexls.printing import counted
from lexls.scanner.scan import Scanned

_BYTES_WORTH_A_POOL = 8_000_000
_BYTES_PER_FILE = 20_000  # what opening a file costs, in bytes scanned


class Job(NamedTuple):
    path: str
    optional: bool  # found in a folder and named by no glob, so it may well not be text


class FileResult(NamedTuple):
    messages: Sequence[str] = ()
    errors: int = 0
    guessed: bool = False
    failure: str | None = None
    skipped: bool = False


@dataclass
class Checker:
    tables: Tables
    painter: Painter
    encoding: str | None

    def __call__(self, job: Job) -> FileResult:
        name = "<stdin>" if job.path == "-" else job.path
        try:
            text, guessed = read_text(job.path, self.encoding)
        except textfiles.UnreadableError as error:
            if job.optional and isinstance(error, textfiles.BinaryFileError):
                return FileResult(skipped=True)
            return FileResult(failure=str(CommandError(name, f"cannot read it: {error}")))
        scanned = Scanned(self.tables, text)
        return FileResult(*self.painter.diagnostics(Source(name, text), scanned), guessed)


@click.command("check")
@click.argument("spec")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@color_option
@encoding_option
def command(spec: str, paths: tuple[str, ...], color: str, encoding: str | None) -> int:
    """Report the lexical errors in files and folders.

    In a folder, the files that the spec's %files or %firstline claims are read; with neither, every
    text file. Hidden files and folders are passed over. Warnings alone leave the exit status at 0.
    """
    tables = load_tables(spec, encoding)
    jobs = [job for path in paths for job in _jobs(path, tables, encoding)]
    if not jobs:
        claims = " ".join([*tables.files, *tables.first_lines]) or "*"
        raise CommandError(paths[0], f"no file here matches {claims}")
    checked = errors = failures = 0
    results = _check_all(Checker(tables, Painter(color), encoding), jobs)
    for job, result in zip(jobs, _with_progress(results, len(jobs)), strict=True):
        note_guesses([job.path] if result.guessed else [])
        for message in result.messages:
            print(message)
        if result.failure:
            print(result.failure, file=sys.stderr)
        checked += not (result.failure or result.skipped)
        failures += bool(result.failure)
        errors += result.errors
    if checked or not failures:
        sys.stdout.flush()
        print(f"{counted(checked, 'file')} checked, {counted(errors, 'error')}", file=sys.stderr)
    return COULD_NOT if failures else PROBLEMS if errors else FINE


def _jobs(path: str, tables: Tables, encoding: str | None) -> Iterator[Job]:
    if not os.path.isdir(path):
        yield Job(path, False)
        return
    globs, first_lines = tables.files, tables.first_lines

    def is_claimed_by_text(file: str) -> bool:
        if not first_lines:
            return not globs
        start = textfiles.read_start(file, firstlines.LONGEST_LINE + 1, encoding)
        return firstlines.claims(first_lines, start)

    unreadable: list[OSError] = []
    for folder, subfolders, names in os.walk(path, onerror=unreadable.append):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        for name in sorted(names):
            file = os.path.join(folder, name)
            is_named = matches_any(os.path.abspath(file), globs)
            if (is_named or (name[0] != "." and is_claimed_by_text(file))) and os.path.isfile(file):
                yield Job(file, not is_named)
    if unreadable:
        raise unreadable[0]


def _check_all(checker: Checker, jobs: list[Job]) -> Iterator[FileResult]:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    are_files = all(os.path.isfile(job.path) for job in jobs)
    work = sum(os.path.getsize(job.path) + _BYTES_PER_FILE for job in jobs) if are_files else 0
    if min(cores, len(jobs)) < 2 or work < _BYTES_WORTH_A_POOL:
        yield from map(checker, jobs)
        return
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(min(cores, len(jobs), 61), None, _start_worker, (checker,))
    try:
        yield from pool.map(_work, jobs, chunksize=max(1, min(64, len(jobs) // (8 * cores))))
    finally:
        pool.shutdown(cancel_futures=True)


_worker: list[Checker] = []


def _start_worker(checker: Checker) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process deals with Ctrl-C
    _worker.append(checker)


def _work(job: Job) -> FileResult:
    return _worker[0](job)


def _with_progress(results: Iterable[FileResult], total: int) -> Iterator[FileResult]:
    if total < 2 or not sys.stderr.isatty():
        yield from results
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns()[:2], MofNCompleteColumn())
    console = Console(stderr=True, soft_wrap=True)
    options = {"transient": True, "redirect_stdout": sys.stdout.isatty()}
    progress = Progress(*columns, console=console, **options)  # type: ignore[arg-type]
    task = progress.add_task("checking", total=total)
    try:
        for result in results:
            progress.start()  # only now, so that no drawing thread is running when workers fork
            progress.advance(task)
            yield result
    finally:
        progress.stop()
