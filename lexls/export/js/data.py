"""Tables as a JavaScript expression, of the type that `machine/js/tables.js` gives."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from lexls.export.listing import wrapped
from lexls.machine.tables import SECTIONS, Tables

_RECORD_SECTIONS = ("rules", "reports", "variables", "modes", "watches", "clauses", "code")
_WIDTH = 96


def literal(value: object) -> str:
    """In ASCII and with no `<`, so that it is safe in a comment and in a page's script element."""
    return json.dumps(value).replace("<", "\\u003c")


def tables_literal(tables: Tables) -> str:
    lines = [f"settings: {_record('settings', tables.settings)},"]
    lines += _array("strings", map(literal, tables.strings))
    for section in _RECORD_SECTIONS:
        lines += _array(section, (_record(section, each) for each in tables.records(section)))
    lines += _packed(tables)
    return "\n  ".join(["{", *lines]) + "\n}"


def _record(section: str, values: Iterable[int]) -> str:
    fields = (re.sub("_(.)", lambda found: found[1].upper(), name) for name in SECTIONS[section])
    return "{" + ",".join(map("{}:{}".format, fields, values)) + "}"


def _array(name: str, items: Iterable[str]) -> list[str]:
    lines = wrapped((f"{item}," for item in items), _WIDTH)
    return [f"{name}: [", *(f"  {line}" for line in lines if line), "],"]


def _packed(tables: Tables) -> Iterator[str]:
    """Rows by their numbers and code points by their gaps, which compress far better."""
    width, moves = tables.settings.width, tables.moves
    rows = (moves[row + 1 : row + width] for row in range(0, len(moves), width))
    packed = {
        "labels": wrapped(_runs(moves[::width]), _WIDTH),
        "targets": (" ".join(_runs(cell // width for cell in row)) for row in rows),
        "rangeGaps": wrapped(_gaps(tables.column("ranges", "first")), _WIDTH),
        "rangeSymbols": wrapped(_runs(tables.column("ranges", "symbol")), _WIDTH),
        "caseGaps": wrapped(_gaps(tables.column("cases", "character")), _WIDTH),
        "caseShifts": wrapped(_runs(b - a for a, b in tables.records("cases")), _WIDTH),
    }
    yield f"...unpackSections({width}, {{"
    for name, lines in packed.items():
        yield "\n".join([f"  {name}: `", *lines]) + "`,"
    yield "}),"


def _gaps(ascending: Iterable[int]) -> Iterator[str]:
    return _runs(b - a for a, b in pairwise([0, *ascending]))


def _runs(numbers: Iterable[int]) -> Iterator[str]:
    for value, run in groupby(numbers):
        count = len(list(run))
        yield f"{value}*{count}" if count > 1 else str(value)
