"""The processes that run `analysis`. One is kept warm, and more start only while it is busy."""

from __future__ import annotations

import json
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from threading import Thread
from typing import NamedTuple

from lexls.server import analysis, processes
from lexls.server.analysis import Analysis, Job
from lexls.server.findings import failure
from lexls.server.framing import read_frame, write_frame

_MOST_AT_ONCE = 4
_SLOW_SECONDS = 1.5


class Task:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.process: processes.Process | None = None
        self.started = 0.0
        self.abandoned = False

    @property
    def is_slow(self) -> bool:
        return self.process is not None and time.monotonic() - self.started > _SLOW_SECONDS

    def abandon(self) -> None:
        """It still ends with a `Reply`, which has no analysis."""
        self.abandoned = True
        if self.process:
            self.process.kill()


class Reply(NamedTuple):
    task: Task
    body: bytes | None


class Workers:
    def __init__(self, post: Callable[[Reply], None]) -> None:
        """`post` queues a reply for the server's own thread, which brings it to `finish`."""
        self._post = post
        self._queued: deque[Task] = deque()
        self._running: set[Task] = set()
        self._spare = processes.start_first()

    def submit(self, job: Job) -> Task:
        self._queued.append(task := Task(job))
        self._start_next()
        return task

    def finish(self, reply: Reply) -> Analysis | None:
        """None if the task was abandoned."""
        task, body = reply
        self._running.discard(task)
        result = analysis.load(body) if body and not task.abandoned else None
        # One that has worked hard holds much memory. One that was only kept waiting does not.
        if result and not self._spare and result.cpu_seconds <= _SLOW_SECONDS:
            self._spare = task.process
        else:
            processes.end(task.process)
        task.process = None
        self._start_next()
        if result or task.abandoned:
            return result
        finding = failure(task.job.spec, "the process that compiles specs has ended")
        return Analysis([finding], [], [])

    def close(self) -> None:
        self._queued.clear()
        for task in self._running:
            task.abandon()
        processes.end(self._spare)
        self._spare = None

    def _start_next(self) -> None:
        while self._queued and len(self._running) < _MOST_AT_ONCE:
            task = self._queued.popleft()
            if self._spare and self._spare.poll() is None:
                task.process = self._spare
            elif not task.abandoned:
                task.process = processes.start()
            self._spare, task.started = None, time.monotonic()
            self._running.add(task)
            Thread(target=self._converse, args=[task], daemon=True).start()

    def _converse(self, task: Task) -> None:
        reply, process = None, task.process
        if process and process.stdin and process.stdout and not task.abandoned:
            with suppress(OSError):
                write_frame(process.stdin, json.dumps(task.job).encode())
                reply = read_frame(process.stdout)
        self._post(Reply(task, reply))
