"""The processes that run `analysis`. One is kept warm, and more start only while it is busy."""

from __future__ import annotations

import json
import os
import sys
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from subprocess import PIPE, Popen
from threading import Thread
from typing import NamedTuple

import lexls
from lexls.server import analysis
from lexls.server.analysis import Analysis, Job
from lexls.server.framing import read_frame, write_frame

_MOST_AT_ONCE = 4
_SLOW_SECONDS = 1.5
_BOOTSTRAP = "import sys; sys.path += sys.argv[1:]; from lexls.server.analysis import main; main()"


class Task:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.process: Popen[bytes] | None = None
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
        self._spare = _start_process()

    def submit(self, job: Job) -> Task:
        self._queued.append(task := Task(job))
        self._start_next()
        return task

    def finish(self, reply: Reply) -> Analysis | None:
        """None if the task was abandoned."""
        task, body = reply
        self._running.discard(task)
        if body and not (self._spare or task.abandoned or task.is_slow):
            self._spare = task.process
        else:
            _end(task.process)
        task.process = None
        self._start_next()
        if task.abandoned:
            return None
        if body:
            return analysis.load(body)
        finding = analysis.failure(task.job.spec, "the process that compiles specs has ended")
        return Analysis([finding], [], [])

    def close(self) -> None:
        self._queued.clear()
        for task in self._running:
            task.abandon()
        _end(self._spare)
        self._spare = None

    def _start_next(self) -> None:
        while self._queued and len(self._running) < _MOST_AT_ONCE:
            task = self._queued.popleft()
            if self._spare and self._spare.poll() is None:
                task.process = self._spare
            elif not task.abandoned:
                task.process = _start_process()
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


def _start_process() -> Popen[bytes] | None:
    # -P keeps the working folder, which is the user's project, off the path of modules.
    home = os.path.dirname(os.path.dirname(os.path.abspath(lexls.__file__)))
    with suppress(OSError):
        return Popen([sys.executable, "-P", "-c", _BOOTSTRAP, home], stdin=PIPE, stdout=PIPE)
    return None


def _end(process: Popen[bytes] | None) -> None:
    if process:
        with suppress(OSError), process:
            process.kill()
