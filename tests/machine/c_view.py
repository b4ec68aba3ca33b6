"""What `export c` should print for a scan, worked out from the Python API's view of it."""

import re

from lexls.lines import LineTable


def decoded(data):
    """As C reads it: each byte of bad UTF-8 is U+FFFD. Also the byte offset of each character."""
    escaped = data.decode("utf-8", "surrogateescape")
    offsets = [0]
    for character in escaped:
        offsets.append(offsets[-1] + len(character.encode("utf-8", "surrogateescape")))
    return re.sub("[\udc80-\udcff]", "\ufffd", escaped), offsets


def expected_in_c(data, tokens, diagnostics):
    """`tokens` and `diagnostics` are for the decoded text. Tokens are given less their codes."""
    text, offsets = decoded(data)
    place = LineTable(text).position
    return {
        "tokens": [
            [offsets[start], offsets[end], role, name, state, rule or 0, *place(start)]
            for start, end, _, role, name, state, rule in tokens
        ],
        "diagnostics": [
            [offsets[start], offsets[end], severity, _less_names(message), *place(start)]
            for start, end, severity, message, *_ in diagnostics
        ],
    }


def comparable(printed):
    """A name that holds the lexeme has its bad bytes as they were."""
    tokens = [token[:-1] for token in printed["tokens"]]
    for token in tokens:
        token[3] = token[3] and re.sub("[\udc80-\udcff]", "\ufffd", token[3])
    return {**printed, "tokens": tokens}


def _less_names(message):
    if not message.startswith("unexpected character"):
        return message
    return re.sub(r"(U\+[0-9A-F]{4,6}) [A-Z][-A-Z0-9 ]*", r"\1", message)
