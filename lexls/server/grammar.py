"""A spec that is kept compiled while it and its imports change, in the editor or on disk."""

from __future__ import annotations

import os
from collections.abc import Hashable

from lexls.machine.tables import Tables
from lexls.server.analysis import Analysis, Conventions, Job
from lexls.server.files import Files
from lexls.server.findings import Finding
from lexls.server.symbols import Symbol
from lexls.server.workers import Task, Workers


class Grammar:
    def __init__(self, path: str, files: Files, workers: Workers) -> None:
        self.path = path
        self.tables: Tables | None = None  # the last good ones
        self.findings: list[Finding] = []
        self.symbols: list[Symbol] = []
        self.conventions: Conventions | None = None  # the last that were worked out
        self._needs_conventions = False
        self.is_new = True  # until the first compile ends, well or badly
        self._files, self._workers = files, workers
        self._stamps: dict[str, Hashable] = {path: None}  # of its files, before the last compile
        self.real_paths = {os.path.realpath(path)}
        self.task: Task | None = None
        self._is_due = False  # whether a compile waits for that task

    @property
    def paths(self) -> list[str]:
        return list(self._stamps)

    @property
    def is_compiling(self) -> bool:
        return self.task is not None and (self._is_due or not self.task.job.conventions)

    @property
    def is_broken(self) -> bool:
        return any(finding.severity == "error" for finding in self.findings)

    def refresh(self) -> None:
        """Compile again if any of its files has changed."""
        stamps = {path: self._files.stamp(path) for path in self._stamps}
        self._is_due = stamps != self._stamps
        if not self._is_due:
            return
        if self.task is None:
            self._stamps = stamps
            unsaved = self._files.unsaved(stamps)
            job = Job(self.path, unsaved, lint=bool(unsaved))
            self.task = self._workers.submit(job)
        elif self.task.is_slow:  # a quick one may as well end, and show its result
            self.task.abandon()

    def follow_up(self) -> None:
        """Work out its conventions. That costs another compile, so no request waits for it."""
        if self._needs_conventions and self.task is None and not self.is_broken:
            self._is_due = False
            job = Job(self.path, self._files.unsaved(self._stamps), lint=False, conventions=True)
            self.task = self._workers.submit(job)

    def close(self) -> None:
        if self.task:
            self.task.abandon()

    def finish(self, analysis: Analysis | None) -> None:
        """Take the outcome of its task."""
        task, self.task, stamps = self.task, None, self._stamps
        if task and task.job.conventions:
            self._needs_conventions = analysis is None
            self.conventions = (analysis and analysis.conventions) or self.conventions
        elif analysis is None:
            self._stamps = dict.fromkeys(stamps)
        else:
            # A file that was not known before has no stamp, so it causes one more compile.
            paths = [path for path in (self.path, *analysis.files) if "\0" not in path]
            self.real_paths = set(map(os.path.realpath, paths))
            self._stamps = {path: stamps.get(path) for path in paths}
            self.findings, self.is_new = analysis.findings, False
            if analysis.tables:
                self.symbols = analysis.symbols
                if analysis.tables != self.tables:  # equal ones would only cost a rescan
                    self.tables, self._needs_conventions = analysis.tables, True
