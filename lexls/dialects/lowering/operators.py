"""Arithmetic on symbolic values."""

import operator
from collections.abc import Callable

from lexls import limits
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.comparisons import LARGEST, compare, is_pointer, term_of
from lexls.dialects.lowering.messages import joined
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Piece, Runtime, Unknown, Value, number
from lexls.spec import actions as act

_ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: int(left / right) if right else 0,
    "%": lambda left, right: left % right if right else 0,
    "&": operator.and_,
    "|": operator.or_,
    ">>": lambda left, right: left >> (right & 31),
}


def calculate(run: Run, sign: str, left: Value, right: Value) -> Value:
    if sign in act.COMPARISONS:
        return compare(run, sign, left, right)
    if sign == "::":
        return _prepend(run, left, right)
    if sign == "&" and right == 0xFF and isinstance(left, Piece) and left.is_character:
        return left  # C's way to make it unsigned
    if is_pointer(left, run):
        if sign == "+" and not isinstance(right, str):
            return run.lexeme.part(left, right)
        if sign == "-" and isinstance(right, Piece):
            return run.lexeme.distance(right, left)
        if sign == "-" and (back := number(right)) is not None:
            return run.lexeme.part(left, -back)
    if sign == "+" and any(map(_is_text, (left, right))):
        return joined(left, right)
    if isinstance(left, v.Table) and sign in ("+", "-") and (step := number(right)) is not None:
        return v.Table(left.name, left.offset + (step if sign == "+" else -step))
    if isinstance(left, v.Table) and isinstance(right, v.Table) and sign == "-":
        return left.offset - right.offset
    if isinstance(left, v.Position):
        if isinstance(right, v.Position):
            return calculate(run, sign, left.offset, right.offset)
        return v.Position(calculate(run, sign, left.offset, right))
    left, right = run.lexeme.concrete(left), run.lexeme.concrete(right)
    first, second = number(left), number(right)
    if first is not None and second is not None and sign in _ARITHMETIC:
        result = _ARITHMETIC[sign](first, second)
        return result if abs(result) <= LARGEST else Unknown()
    terms = term_of(left), term_of(right)
    if sign in "+-" and terms[0] and terms[1]:
        return _sum(sign, terms[0], terms[1])
    return v.unknown_from(left, right)


def _is_text(value: Value) -> bool:
    return isinstance(value, str | v.Phrase) or (
        isinstance(value, Piece) and not value.is_character
    )


def _prepend(run: Run, head: Value, rest: Value) -> Value:
    if isinstance(rest, v.Built):
        return v.Built("", (head, *rest.items))
    if v.is_kind(head, "state") or isinstance(rest, Runtime):
        return calculate(run, "+", rest, 1)
    return v.unknown_from(rest)


def _sum(sign: str, left: act.Expression, right: act.Expression) -> Value:
    if isinstance(left, act.Constant) and sign == "+":
        left, right = right, left
    if isinstance(right, act.Constant):
        return Runtime(v.with_offset(left, right.value if sign == "+" else -right.value), "int")
    (first, first_offset), (second, second_offset) = v.split_offset(left), v.split_offset(right)
    offset = first_offset + (second_offset if sign == "+" else -second_offset)
    if sign == "-" and first == second:
        return offset
    total = act.Binary(sign, first, second)
    if len(list(act.subexpressions(total))) > limits.NESTING // 4:
        return Unknown()
    return Runtime(v.with_offset(total, offset), "int")
