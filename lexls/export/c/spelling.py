"""Puts C files together from templates and data."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

from lexls.errors import Source
from lexls.export.listing import listing, wrapped
from lexls.machine.tables import Tables

_INCLUDE = re.compile(r'^#include "(?!generated)(.*)"\n', re.MULTILINE)


def with_includes(path: Path, kept: Collection[str] = (), left_out: Collection[str] = ()) -> str:
    """The file, with the text of those that it includes. Lines for `kept` ones stay as they are."""

    def included(found: re.Match[str]) -> str:
        if found[1] in kept:
            return found[0]
        if found[1] in left_out:
            return ""
        return "\n" + with_includes(path.parent / found[1], kept, left_out)

    return _INCLUDE.sub(included, path.read_text("utf-8"))


def filled(template: str, generated: Mapping[str, Iterable[str]]) -> str:
    """Puts lines in the place of each `#include "generated NAME"`."""
    parts = re.split(r'(?m)^#include "generated (\w+)"$', template)
    parts[1::2] = ["\n".join(generated[part]) for part in parts[1::2]]
    return "".join(parts)


def table_words(tables: Tables, sources: Mapping[str, Source]) -> Iterator[str]:
    """`sources` holds the spec's files, to quote each rule beside its data."""
    yield "static const int32_t table_words[] = {"
    for words, said in listing(tables, sources):
        remark = f"/* {comment(said)} */" if said else ""
        lines = wrapped((f"{word}," for word in words), 96)
        yield from (f"    {line} {remark}".rstrip() if line else f"    {remark}" for line in lines)
    yield "};"


def array(declaration: str, items: Iterable[object]) -> Iterator[str]:
    yield f"static const {declaration}[] = {{"
    yield from (f"    {line}" for line in wrapped((f"{item}," for item in items), 96))
    yield "};"


def literal(text: str) -> str:
    """A question mark could start a trigraph."""
    data = text.encode("utf-8", "surrogatepass")
    spelt = (chr(b) if 32 <= b < 127 and chr(b) not in '"\\?' else f"\\{b:03o}" for b in data)
    return f'"{"".join(spelt)}"'


def comment(text: str) -> str:
    plain = text.encode("ascii", "backslashreplace").decode()
    plain = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in plain)
    return re.sub(r"\*(?=/)|/(?=\*)|\?(?=\?)", r"\g<0> ", plain)
