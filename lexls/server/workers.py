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

import lexls
from lexls.server import analysis
from lexls.server.analysis import Analysis, Job
from lexls.server.framing import read_frame, write_frame

Post = Callable[[Callable[[], None]], None]
_MOST_AT_ONCE = 4
_SLOW_SECONDS = 1.5
_BOOTSTRAP = "import sys; sys.path += sys.argv[1:]; from lexls.server.analysis import main; main()"


class Task:
    def __init__(self, job: Job, done: Callable[[Analysis | None], None]) -> None:
        self.job, self.done = job, done
        self.process: Popen[bytes] | None = None
        self.started = 0.0
        self.abandoned = False

    @property
    def is_slow(self) -> bool:
        return self.process is not None and time.monotonic() - self.started > _SLOW_SECONDS

    def abandon(self) -> None:
        """`done` will be given None."""
        self.abandoned = True
        if self.process:
            self.process.kill()


class Workers:
    def __init__(self, post: Post) -> None:
        """`post` has the server's own thread call a function."""
        self._post = post
        self._queued: deque[Task] = deque()
        self._running: set[Task] = set()
        self._spare: Popen[bytes] | None = None

    def submit(self, job: Job, done: Callable[[Analysis | None], None]) -> Task:
        self._queued.append(task := Task(job, done))
        self._start_next()
        return task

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
                with suppress(OSError):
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
        self._post(lambda: self._finish(task, reply))

    def _finish(self, task: Task, reply: bytes | None) -> None:
        self._running.discard(task)
        if reply and not (self._spare or task.abandoned or task.is_slow):
            self._spare = task.process
        else:
            _end(task.process)
        task.process = None
        self._start_next()
        if task.abandoned:
            task.done(None)
        elif reply:
            task.done(analysis.load(reply))
        else:
            finding = analysis.failure(task.job.spec, "the process that compiles specs has ended")
            task.done(Analysis([finding], [], []))


def _start_process() -> Popen[bytes]:
    # -P keeps the working folder, which is the user's project, off the path of modules.
    home = os.path.dirname(os.path.dirname(os.path.abspath(lexls.__file__)))
    return Popen([sys.executable, "-P", "-c", _BOOTSTRAP, home], stdin=PIPE, stdout=PIPE)


def _end(process: Popen[bytes] | None) -> None:
    if process:
        with suppress(OSError), process:
            process.kill()
