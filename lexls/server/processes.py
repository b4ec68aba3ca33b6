"""Starts and ends a process that runs `analysis`."""

from __future__ import annotations

import os
import signal
import sys
from contextlib import suppress
from subprocess import PIPE, Popen
from typing import TypeAlias

import lexls
from lexls.server import analysis

Process: TypeAlias = "Popen[bytes] | _Fork"
_BOOTSTRAP = "import sys; sys.path += sys.argv[1:]; from lexls.server.analysis import main; main()"


class _Fork:
    """A copy of this process, with as much of `Popen` as is used."""

    def __init__(self) -> None:
        (its_input, to_it), (from_it, its_output) = os.pipe(), os.pipe()
        self._id: int | None = os.fork()
        if self._id == 0:
            try:
                os.dup2(its_input, 0)
                os.dup2(its_output, 1)
                for descriptor in (its_input, to_it, from_it, its_output):
                    os.close(descriptor)
                analysis.main()
            finally:
                os._exit(1)
        os.close(its_input)
        os.close(its_output)
        self.stdin, self.stdout = os.fdopen(to_it, "wb"), os.fdopen(from_it, "rb")

    def poll(self) -> int | None:
        self._reap(os.WNOHANG)
        return None if self._id else 0

    def wait(self) -> None:
        self._reap(0)

    def kill(self) -> None:
        if self.poll() is None and self._id:
            os.kill(self._id, signal.SIGKILL)

    def _reap(self, options: int) -> None:
        with suppress(ChildProcessError):  # where SIGCHLD is ignored, the system does it
            if self._id and not os.waitpid(self._id, options)[0]:
                return
        self._id = None


def start_first() -> Process | None:
    """A fork saves the start of an interpreter. It is safe only before there is any thread."""
    with suppress(OSError):
        return _Fork() if sys.platform == "linux" else start()
    return None


def start() -> Process | None:
    # -P keeps the working folder, which is the user's project, off the path of modules.
    home = os.path.dirname(os.path.dirname(os.path.abspath(lexls.__file__)))
    with suppress(OSError):
        return Popen([sys.executable, "-P", "-c", _BOOTSTRAP, home], stdin=PIPE, stdout=PIPE)
    return None


def end(process: Process | None) -> None:
    if process:
        process.kill()
        process.wait()
        for pipe in filter(None, (process.stdin, process.stdout)):
            with suppress(OSError):
                pipe.close()
