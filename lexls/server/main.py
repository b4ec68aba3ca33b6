"""Starts the server. Most of that time goes in importing pygls."""

from __future__ import annotations

import gc
import logging
import os
import sys
from queue import SimpleQueue
from typing import TYPE_CHECKING, NoReturn

from lexls.server.framing import claim_stdio
from lexls.server.workers import Workers

if TYPE_CHECKING:
    from lexls.server.loop import Event


def serve(spec: str | None, editor_process: int | None) -> NoReturn:
    logging.basicConfig(format="lexls: %(message)s", level=logging.INFO)
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    events: SimpleQueue[Event] = SimpleQueue()
    workers = Workers(events.put)  # first, so that its fork holds neither pygls nor the streams
    source, output = claim_stdio()

    gc.disable()  # the import makes many objects, and all of them last
    from lexls.server.loop import Loop

    gc.freeze()
    gc.enable()
    loop = Loop(events, output, workers, spec)
    loop.session.end_with(editor_process)
    status = loop.run(source)
    sys.stderr.flush()
    os._exit(status)  # the thread that reads the input cannot be interrupted
