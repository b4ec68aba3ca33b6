"""Messages as a Content-Length header and a body: with the editor, and with compile workers."""

import os
import sys
from typing import IO

_LONGEST_HEADER = 4096
_BLOCK = 1 << 20


def read_frame(stream: IO[bytes]) -> bytes | None:
    """The next body, or None at the end of the stream."""
    length = None
    while line := stream.readline(_LONGEST_HEADER):
        # After a message of the wrong length, the header may follow its remains on one line.
        _, found, value = line.lower().rpartition(b"content-length:")
        if found and value.strip().isdigit():
            length = int(value)
        elif length is not None and not line.strip():
            return _read_exactly(stream, length)
    return None


def _read_exactly(stream: IO[bytes], length: int) -> bytes | None:
    blocks = []
    while length:  # in blocks, so that a false length takes no memory
        if not (block := stream.read(min(length, _BLOCK))):
            return None
        blocks.append(block)
        length -= len(block)
    return b"".join(blocks)


def write_frame(stream: IO[bytes], body: bytes) -> None:
    stream.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
    stream.flush()


def claim_stdio() -> tuple[IO[bytes], IO[bytes]]:
    """The standard input and output. From now on, whatever is printed goes to standard error."""
    sys.stdout.flush()
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return streams
