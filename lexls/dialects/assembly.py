"""Writes drafts out as the rules of a spec, under names that the native syntax can spell."""

from collections.abc import Iterator
from dataclasses import replace

from lexls.dialects.drafts import Draft
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.captures import CAPTURE
from lexls.dialects.lowering.outcomes import (
    Choice,
    Decision,
    Move,
    Outcome,
    StateAfter,
    expressions_in,
    outcomes,
    revise,
)
from lexls.dialects.lowering.variables import Variables
from lexls.dialects.syntax.lexer_file import LexerFile, native_name
from lexls.spec import actions as act
from lexls.spec.model import EVERY_STATE, INITIAL, Declaration, Rule, State
from lexls.spec.patterns import Caseless

_RESERVED = {
    *("text", "state", "nesting", "delimiter", "len", "true", "false", "and", "or", "not", "is"),
    *("if", "else", "as", "at", "with", "begin", "push", "pop", "set", "keep", "back", "more"),
    *("indent", "error", "warning", CAPTURE),
}
_CURRENT = act.Current("state")


class Assembly:
    def __init__(
        self,
        file: LexerFile,
        drafts: list[Draft],
        variables: Variables,
        first: str,
        pinned: set[str],
    ) -> None:
        """`pinned` are the variables that the importing spec may read."""
        self._file = file
        self._drafts = drafts
        self._variables = variables
        self._states = file.native_state_names(first)
        self._names: dict[str, str] = {}
        for name in sorted(_live_variables(drafts, pinned) & variables.tracked):
            taken = {*_RESERVED, *self._states.values(), *self._names.values()}
            self._names[name] = native_name(name, taken)
        ends = [end for draft in drafts for end in outcomes(draft.decision)]
        # Unless the file pushes a state whenever it stores a delimiter, one is pushed for it.
        self._adds_frames = not all(_ends_in_push(end) for end in ends if end.delimiter)

    def states(self) -> dict[str, State]:
        states = {native: self._file.states[name] for name, native in self._states.items()}
        return states | {INITIAL: replace(states[INITIAL], exclusive=False)}

    def declarations(self) -> dict[str, Declaration]:
        declared = {}
        for name, native in self._names.items():
            initial = self._variables.initial(name, list(self._file.states))
            if isinstance(initial, act.StateName):
                initial = act.StateName(self._states[initial.name])
            declared[native] = Declaration(initial, self._file.location)
        return declared

    def rules(self) -> Iterator[Rule]:
        inclusive = {name for name, state in self.states().items() if not state.exclusive}
        for draft in self._drafts:
            guard = _guard(draft.decision)
            if guard is False:
                continue
            clause = draft.clause
            states = tuple(self._states[state] for state in clause.states)
            if set(states) == inclusive and not draft.is_end:
                states = ()
            elif len(states) == len(self._states) > 1:
                states = (EVERY_STATE,)
            actions = self._actions(revise(draft.decision, self._without_dead_variables), 0)
            rule = Rule(
                clause.pattern,
                actions,
                clause.location,
                states,
                clause.context,
                clause.at_line_start,
                None if guard is True else guard,
                clause.code,
            )
            yield rule.map_expressions(self._native)

    def _native(self, expression: act.Expression) -> act.Expression:
        match expression:
            case act.StateName(name):
                return act.StateName(self._states.get(name, name))
            case act.Variable(name):
                return act.Variable(self._names.get(name, name))
            case StateAfter():
                return _CURRENT
            case act.Not(act.Binary("==", left, right)):
                return act.Binary("!=", left, right)
            case act.Matches(text, pattern) if self._file.caseless:
                return act.Matches(text, Caseless(pattern, enabled=False))
        return expression

    def _without_dead_variables(self, outcome: Outcome) -> Outcome:
        return outcome._replace(assigned=tuple(a for a in outcome.assigned if a[0] in self._names))

    def _actions(self, decision: Decision, moves_made: int) -> tuple[act.Action, ...]:
        if isinstance(decision, Outcome):
            return () if decision.rejects else tuple(self._effects(decision, moves_made))
        if _guard(decision.yes) is False or _guard(decision.no) is False:
            return self._actions(
                decision.no if _guard(decision.yes) is False else decision.yes, moves_made
            )
        after_pop = [
            e.moves for e in act.subexpressions(decision.test) if isinstance(e, StateAfter)
        ]
        early = max(after_pop, key=len, default=())[moves_made:]
        yes, no = (
            self._actions(side, moves_made + len(early)) for side in (decision.yes, decision.no)
        )
        return (*early, *_conditional(decision.test, yes, no))

    def _effects(self, outcome: Outcome, moves_made: int) -> Iterator[act.Action]:
        if outcome.role or outcome.name:
            yield act.Emit(outcome.role, outcome.name)
        if outcome.report:
            yield outcome.report
        if outcome.kept:
            base, offset = v.split_offset(outcome.kept)
            is_from_end = base == v.LEXEME_LENGTH and offset <= 0
            yield act.Back(act.Constant(-offset)) if is_from_end else act.Keep(outcome.kept)
        yield from [act.More()] * outcome.more + [act.Indent()] * outcome.indents
        steps: list[tuple[act.Expression, list[act.Action]]] = [
            (act.Variable(name), [act.Assign(self._names[name], value)])
            for name, value in outcome.assigned
        ]
        yield from _in_safe_order([*steps, (_CURRENT, list(self._moves(outcome, moves_made)))])

    def _moves(self, outcome: Outcome, moves_made: int) -> Iterator[act.Action]:
        moves = list(outcome.moves[moves_made:])
        if self._adds_frames and outcome.closes_delimiter and moves:
            yield act.Pop()
        if outcome.delimiter:
            moves = self._carrying(moves, outcome.delimiter)
        for move in moves:
            is_guarded = outcome.may_pop_empty_stack and isinstance(move, act.Pop)
            yield act.If(act.IS_NESTED, (move,)) if is_guarded else move

    def _carrying(self, moves: list[Move], delimiter: act.Text | act.Quoted) -> list[Move]:
        last = moves[-1] if moves else act.Pop()
        is_replaced = isinstance(last, act.Begin) or not self._adds_frames
        if isinstance(last, act.Pop) or not is_replaced:
            return [*moves, act.Push(_CURRENT, delimiter)]
        return [*moves[:-1], act.Push(last.state, delimiter)]


