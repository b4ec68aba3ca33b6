"""Compares symbolic values."""

from typing import TypeGuard

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, MAX_CODE_POINT, CharSet
from lexls.dialects.host.code import Char
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.lexeme import any_of_length
from lexls.dialects.lowering.logic import any_of, both, negate, truth
from lexls.dialects.lowering.outcomes import StateAfter
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.token_names import looks_constant
from lexls.dialects.lowering.values import Piece, Runtime, Symbol, Unknown, Value, number
from lexls.spec import actions as act

LARGEST = 2**31 - 1
_FEW = 8
_LONGEST_TESTED = 16  # a longer limit on the lexeme would multiply the automaton's states


def compare(run: Run, sign: str, left: Value, right: Value) -> Value:
    if sign == "!=":
        return negate(compare(run, "==", left, right))
    if isinstance(left, v.Table) and isinstance(right, v.Table):
        return act.COMPARISONS[sign](left.offset, right.offset)
    if v.DELIMITER in (left, right):
        other = right if left == v.DELIMITER else left
        return _is_delimiter(run, other) if sign == "==" else Unknown()
    if _rank(right) > _rank(left):
        return compare(run, act.MIRRORED[sign], right, left)
    if is_pointer(left, run) and is_pointer(right, run) and sign != "==":
        return compare(run, sign, run.lexeme.distance(right, left), 0)
    if isinstance(left, Piece) and isinstance(right, str) and sign == "==":
        return run.lexeme.equals(left, right)
    left, right = run.lexeme.concrete(left), run.lexeme.concrete(right)
    if _rank(right) > _rank(left):
        return compare(run, act.MIRRORED[sign], right, left)
    if isinstance(left, Piece):
        return _compare_piece(run, sign, left, right)
    if isinstance(left, Runtime):
        return _compare_runtime(run, sign, left, right)
    return _compare_constants(sign, left, right)


def _rank(value: Value) -> int:
    """Operands are put in this order, highest first, to halve the cases."""
    if isinstance(value, Runtime):
        return 1 if isinstance(value.expression, act.StateName) else 2
    return 3 if isinstance(value, Piece) else 0


def _is_delimiter(run: Run, other: Value) -> Value:
    piece = v.piece_in([other])
    text = piece and run.lexeme.captures.text(piece)
    if not text:
        return Unknown()
    run.usage.compares_text = True
    return Runtime(act.Binary("==", text, v.DELIMITER.expression), "bool")


def _compare_constants(sign: str, left: Value, right: Value) -> Value:
    first, second = number(left), number(right)
    if first is not None and second is not None:
        return act.COMPARISONS[sign](first, second)
    if isinstance(left, str) and isinstance(right, str):
        return act.COMPARISONS[sign]((left > right) - (left < right), 0)
    if sign == "==" and _is_definite(left) and _is_definite(right):
        return left == right
    if _is_token_code(left) and second is not None and second <= 0:
        return act.COMPARISONS[sign](1, 0)
    if _is_token_code(right) and first is not None and first <= 0:
        return act.COMPARISONS[sign](0, 1)
    usual = [x.usual if isinstance(x, Unknown) else number(x) for x in (left, right)]
    verdict = (
        None if usual[0] is None or usual[1] is None else act.COMPARISONS[sign](usual[0], usual[1])
    )
    return v.unknown_from(left, right, usual=verdict)


def _is_token_code(value: Value) -> bool:
    return isinstance(value, Symbol) and value.is_token


def _is_definite(value: Value) -> bool:
    if isinstance(value, Symbol):
        return looks_constant(value)
    return value is None or isinstance(value, str | Char | v.Row | v.Built)


def _compare_piece(run: Run, sign: str, piece: Piece, other: Value) -> Value:
    if other is None and not piece.is_character:
        return False
    if isinstance(other, Symbol) and looks_constant(other) and other.value is None:
        return False if sign == "==" else v.unknown_from(other)
    known = number(other)
    if known is not None and piece.is_character:
        return run.lexeme.is_among(piece, CharSet.from_ranges(_range(sign, known)) & ANY)
    if known is not None and isinstance(other, Char) and sign == "==":
        return run.lexeme.equals(piece, chr(known))
    if sign == "==" and isinstance(other, Runtime) and isinstance(other.expression, act.Variable):
        options = (
            both(compare(run, "==", other, value), compare(run, "==", piece, Char(value)))
            for value in run.variables.constants(other.expression.name)[:20]
            if 0 < value <= MAX_CODE_POINT
        )
        return any_of(options)
    return v.unknown_from(other)


