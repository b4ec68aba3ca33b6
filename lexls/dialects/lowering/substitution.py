"""Puts known values into a decision."""

import operator
from collections.abc import Mapping
from dataclasses import replace

from lexls.dialects.lowering.outcomes import Choice, Decision, choose
from lexls.spec import actions as act

Known = Mapping[act.Expression, act.Expression]

_OPERATORS = act.ARITHMETIC | {"and": operator.and_, "or": operator.or_}


def given(known: Known, decision: Decision) -> Decision:
    """`decision` with some values put in, and without the tests that they settle."""

    def value_of(expression: act.Expression) -> act.Expression:
        return act.map_expression(expression, lambda part: known.get(part) or _computed(part))

    if isinstance(decision, Choice):
        test, yes, no = value_of(decision.test), decision.yes, decision.no
        if isinstance(test, act.Constant):
            return given(known, yes if test.value else no)
        return choose(test, given(known, yes), given(known, no))
    moves = (
        m if isinstance(m, act.Pop) else replace(m, state=value_of(m.state)) for m in decision.moves
    )
    assigned = ((name, value_of(value)) for name, value in decision.assigned)
    return decision._replace(moves=tuple(moves), assigned=tuple(assigned))


def _computed(expression: act.Expression) -> act.Expression:
    match expression:
        case act.Not(act.Constant(value)):
            return act.Constant(not value)
        case act.Binary(sign, act.Constant(left), act.Constant(right)):
            return act.Constant(_OPERATORS[sign](left, right))
        case act.Binary("==" | "!=" as sign, act.StateName(first), act.StateName(second)):
            return act.Constant((first == second) == (sign == "=="))
    return expression