def _ends_in_push(outcome: Outcome) -> bool:
    return bool(outcome.moves) and isinstance(outcome.moves[-1], act.Push)


def _live_variables(drafts: list[Draft], pinned: set[str]) -> set[str]:
    read = [e for draft in drafts for e in expressions_in(draft.decision)]
    live = pinned | {e.name for e in read if isinstance(e, act.Variable)}
    assigned = {pair for d in drafts for end in outcomes(d.decision) for pair in end.assigned}
    while True:
        feeding = (e for name, value in assigned if name in live for e in act.subexpressions(value))
        if not (more := {e.name for e in feeding if isinstance(e, act.Variable)} - live):
            return live
        live |= more


def _guard(decision: Decision) -> act.Expression | bool:
    """When the rule does not `REJECT` its match."""
    if not isinstance(decision, Choice):
        return not decision.rejects
    yes, no = _guard(decision.yes), _guard(decision.no)
    if yes == no:
        return yes
    ways = [
        test if side is True else act.Binary("and", test, side)
        for test, side in ((decision.test, yes), (act.Not(decision.test), no))
        if side is not False
    ]
    return act.Binary("or", *ways) if ways[1:] else ways[0]


def _conditional(
    test: act.Expression, yes: tuple[act.Action, ...], no: tuple[act.Action, ...]
) -> tuple[act.Action, ...]:
    """An `If`, with what both sides start by saying, or end by doing, taken out of it."""
    start: tuple[act.Action, ...] = ()
    if yes and no and yes[0] == no[0] and isinstance(yes[0], act.Emit):
        start, yes, no = yes[:1], yes[1:], no[1:]
    end: tuple[act.Action, ...] = ()
    while yes and no and yes[-1] == no[-1]:
        end, yes, no = (yes[-1], *end), yes[:-1], no[:-1]
    if not yes:
        return (*start, *([act.If(act.Not(test), no)] if no else []), *end)
    return (*start, act.If(test, yes, no), *end)


def _in_safe_order(steps: list[tuple[act.Expression, list[act.Action]]]) -> Iterator[act.Action]:
    """Each step changes one thing. It waits until no other step needs that thing's old value."""
    while steps:

        def is_free(index: int) -> bool:
            others = (actions for other, (_, actions) in enumerate(steps) if other != index)
            return all(steps[index][0] not in act.expressions(actions) for actions in others)

        yield from steps.pop(next(filter(is_free, range(len(steps))), 0))[1]
