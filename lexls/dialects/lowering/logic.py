"""Truth values: plain booleans, conditions for the scanner to test, and doubts."""

from collections.abc import Iterable

from lexls.automata import regex as rx
from lexls.dialects.lowering.values import (
    Piece,
    Runtime,
    Symbol,
    Unknown,
    Value,
    number,
    split_offset,
    unknown_from,
)
from lexls.spec import actions as act

Truth = bool | Runtime | Unknown


def truth(value: Value) -> Truth:
    match value:
        case Runtime(_, "bool"):
            return value
        case Runtime(expression, "int"):
            base, offset = split_offset(expression)
            return Runtime(act.Not(act.Binary("==", base, act.Constant(-offset))), "bool")
        case Unknown():
            return Unknown(value.sources, value.usual, answers=value.answers)
        case Symbol(_, None, True):
            return True
        case Runtime() | Symbol(_, None) | Piece(is_character=True):
            return unknown_from(value)
    return number(value) != 0


def negate(value: Value) -> Truth:
    match verdict := truth(value):
        case Runtime(act.Not(operand)):
            return Runtime(operand, "bool")
        case Runtime(expression):
            return Runtime(act.Not(expression), "bool")
        case Unknown(sources, usual, answers=answers):
            opposite = None if usual is None else not usual
            return Unknown(sources, opposite, answers=answers and answers.swapped())
    return not verdict


def either(left: Value, right: Value) -> Truth:
    return _connect("or", truth(left), truth(right))


def both(left: Value, right: Value) -> Truth:
    return _connect("and", truth(left), truth(right))


def any_of(values: Iterable[Value]) -> Truth:
    result: Truth = False
    for value in values:
        result = either(result, value)
    return result


def all_of(values: Iterable[Value]) -> Truth:
    result: Truth = True
    for value in values:
        result = both(result, value)
    return result


def _connect(word: str, left: Truth, right: Truth) -> Truth:
    decisive = word == "or"
    if isinstance(left, bool):
        return left if left == decisive else right
    if isinstance(right, bool):
        return right if right == decisive else left
    if isinstance(left, Unknown) or isinstance(right, Unknown):
        return unknown_from(left, right)
    match left.expression, right.expression:
        case act.Matches(text, one), act.Matches(_, another) if decisive:
            options = one.parts if isinstance(one, rx.Choice) else (one,)
            return Runtime(act.Matches(text, rx.Choice((*options, another))), "bool")
    return Runtime(act.Binary(word, left.expression, right.expression), "bool")
