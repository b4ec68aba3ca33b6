"""Copies of the lexeme that C code makes in a buffer, and changes of its case in place."""

from dataclasses import replace

from lexls.dialects import words
from lexls.dialects.host import code
from lexls.dialects.lowering import storage
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.paths import Leaf, Path, Tree
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Case, Piece, Unknown, Value
from lexls.dialects.words import mentions

_SHIFTS: dict[int, Case] = {32: "lower", -32: "upper"}
_COPIERS = {"strcpy", "strncpy", "strlcpy", "memcpy", "sprintf", "snprintf"}
_APPENDERS = {"strcat", "strncat", "strlcat"}
_QUESTIONS = {"isupper", "islower", "isalpha", "strlen", "size", "length"}
_SMALLEST_BUFFER = 16  # a count from here up is the buffer's size, and is not meant to cut the text


def write_through(run: Run, node: code.Call, path: Path, arguments: list[Value]) -> Tree | None:
    """For a call outside the file that changes its first argument."""
    name = code.name_of(node.function) or ""
    if not run.file.host.has_pointers or not arguments:
        return None
    if name in _APPENDERS and v.piece_in(arguments[:1]):
        return Leaf(storage.forget(run, path, node.arguments[0]), Unknown())
    if name in _COPIERS and (copy := _copied(run, arguments[1:])):
        return _fill(run, path, node.arguments[0], copy)
    if name == "transform" and (case := _case_named(code.name_of(node.arguments[-1]))):
        return Leaf(path._replace(case=case), Unknown())
    text = arguments[0]
    if isinstance(text, Piece) and not text.is_character and (case := _case_named(name)):
        return Leaf(path._replace(case=case), replace(text, case=case))
    return None


def _copied(run: Run, arguments: list[Value]) -> Piece | None:
    match arguments:
        case [Piece(is_character=False) as whole] | [*_, "%s", Piece() as whole]:
            return whole
        case [Piece(is_character=False) as whole, count]:
            return _cut_short(run, whole, count)
    return None


def _cut_short(run: Run, text: Piece, count: Value) -> Piece:
    is_buffer_size = (v.number(count) or 0) >= _SMALLEST_BUFFER
    start = None if is_buffer_size else run.lexeme.part(text, 0, count)
    return start if isinstance(start, Piece) else text


def _fill(run: Run, path: Path, buffer: code.Node, text: Piece) -> Tree | None:
    name = storage.variable_of(run, buffer, is_written=True)
    if name is None or name == "yytext":
        return None
    return storage.write(
        run, path, name, replace(text, is_copy=True), isinstance(buffer, code.Member)
    )


def terminate(run: Run, path: Path, target: code.Node, character: Value) -> Path:
    """A NUL is written to `target`, which held `character`. The text may end there now."""
    if isinstance(character, Piece) and character.is_character:
        is_beyond = character.is_copy and character.start >= _SMALLEST_BUFFER - 1
        return path if is_beyond else path._replace(terminator=character)
    match target:
        case code.Index(code.Name(name)) | code.Unary("*", code.Name(name)):
            pointer = storage.read(run, path, name)
            is_found = v.is_kind(pointer, "bool")  # by a search
            if is_found or (isinstance(pointer, Piece) and not pointer.is_copy):
                return path._replace(terminator=Piece())
    return path


def fold_case(run: Run, loop: code.Loop, path: Path) -> Tree | None:
    """For a loop that does nothing but put the lexeme, or a copy, into one case.

    Pointers are not followed, so from here on every copy of the lexeme counts as changed.
    """
    parts = list(loop.body.walk())
    run.step(len(parts) // 20)
    calls = [p for p in parts if isinstance(p, code.Call)]
    folds = [call for call in calls if code.name_of(call.function) not in _QUESTIONS]
    changes = ((p, _case_given_by(p)) for p in parts if isinstance(p, code.Assign))
    change, case = next(((p, case) for p, case in changes if case), (None, None))
    if not change or folds[1:] or any(isinstance(part, code.Jump) for part in parts):
        return None
    names = (part.name for part in change.value.walk() if isinstance(part, code.Name))
    source = v.piece_in(storage.read(run, path, name) for name in names)
    for part in loop.walk():
        if isinstance(part, code.Assign) and part.operator:
            path = storage.forget(run, path, part.target)
    path = path._replace(case=case)
    buffer = change.target.base if isinstance(change.target, code.Index) else code.Node()
    return (_fill(run, path, buffer, source) if source else None) or Leaf(path)


def _case_given_by(change: code.Assign) -> Case | None:
    """By `tolower` and the like, or by the distance between the two cases in ASCII."""
    called = (code.name_of(p.function) for p in change.value.walk() if isinstance(p, code.Call))
    if case := next(filter(None, map(_case_named, called)), None):
        return case
    if not isinstance(change.target, code.Index | code.Unary) or change.operator not in "+-":
        return None
    shift = _constant_term(change.value) * (-1 if change.operator == "-" else 1)
    return _SHIFTS.get(shift)


def _constant_term(node: code.Node) -> int:
    match node:
        case code.Literal(int(value)):
            return value
        case code.Binary("+" | "-" as sign, left, right):
            return _constant_term(left) + _constant_term(right) * (1 if sign == "+" else -1)
    return 0


def _case_named(function: str | None) -> Case | None:
    if mentions(function, words.TESTS):
        return None
    if mentions(function, words.LOWERS):
        return "lower"
    return "upper" if mentions(function, words.UPPERS) else None
