"""Makes the fixes that a hint carries."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from lexls import effort
from lexls.errors import Edit, Fix, Hint, Location, Source

_LONGEST_LINE = 1000
_HEADER_END = re.compile(r"^[ \t]*%%|\Z", re.MULTILINE)


def header_end(text: str) -> int:
    found = _HEADER_END.search(text)
    return found.start() if found else len(text)


def change(location: Location, text: str, title: str = "") -> Fix:
    return Fix(title or f"Change to `{text}`", (Edit(location, text),))


def insert(source: Source, at: int, text: str, title: str = "") -> Fix:
    return change(source.at(at, at), text, title or f"Add `{text.strip()}`")


def delete(title: str, *locations: Location) -> Fix:
    """Each with its lines, if it has them to itself."""
    return Fix(title, tuple(Edit(lines_of(each) or each, "") for each in locations))


def declare(line: str, source: Source) -> Fix:
    """Add a line to the header of a native spec."""
    end = len(source.text[: header_end(source.text)].rstrip())
    return insert(source, end, f"\n{line}" if end else f"{line}\n")


def declare_in_importer(line: str) -> Fix:
    """For a reader of another dialect, which does not know what imports its file."""
    return Fix("Add " + " and ".join(f"`{each}`" for each in line.split("\n")), (), line)


def lines_of(location: Location) -> Location | None:
    """Its whole lines with the last one's break, unless there is more than blanks on them."""
    source, start, end = location
    first = source.text.rfind("\n", 0, start) + 1
    last = source.text.find("\n", end) + 1 or len(source.text)
    is_alone = not (source.text[first:start] + source.text[end:last]).strip()
    return source.at(first, last) if is_alone else None


def rest_of_line(location: Location) -> Location:
    """From its start, as far as a fix should reach."""
    end = location.source.line_span(location.line)[1]
    return location._replace(end=min(end, location.start + _LONGEST_LINE))


def suggest(
    word: str,
    known: Iterable[str],
    otherwise: str,
    at: Location | None = None,
    prefix: str = "",
    similarity: float = 0.6,
) -> str:
    """A hint that names what was probably meant. With `at`, it can put that in the word's place."""
    if (meant := nearest(word, known, similarity)) is None:
        return otherwise
    fixes = [change(at, prefix + meant)] if at else []
    return Hint(f"did you mean `{prefix}{meant}`?", *fixes, *Hint.fixes_of(otherwise))


def nearest(word: str, known: Iterable[str], similarity: float = 0.6) -> str | None:
    by_lower = {name.lower(): name for name in known}
    effort.spend(len(word[:100]) * sum(map(len, by_lower)))
    close = get_close_matches(word.lower()[:100], by_lower, n=1, cutoff=similarity)
    return by_lower[close[0]] if close else None
