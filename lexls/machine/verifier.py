"""Proves that tables are safe to run, so that no runtime has to check an index.

Every index is in range, every chain of clauses ends, and every program ends with its stack in
bounds. It takes one pass over each section.
"""

from collections.abc import Container, Iterable
from operator import lt

from lexls.machine.instructions import OTHER_SCRATCH, SCRATCH, STACK_HEIGHT, Op
from lexls.machine.tables import (
    AT_PUSHER,
    FIRST_SYMBOL,
    FIXED_REPORTS,
    FIXED_STRINGS,
    LARGEST_VALUE,
    NEWLINE_SYMBOL,
    NO_VARIABLE,
    SECTIONS,
    UNCHANGED,
    Tables,
)

_MOST_SYMBOLS = 8192
_MOST_PARTS = 65536
_MOST_DEPTH = 2**30
_CODE_POINTS = 0x110000

# What each operand is, then the types popped and pushed: `n` is a number and `m` a mode. `v` is
# the type of variable a, and `?` is either.
SIGNATURES: dict[int, tuple[tuple[str, ...], str, str]] = {
    Op.STOP: ((), "", ""),
    Op.GUARD: ((), "n", ""),
    Op.SKIP: (("count",), "", ""),
    Op.SKIP_UNLESS: (("count",), "n", ""),
    Op.NUMBER: (("number",), "", "n"),
    Op.MODE: (("mode",), "", "m"),
    Op.LOAD: (("variable",), "", "v"),
    Op.CURRENT_MODE: ((), "", "m"),
    Op.NESTING: ((), "", "n"),
    Op.LENGTH: (("text",), "", "n"),
    Op.SAME: (("text", "text"), "", "n"),
    Op.MATCHES: (("part", "row"), "", "n"),
    Op.INTEGER: (("text",), "", "n"),
    Op.NOT: ((), "n", "n"),
    Op.ADD: ((), "nn", "n"),
    Op.SUBTRACT: ((), "nn", "n"),
    Op.EQUAL: ((), "??", "n"),
    Op.LESS: ((), "nn", "n"),
    Op.GREATER: ((), "nn", "n"),
    Op.AND: ((), "nn", "n"),
    Op.OR: ((), "nn", "n"),
    Op.COPY: (("part", "part"), "", ""),
    Op.SPLIT: (("part", "part", "row", "row"), "", ""),
    Op.TRIM: (("count",), "", ""),
    Op.STYLE: (("part", "string", "string"), "", ""),
    Op.REPORT: (("report",), "", ""),
    Op.STORE: (("variable",), "v", ""),
    Op.BEGIN: ((), "m", ""),
    Op.PUSH: (("text",), "m", ""),
    Op.POP: ((), "", ""),
    Op.QUEUE: (("text",), "m", ""),
    Op.DEQUEUE: ((), "", ""),
    Op.KEEP: ((), "n", ""),
    Op.BACK: ((), "n", ""),
    Op.MORE: ((), "", ""),
    Op.INDENT: ((), "", ""),
    Op.LOWER: (("scratch", "part"), "", ""),
    Op.PREFIX: (("scratch", "code point", "text"), "", ""),
}

# What the fields of each section point to.
_FIELDS = {
    "settings": {"name": "string"},
    "facts": dict.fromkeys(SECTIONS["facts"], "string"),
    "sources": {"file": "string"},
    "rules": {"source": "source", "line": "count"},
    "reports": {"severity": "severity", "message": "string", "anchor": "anchor"},
    "variables": {"value": "number", "is_mode": "flag"},
    "modes": {
        **dict.fromkeys(["name", "indent", "dedent"], "string"),
        "start": "row",
        "line_start": "row",
        "embeds": "mode variable",
        "is_quiet": "flag",
        "first_watch": "count",
        "watch_count": "count",
    },
    "watches": {
        "variable": "number variable",
        "role": "string",
        "name": "string",
        "value": "verdict",
    },
    "cases": {"character": "code point", "lower": "code point"},
    "clauses": {"rule": "rule", "is_guarded": "flag", "otherwise": "clause"},
    "ranges": {"first": "code point", "symbol": "symbol"},
}
Domains = dict[str, Container[int]]