def _range(sign: str, limit: int) -> list[tuple[int, int]]:
    first = limit + (sign == ">") if sign in ("==", ">", ">=") else 0
    last = limit - (sign == "<") if sign in ("==", "<", "<=") else MAX_CODE_POINT
    return [(max(first, 0), last)] if max(first, 0) <= last else []


def _compare_runtime(run: Run, sign: str, left: Runtime, right: Value) -> Value:
    if left.kind == "state":
        return _is_state(run, left, right) if sign == "==" else Unknown()
    if isinstance(right, Symbol) and looks_constant(right) and sign == "==":
        right = run.variables.number_for(right)
    if right is None and _is_boxed_flag(run, left):
        return Unknown(frozenset(_variables_in(left.expression)))
    known = number(right)
    if left.kind == "bool" and known is not None:
        if_true, if_false = act.COMPARISONS[sign](1, known), act.COMPARISONS[sign](0, known)
        return if_true if if_true == if_false else truth(left) if if_true else negate(left)
    term = term_of(right)
    if left.kind != "int" or term is None:
        return v.unknown_from(right)
    base, offset = v.split_offset(left.expression)
    if known is None:
        other, other_offset = v.split_offset(term)
        if other == base:
            return act.COMPARISONS[sign](offset, other_offset)
        run.usage.unbounded.update(_variables_in(left.expression, term))
        return Runtime(act.Binary(sign, left.expression, term), "bool")
    match base:
        case act.Variable(name) if known - offset > _FEW:
            run.usage.unbounded.add(name)
        case act.Length(act.Text(None)) if run.lexeme.is_continued:
            pass  # no pattern sees the text that is carried
        case act.Length(act.Text(capture)) if capture or known - offset <= _LONGEST_TESTED:
            return _has_length(run, Piece(capture=capture), sign, known - offset)
    return Runtime(act.Binary(sign, base, act.Constant(known - offset)), "bool")


def _is_boxed_flag(run: Run, flag: Runtime) -> bool:
    """A `Boolean` that is false is not null, though the scanner keeps both as one value."""
    if flag.kind != "bool" or run.file.host.has_pointers:
        return False
    variable = flag.expression
    return isinstance(variable, act.Variable) and run.variables.may_be_set_false(variable.name)


def _variables_in(*expressions: act.Expression) -> list[str]:
    parts = (part for expression in expressions for part in act.subexpressions(expression))
    return [part.name for part in parts if isinstance(part, act.Variable)]


def _has_length(run: Run, piece: Piece, sign: str, limit: int) -> Value:
    if limit > _LONGEST_TESTED:
        return Unknown()
    lengths = (any_of_length(a, None if b == MAX_CODE_POINT else b) for a, b in _range(sign, limit))
    return run.lexeme.matches(piece, rx.choice(*lengths))


def as_state(run: Run, value: Value) -> Runtime | None:
    """States are numbers too: the first one is 0."""
    if isinstance(value, Runtime):
        return value if value.kind == "state" else None
    known, names = number(value), list(run.file.states)
    in_reach = len(names) if run.file.host.numbers_states_in_order else 1
    return v.state(names[known]) if known is not None and 0 <= known < in_reach else None


def _is_state(run: Run, left: Runtime, other: Value) -> Value:
    if (right := as_state(run, other)) is None:
        return v.unknown_from(other)
    one, another = left.expression, right.expression
    if isinstance(another, act.StateName):
        if isinstance(one, act.StateName):
            return one == another
        is_at_entry = isinstance(one, act.Current) and not isinstance(one, StateAfter)
        if is_at_entry and another.name not in run.states:
            return False
    return Runtime(act.Binary("==", one, another), "bool")


def is_pointer(value: Value, run: Run) -> TypeGuard[Piece]:
    return isinstance(value, Piece) and not value.is_character and run.file.host.has_pointers


def term_of(value: Value) -> act.Expression | None:
    if isinstance(value, Runtime):
        return value.expression if value.kind == "int" else None
    known = number(value)
    return None if known is None or abs(known) > LARGEST else act.Constant(int(known))
