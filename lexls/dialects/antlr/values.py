"""What an expression in a grammar's code can come to, and the operators on that."""

from dataclasses import dataclass, replace

from lexls.automata.regex import literal
from lexls.dialects.antlr.grammar import DEFAULT_MODE
from lexls.dialects.antlr.vocabulary import DEFAULT_CHANNEL
from lexls.spec import actions as act


@dataclass(frozen=True)
class Unknown:
    cause: str | None = None  # the flag or the method that `%const` can give a value
    usual: bool | None = None  # the value of a setting that nobody has changed
    is_negated: bool = False


@dataclass(frozen=True)
class Symbol:
    """The constant for a token, a mode or a channel."""

    name: str


@dataclass(frozen=True)
class Token:
    """An object of ANTLR's class of that name, on the default channel."""

    type: str


@dataclass(frozen=True)
class Column:
    """The column of a place that is so many characters into the token."""

    offset: int


Value = int | str | None | Unknown | Symbol | Token | Column | act.Expression

AT_LINE_START = act.Variable("the line's start")
_LARGEST = 2**31 - 1  # that a variable holds
_STATE = act.Current("state")


def as_number(value: Value) -> act.Expression | None:
    """If it is a number or a truth value that the spec can work out."""
    if isinstance(value, int):
        is_small = abs(value) <= _LARGEST
        return act.Constant(value if isinstance(value, bool) else int(value)) if is_small else None
    is_other = value in (_STATE, act.Text())
    return value if isinstance(value, act.Expression) and not is_other else None


def negate(value: Value) -> Value:
    if isinstance(value, Unknown):
        return replace(value, is_negated=not value.is_negated)
    if isinstance(value, int):
        return not value
    return act.Not(number) if (number := as_number(value)) else Unknown()


def calculate(sign: str, left: Value, right: Value, states: dict[str, str]) -> Value:
    """`states` has the state for each mode."""
    if sign not in act.ARITHMETIC:
        return Unknown()
    if isinstance(left, int) and isinstance(right, int):
        result: int = act.ARITHMETIC[sign](left, right)
        return result
    if (first := as_number(left)) and (second := as_number(right)):
        return act.Binary(sign, first, second)
    if sign == "==":
        return _equality(left, right, states)
    return negate(_equality(left, right, states)) if sign == "!=" else Unknown()


def _equality(left: Value, right: Value, states: dict[str, str]) -> Value:
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Column) and other == one.offset:
            return AT_LINE_START
        if isinstance(one, Symbol) and other == 0:  # which no token is
            return one.name in (DEFAULT_MODE, DEFAULT_CHANNEL)
        if one == _STATE and isinstance(other, Symbol) and other.name in states:
            return act.Binary("==", _STATE, act.StateName(states[other.name]))
        if one == act.Text() and isinstance(other, str):
            return act.Matches(act.Text(), literal(other))
        if isinstance(one, Unknown) and isinstance(other, bool):
            return one if other else negate(one)
    is_known = all(isinstance(each, Symbol | Token | str | None) for each in (left, right))
    return left == right if is_known else Unknown()
