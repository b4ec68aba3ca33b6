"""A superclass's loop over JFlex's buffer, which reads on past the match as `input()` does."""

from lexls.dialects.host import code
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.comparisons import compare
from lexls.dialects.lowering.lexeme import WHOLE
from lexls.dialects.lowering.operators import calculate
from lexls.dialects.lowering.paths import Leaf, Path
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Position, Symbol, Value

_BUFFER, _END_OF_BUFFER = Symbol("zzBuffer"), Symbol("zzEndRead")
_END_OF_MATCH = "zzMarkedPos"
_FEW_LEXEMES = 8  # more are not followed one by one, so the loop cannot depend on them


class OutOfSightError(Exception):
    """A loop reads the buffer at a place that cannot be known."""


def character(run: Run, node: code.Node, path: Path, base: Value, index: Value) -> Leaf | None:
    if base != _BUFFER or not (run.open_borrowed and (run.open_loops or path.inputs)):
        return None
    distance = _distance(run, index)
    if distance is not None and 0 <= distance <= path.inputs:
        return _looking_at(run, node, path, distance)
    lexemes = run.lexeme.language.words(_FEW_LEXEMES)
    if not (lexemes and isinstance(index, Position) and (distance or 0) < 0):
        raise OutOfSightError
    if run.lexeme.word is None:
        run.lexeme.mentioned.update(dict.fromkeys(lexemes))
    return Leaf(path, run.lexeme.character(WHOLE, index.offset))


def compare_with_end(run: Run, node: code.Binary, path: Path, *sides: Value) -> Leaf | None:
    """For `position < zzEndRead` and the like."""
    if _END_OF_BUFFER not in sides or node.operator not in ("<", ">=", "==", "!=", ">", "<="):
        return None
    is_first = sides[0] == _END_OF_BUFFER
    if (distance := _distance(run, sides[is_first])) is None:
        return None
    seen = _looking_at(run, node, path, distance) if distance >= 0 else Leaf(path, code.Char(1))
    if seen is None or seen.signal:
        return seen
    left = int(isinstance(seen.value, code.Char))
    return Leaf(seen.path, compare(run, node.operator, *((left, 0) if is_first else (0, left))))


def having_moved(run: Run, path: Path) -> Path:
    """All that was looked at is in the token, or all but the last character. Else it is lost."""
    end = path.store.get(_END_OF_MATCH)
    ahead = calculate(run, "-", end.offset, _length(run)) if isinstance(end, Position) else None
    taken = 0 if end is None else ahead
    kept = None if taken == path.inputs else v.NOTHING_KEPT
    is_lost = path.outcome.is_lost or taken not in (path.inputs, path.inputs - 1)
    return path.doing(path.outcome._replace(kept=kept, is_lost=is_lost))


def waiting_at(run: Run, node: code.Node, path: Path) -> Value:
    """Where an action waits for `input()`, with the values that its conditions may yet read."""
    findings = run.findings
    counted_up = {name for name, sign in findings.counted if (name, "-") not in findings.counted}
    held = {**path.store, **path.locals}
    names = sorted((findings.tested & held.keys()) - counted_up)
    values = (v.Built(name, (held[name],)) for name in names if v.number(held[name]) is not None)
    return v.Built("", (id(node), *values))


def _looking_at(run: Run, node: code.Node, path: Path, distance: int) -> Leaf | None:
    if distance > path.inputs or not (run.open_loops or path.inputs):
        return None
    if distance == len(run.feed):
        return Leaf(path, waiting_at(run, node, path), "wait")
    read = run.feed[distance]
    after = path._replace(inputs=max(path.inputs, distance + 1))
    return Leaf(after, code.Char(read) if read > 0 else -1)


def _distance(run: Run, position: Value) -> int | None:
    """From the end of the match."""
    if not (isinstance(position, Position) and run.open_borrowed):
        return None
    distance = calculate(run, "-", position.offset, _length(run))
    return distance if isinstance(distance, int) else None


def _length(run: Run) -> Value:
    return run.lexeme.length(WHOLE)
