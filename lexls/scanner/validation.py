"""Checks every number that the kernel uses as an index, since the compiled kernel does not."""

from lexls.scanner.tables import EDGE, END, FIRST_CLASS, LABEL, NEWLINE, Tables

_PAGE = 256
_PAGES = 0x110000 // _PAGE


def validate(tables: Tables) -> None:
    """Raises ValueError if the kernel could read or write out of bounds with these tables."""
    width, moves, emits = tables.width, tables.moves, tables.emits
    _require(_is_int(width, FIRST_CLASS, len(moves)), "width")
    _require(len(moves) == len(emits) and len(moves) % width == 0, "size")

    def is_row(row: object) -> bool:
        return isinstance(row, int) and _is_int(row, 0, len(moves) - 1) and row % width == 0

    pages, classes = set(tables.pages), set(tables.classes)
    _require(len(tables.pages) == _PAGES, "pages")
    _require(min(pages) >= 0 and max(pages) + _PAGE <= len(tables.classes), "pages")
    _require(all(FIRST_CLASS <= each < width for each in classes - {NEWLINE}), "classes")
    _require(tables.pages[0] == 0 and tables.classes[ord("\n")] == NEWLINE, "classes")
    _require(all(is_row(abs(target)) for target in set(moves)), "moves")
    _require(not any(moves[EDGE::width]) and not any(moves[:width]), "moves")
    _require(min(moves[END::width]) >= 0, "moves")  # nothing loops at the end of the text

    kinds = emits[:]
    del kinds[LABEL::width]
    _require(all(0 <= kind < len(tables.kinds) for kind in set(kinds)), "kinds")
    _require(len(set(tables.kinds)) == len(tables.kinds), "kinds")
    labels = set(emits[LABEL::width]) - {1}  # which the small automata use for "accept"
    _require(all(0 <= label < len(tables.labels) for label in labels), "labels")
    _require(_is_int(tables.first_guarded, 1, len(tables.labels)), "labels")
    last_clause = len(tables.clauses) - 1
    _require(all(_is_int(i, 0, last_clause) for label in tables.labels for i in label), "labels")
    _require(all(is_row(c.head) and is_row(c.tail) for c in tables.clauses), "clauses")

    _require(len(tables.modes) > 0, "modes")
    for mode in tables.modes:
        _require(is_row(mode.start) and is_row(mode.start + width), "modes")
        # A token that ended in a start row would have no length, and overrun the output.
        _require(not any(emits[mode.start : mode.start + 2 * width]), "modes")
        _require(mode.embeds is None or _is_int(mode.embeds, 1, len(tables.modes) - 1), "modes")


def _is_int(value: object, least: int, most: int) -> bool:
    return type(value) is int and least <= value <= most


def _require(condition: bool, what: str) -> None:
    if not condition:
        raise ValueError(f"the tables have invalid {what}")
