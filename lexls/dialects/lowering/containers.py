"""Keyword tables, OCaml's lists, and the stacks in which a file keeps states by hand."""

from lexls.dialects.host import code
from lexls.dialects.lowering import scanner_state as scanner
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import branch
from lexls.dialects.lowering.comparisons import compare
from lexls.dialects.lowering.operators import calculate
from lexls.dialects.lowering.paths import Leaf, Path, Tree
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Built, Piece, Runtime, Table, Unknown, Value

_PUSHES = {"push", "push_back", "push_front", "add", "addFirst", "addLast", "offerFirst", "emplace"}
_MEMBERSHIP = {"mem", "mem_assoc", "contains", "containsKey", "count"}
_LONGEST_LIST = 100
_LONGEST_WALKED = 40  # a loop over a longer table sees only the row that matters


def use_stack(
    run: Run, path: Path, stack: str | None, method: str, rest: list[Value]
) -> Leaf | None:
    if stack is None:
        return None
    if method in _PUSHES and (saved := state_in(rest)):
        return Leaf(scanner.put_on_stack(run, path, stack, saved))
    if stack in run.variables.stacks and method in ("isEmpty", "empty", "size"):
        return Leaf(path, v.NESTING if method == "size" else compare(run, "==", v.NESTING, 0))
    return None


def use_list(run: Run, path: Path, function: str, arguments: list[Value]) -> Tree | None:
    """For a function of OCaml's `List`, on a list of which only the length is known."""
    if not (arguments and (v.is_kind(arguments[-1], "int") or isinstance(arguments[-1], Built))):
        return None
    items = arguments[-1]
    is_empty = compare(run, "==", items, 0)
    rest = Built("", items.items[1:]) if isinstance(items, Built) else calculate(run, "-", items, 1)
    match function:
        case "tl" | "tl_opt" | "tail_opt" if run.wants_option:
            none, some = v.Symbol("None"), Built("Some", (rest,))
            return branch(run, path, is_empty, lambda p: Leaf(p, none), lambda p: Leaf(p, some))
        case "tl" | "tl_exn":
            return Leaf(path, rest)
        case "cons":
            return Leaf(path, calculate(run, "::", arguments[0], items))
        case "length":
            return Leaf(path, calculate(run, "+", items, 0))
        case "is_empty":
            return Leaf(path, is_empty)
    return None


def state_in(values: list[Value]) -> Runtime | None:
    for value in values:
        held = value.state if isinstance(value, Unknown) else value
        if isinstance(held, Runtime) and held.kind == "state":
            return held
    return None


def look_up(run: Run, path: Path, method: str, arguments: list[Value]) -> Leaf | None:
    """Any call on a table and the lexeme is taken for a look-up."""
    table = next((x for x in arguments if isinstance(x, Table)), None)
    written_out = {} if table else _entries_written_out(method, arguments)
    if not (table or written_out):
        return None
    if method in ("begin", "cbegin"):
        return Leaf(path, table)
    if method in ("end", "cend"):
        return Leaf(path, None)
    key = v.piece_in(arguments)
    if key is None or method in _PUSHES or method in ("put", "insert", "replace"):
        return None
    entries = run.setting.tables[table.name] if table else written_out
    method = "find_opt" if run.wants_option else method  # whatever its library calls it
    if not isinstance(text := run.lexeme.concrete(key), str):
        if not all(run.lexeme.mention(key, word) for word in entries):
            return None
    elif text in entries:
        return Leaf(path, _found(run, method, text, _entry_value(run, path, entries[text])))
    if exception := run.file.host.raising_look_ups.get(method):
        return Leaf(path, v.Symbol(exception), "throw")
    if method.endswith("_opt"):
        return Leaf(path, v.Symbol("None"))
    return Leaf(
        path,
        arguments[-1] if method == "getOrDefault" else False if method in _MEMBERSHIP else None,
    )


def _entries_written_out(method: str, arguments: list[Value]) -> dict[str, Value]:
    """Of a list in the action itself, as in `List.mem word ["if"; "do"]`."""
    is_look_up = method in _MEMBERSHIP or method.startswith("assoc")
    entries: dict[str, Value] = {}
    for row in (row for x in arguments if is_look_up and isinstance(x, Built) for row in x.items):
        match row:
            case str(word):
                entries[word] = True
            case Built("", [str(word), value]):
                entries.setdefault(word, value)
    return entries


def _entry_value(run: Run, path: Path, entry: code.Node | Value) -> Value:
    if isinstance(entry, code.Node):
        return run.plain_value(entry, path)
    return True if entry is None else entry


def _found(run: Run, method: str, word: str, value: Value) -> Value:
    if method in _MEMBERSHIP:
        return True
    if method.endswith("_opt"):
        return Built("Some", (value,))
    is_pointer = run.file.host.has_pointers and method not in ("at", "[]")
    return v.Row(value, word) if is_pointer else value


def rows(run: Run, path: Path, table: Table) -> Value:
    """A table as the array that it was declared as, for code that walks through it."""
    entries = run.setting.tables[table.name]
    if run.lexeme.word is None:
        run.lexeme.mentioned.update(dict.fromkeys(entries))
    declared = run.setting.program.variables[table.name].value
    if not isinstance(declared, code.Items):
        is_list = not any(entries.values())
        return Built("", tuple(entries)) if is_list and len(entries) < _LONGEST_LIST else Unknown()
    key = f"{table.name}[]"
    if key not in run.setting.constants:
        run.setting.constants[key] = Unknown()
        run.setting.constants[key] = run.plain_value(declared, path)
    whole = run.setting.constants[key]
    if not isinstance(whole, Built) or len(whole.items) <= _LONGEST_WALKED:
        return whole
    if key + str(run.lexeme.word) not in run.setting.constants:
        kept = tuple(row for row in whole.items if _matters(row, run.lexeme.word))
        run.setting.constants[key + str(run.lexeme.word)] = Built("", kept or whole.items[:1])
    return run.setting.constants[key + str(run.lexeme.word)]


def _matters(row: Value, word: str | None) -> bool:
    words = [x.lower() for x in row.items if isinstance(x, str)] if isinstance(row, Built) else []
    return not any(words) or (word or "").lower() in words


def element(run: Run, path: Path, base: Value, index: Value) -> Value:
    if isinstance(base, Piece):
        return run.lexeme.character(base, index)
    if isinstance(base, Table):
        found = look_up(run, path, "[]", [base, index]) if v.piece_in([index]) else None
        if found:
            return found.value
        index = calculate(run, "+", index, base.offset)
        base = rows(run, path, base)
    position = v.number(run.lexeme.concrete(index))
    if position is not None and isinstance(base, Built) and 0 <= position < len(base.items):
        return base.items[position]
    if position is not None and isinstance(base, str) and 0 <= position <= len(base):
        return code.Char(ord((base + "\0")[position]))
    return v.unknown_from(base)