def verify(tables: Tables) -> Tables:
    """Gives `tables` back, or raises ValueError."""
    settings = tables.settings
    _require(FIRST_SYMBOL <= settings.width <= _MOST_SYMBOLS, "width")
    _require(1 <= settings.parts <= _MOST_PARTS, "parts")
    _require(0 <= settings.stack_depth <= _MOST_DEPTH, "stack depth")
    _require(tables.strings[: len(FIXED_STRINGS)] == FIXED_STRINGS, "strings")
    _require(len(tables.paths) in (0, tables.count("sources")), "paths")
    _require(tables.count("reports") >= FIXED_REPORTS, "reports")
    for section in ("modes", "clauses", "rules", "ranges", "moves"):
        _require(tables.count(section) > 0, section)

    domains = _domains(tables)
    for section, fields in _FIELDS.items():
        for field, domain in fields.items():
            _within(tables.column(section, field), domains[domain], section)
    modes = (value for value, is_mode in tables.records("variables") if is_mode)
    _within(modes, domains["mode"], "variables")
    chains = enumerate(tables.column("clauses", "otherwise"))
    _require(all(otherwise < max(index, 1) for index, otherwise in chains), "clauses")
    watch_ends = (mode.first_watch + mode.watch_count for mode in tables.modes)
    _require(max(watch_ends) <= tables.count("watches"), "modes")
    cased = tables.column("cases", "character")
    _require(all(map(lt, cased, cased[1:])), "cases")
    _verify_ranges(tables)
    _verify_moves(tables, domains)
    _within(tables.column("clauses", "program"), _verify_code(tables, domains), "programs")
    return tables


def _domains(tables: Tables) -> Domains:
    width, parts = tables.settings.width, tables.settings.parts
    indexed = ("source", "rule", "report", "variable", "mode", "clause")
    is_mode = tables.column("variables", "is_mode")
    return {
        "mode variable": {NO_VARIABLE, *(index for index, flag in enumerate(is_mode) if flag)},
        "number variable": {index for index, flag in enumerate(is_mode) if not flag},
        "verdict": range(UNCHANGED, 2),
        **{name: range(tables.count(name + "s")) for name in indexed},
        "string": range(len(tables.strings)),
        "severity": {FIXED_STRINGS.index("error"), FIXED_STRINGS.index("warning")},
        "anchor": range(AT_PUSHER + 1),
        "flag": range(2),
        "count": range(LARGEST_VALUE + 1),
        "number": range(-LARGEST_VALUE, LARGEST_VALUE + 1),
        "code point": range(_CODE_POINTS),
        "symbol": range(NEWLINE_SYMBOL, width),
        "row": range(0, tables.count("moves"), width),
        "part": range(parts),
        "text": range(OTHER_SCRATCH, parts),
        "scratch": (SCRATCH, OTHER_SCRATCH),
    }


def _verify_ranges(tables: Tables) -> None:
    firsts, symbols = tables.column("ranges", "first"), tables.column("ranges", "symbol").tolist()
    _require(firsts[0] == 0 and all(map(lt, firsts, firsts[1:])), "ranges")
    _require(symbols.count(NEWLINE_SYMBOL) == 1, "ranges")
    newline = symbols.index(NEWLINE_SYMBOL)
    _require(firsts[newline : newline + 2].tolist() == [ord("\n"), ord("\n") + 1], "ranges")


def _verify_moves(tables: Tables, domains: Domains) -> None:
    width, targets = tables.settings.width, tables.sections["moves"].tolist()
    _require(len(targets) % width == 0 and not any(targets[:width]), "moves")
    _within(targets[::width], domains["clause"], "labels")
    starts = (*tables.column("modes", "start"), *tables.column("modes", "line_start"))
    _require(not any(targets[row] for row in starts), "starts")  # a match is never empty
    del targets[::width]
    _within(targets, domains["row"], "moves")


def _verify_code(tables: Tables, domains: Domains) -> set[int]:
    """Gives the instructions before which the stack is empty: only there can control arrive."""
    code, is_mode = tables.records("code"), tables.column("variables", "is_mode")
    _require(bool(code) and code[-1][0] == Op.STOP, "code")
    jumps, leaving = {Op.SKIP, Op.SKIP_UNLESS}, {Op.SKIP, Op.SKIP_UNLESS, Op.STOP}
    stack, entries, targets = "", set(), []
    for index, (op, *operands) in enumerate(code):
        _require(op in SIGNATURES, "operations")
        meanings, pops, pushes = SIGNATURES[op]
        for operand, meaning in zip(operands, meanings, strict=False):
            _require(operand in domains[meaning], "operands")
        if not stack:
            entries.add(index)
        if "v" in (pops, pushes):
            variable = "m" if is_mode[operands[0]] else "n"
            pops, pushes = pops.replace("v", variable), pushes.replace("v", variable)
        _require(len(stack) >= 2 if pops == "??" else stack.endswith(pops), "types")
        stack = stack[: len(stack) - len(pops)] + pushes
        _require(len(stack) <= (0 if op in leaving else STACK_HEIGHT), "stack heights")
        if op in jumps:
            targets.append(index + 1 + operands[0])
    _within(targets, entries, "jumps")
    return entries


def _within(values: Iterable[int], domain: Container[int], what: str) -> None:
    _require(all(map(domain.__contains__, set(values))), what)


def _require(condition: bool, what: str) -> None:
    if not condition:
        raise ValueError(f"the tables have invalid {what}")
