"""Conditions that cannot be known: the `%const` that answers each, whether given or to be offered.

A flag that the lexer never assigns is given a value, which answers every test of it at once. Any
other condition is named by its own text.
"""

from dataclasses import replace

from lexls.dialects import words
from lexls.dialects.host import code
from lexls.dialects.host.spelling import essence, spelt
from lexls.dialects.lowering.assumptions import Answers, Assumption, Assumptions
from lexls.dialects.lowering.logic import truth
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.token_names import looks_constant
from lexls.dialects.lowering.values import Runtime, Symbol, Unknown, Value

# For `flag SIGN n`: how far from `n` are the nearest values for which it holds and fails.
_NEAREST = {"<": (-1, 0), "<=": (0, 1), ">": (1, 0), ">=": (0, -1)}
_LARGEST = 10**8


def answered(run: Run, doubt: Unknown, test: code.Node) -> bool | Unknown:
    """What `%const` says of `test`, or else `doubt` with what it could say."""
    inner, is_negated = test, False
    while isinstance(inner, code.Unary) and inner.operator == "!":
        inner, is_negated = inner.operand, not is_negated
    given = run.setting.hints.conditions
    for node, flips in ((test, False), (inner, is_negated)) if given else ():
        if (key := essence(spelt(node))) in given:
            run.setting.hints_used.add(key)
            return given[key] != flips
    if doubt.answers:  # those of its parts, which are shorter
        return doubt
    answers = _answers(run, doubt, inner)
    return replace(doubt, answers=answers.swapped() if is_negated else answers)


def answers_of_choice(doubt: Unknown, yes: Value, no: Value) -> Answers | None:
    """For the value that is `yes` if `doubt` holds, and otherwise `no`."""
    if not doubt.answers:
        return None
    sides = (doubt.answers.if_true, yes), (doubt.answers.if_false, no)

    def shortest(wanted: bool) -> Assumptions:
        sure, possible = [], []  # a test of the text can go either way
        for first, value in sides:
            verdict = truth(value)
            if isinstance(verdict, Runtime):
                possible.append(first)
            elif verdict is wanted:
                sure.append(first)
            elif isinstance(verdict, Unknown) and (rest := verdict.answers):
                sure.append(first + (rest.if_true if wanted else rest.if_false))
        return min(sure or possible, key=len, default=())

    answers = Answers(shortest(True), shortest(False))
    return answers if all(answers) else None


def _answers(run: Run, doubt: Unknown, test: code.Node) -> Answers:
    sign, operand, constant = _as_comparison(test)
    flag = _flag_in(run, doubt, operand)

    def assume(holds: bool) -> Assumptions:
        value = _value_for(sign, constant, holds) if flag else None
        if flag and value is not None:
            return (Assumption(flag, None, value),)
        return (Assumption(flag or spelt(operand), spelt(test), holds),)

    return Answers(assume(True), assume(False))


def _as_comparison(test: code.Node) -> tuple[str, code.Node, int | str | None]:
    """`x > 1` as its three parts. Any other test is all operand."""
    match test:
        case code.Binary(sign, left, right) if sign in ("==", "!=", *_NEAREST):
            if (constant := _constant(right)) is not None:
                return sign, left, constant
            if sign not in _NEAREST and (constant := _constant(left)) is not None:
                return sign, right, constant
    return "", test, None


def _constant(node: code.Node) -> int | str | None:
    match node:
        case code.Literal(int(number)) if abs(number) < _LARGEST:
            return number if isinstance(number, bool) else int(number)
        case code.Name(name) | code.Member(_, name) | code.Construct(name, []):
            return name if name.isidentifier() and looks_constant(Symbol(name)) else None
    return None


def _flag_in(run: Run, doubt: Unknown, operand: code.Node) -> str | None:
    """The setting that `operand` reads, if it could be the same for a whole text."""
    match operand:
        case code.Call(code.Name(name), arguments) if f"{name}()" in doubt.sources:
            is_general = all(_constant(argument) is None for argument in arguments)
            is_setting = is_general and words.mentions(name, words.SETTING)
            return name if is_setting or not arguments else None
        case code.Name(name) | code.Member(_, name) if name in doubt.sources:
            is_settable = name.isidentifier() and name not in run.setting.hints.constants
            return name if is_settable and not run.variables.is_assigned(name) else None
    return None


def _value_for(sign: str, constant: int | str | None, holds: bool) -> bool | int | str | None:
    """One for which `flag SIGN constant` holds or fails, if any stands out."""
    if not sign:
        return holds
    if sign in _NEAREST:
        return constant + _NEAREST[sign][not holds] if isinstance(constant, int) else None
    if holds == (sign == "=="):
        return constant
    if isinstance(constant, bool):
        return not constant
    return 1 if constant == 0 else None
