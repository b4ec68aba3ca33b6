"""Where a mark stands in the lexeme: `strchr`, `indexOf`, `String.rindex` and the like."""

from lexls.automata import regex as rx
from lexls.dialects.host.code import Char
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.lexeme import Lexeme, any_of_length
from lexls.dialects.lowering.operators import calculate
from lexls.dialects.lowering.paths import Leaf, Path
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Piece, Value

_FIRST = {"strchr", "strstr", "index", "index_opt", "indexOf", "find"}
_LAST = {"strrchr", "rindex", "rindex_opt", "lastIndexOf", "rfind"}
_GIVE_POINTERS = {"strchr", "strstr", "index", "strrchr", "rindex"}


def search(run: Run, path: Path, name: str, arguments: list[Value]) -> Leaf | None:
    """None if it is no search, or if nothing can be said of its result."""
    match arguments:
        case [Piece(is_character=False) as piece, str() | Char() as sought] if sought:
            mark = sought if isinstance(sought, str) else chr(sought)
        case _:
            return None
    text = run.lexeme.concrete(piece)
    if name in ("strspn", "strcspn") and isinstance(text, str):
        stops = (i for i, each in enumerate(text) if (each in mark) == (name == "strcspn"))
        return Leaf(path, next(stops, len(text)))
    if name not in _FIRST | _LAST:
        return None
    if isinstance(text, str):
        index: Value = text.rfind(mark) if name in _LAST else text.find(mark)
    else:
        index = _fixed_index(run, piece, mark, is_last=name in _LAST)
    if run.file.host.has_pointers and name in _GIVE_POINTERS:
        return Leaf(path, _pointer(run.lexeme, piece, mark, index))
    if index is None:
        return None
    if name.endswith("_opt"):
        return Leaf(path, v.Symbol("None") if index == -1 else v.Built("Some", (index,)))
    if index == -1 and (exception := run.file.host.raising_look_ups.get(name)):
        return Leaf(path, v.Symbol(exception), "throw")
    return Leaf(path, index)


def _pointer(lexeme: Lexeme, piece: Piece, mark: str, index: Value) -> Value:
    """Where only scanning can tell the place, the pointer is still good as a truth value."""
    if index is None:
        return lexeme.matches(piece, _around(rx.ANYTHING, mark, rx.ANYTHING))
    return 0 if index == -1 else lexeme.part(piece, index)


def _fixed_index(run: Run, piece: Piece, mark: str, is_last: bool) -> Value:
    """The index, if in every lexeme the mark is as far from the start, or from the end."""
    lexeme = run.lexeme
    example = lexeme.language.example[piece.start : piece.stop]
    before = example.rfind(mark) if is_last else example.find(mark)
    if before < 0 or piece.capture or piece.case:
        return None
    after = len(example) - before - len(mark)

    def is_only_place(head: rx.Regex, tail: rx.Regex, head2: rx.Regex, tail2: rx.Regex) -> bool:
        """Whether the mark is always between the first two, and never between the others."""
        rival = rx.Complement(_around(head2, mark, tail2))
        return lexeme.always(piece, rx.Intersection((_around(head, mark, tail), rival)))

    def beyond(count: int, is_further: bool) -> rx.Regex:
        if is_further:
            return any_of_length(count + 1, None)
        return any_of_length(0, count - 1) if count else rx.NOTHING

    free = rx.ANYTHING
    if is_only_place(any_of_length(before, before), free, beyond(before, is_last), free):
        return before
    if is_only_place(free, any_of_length(after, after), free, beyond(after, not is_last)):
        return calculate(run, "-", lexeme.length(piece), after + len(mark))
    return None


def _around(head: rx.Regex, mark: str, tail: rx.Regex) -> rx.Regex:
    return rx.concat(head, rx.literal(mark), tail)
