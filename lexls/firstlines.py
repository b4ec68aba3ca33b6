"""Matches the first line of a file against the globs of `%firstline`.

A glob that starts with `#!` is for the name of the program there, in any folder or after `env`.
Any other is for the whole line. `*` stands for any text and `?` for one character.
"""

import re
from collections.abc import Collection

LONGEST_LINE = 256  # characters: no more of a line is looked at
_PROGRAM = r"#![ \t]*(?:[^ \t]*/)?(?:env(?:[ \t]+(?:-[^ \t]*|\w+=[^ \t]*))*[ \t]+(?:[^ \t]*/)?)?"


def first_line(text: str) -> str:
    return re.split("[\r\n]", text[: LONGEST_LINE + 1].removeprefix("\ufeff"))[0][:LONGEST_LINE]


def claims(globs: Collection[str], text: str) -> bool:
    return bool(globs) and re.match(as_regex(globs), first_line(text)) is not None


def as_regex(globs: Collection[str]) -> str:
    """It means the same in Python, JavaScript and Oniguruma."""
    programs = [_glob(glob[2:].strip(), "[^ \\t/]") for glob in globs if glob.startswith("#!")]
    options = [_glob(glob, ".") + "$" for glob in globs if not glob.startswith("#!")]
    if programs:
        options.append(f"{_PROGRAM}(?:{'|'.join(programs)})(?:[ \\t]|$)")
    return f"^(?:{'|'.join(options)})"


def _glob(glob: str, anything: str) -> str:
    """Each `*` but the last stops at the first place that fits, so no line makes it backtrack."""

    def fixed(piece: str) -> str:
        return re.sub(r"[\\^$.+()[\]{}|]", r"\\\g<0>", piece).replace("?", anything)

    first, *rest = map(fixed, re.split(r"\*+", glob))
    middle = "".join(f"(?:(?!{piece}){anything})*{piece}" for piece in rest[:-1])
    return first + middle + "".join(f"{anything}*{piece}" for piece in rest[-1:])
