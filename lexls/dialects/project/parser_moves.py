"""Makes the changes of state that the parser makes, in the rules for the tokens before them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial, reduce

from lexls.automata import regex as rx
from lexls.dialects.drafts import Draft, leaves_state
from lexls.dialects.lowering.outcomes import Decision, Outcome, choose, outcomes, revise
from lexls.dialects.lowering.token_names import OWN_CHARACTER
from lexls.dialects.project.parser_calls import Cue
from lexls.spec import actions as act
from lexls.spec.guesses import Reading
from lexls.spec.native import override_lines as lines

_MOST_TESTS = 10  # of the `after` tests that a spec may have
_MOST_READINGS = 4


class ParserMoves:
    def __init__(
        self, drafts: list[Draft], cues: list[Cue], follow: Callable[[str], Outcome | None]
    ) -> None:
        """`follow` gives what some code does, if that is always the same."""
        self._drafts = drafts
        effects = {call: follow(call) for call in dict.fromkeys(cue.call for cue in cues)}
        self._effects = {cue: e for cue in cues if (e := effects[cue.call]) and e.moves}
        self._is_all_known = all(effects.values())

    def made(self) -> list[Draft]:
        drafts = self._drafts
        for cue in self._settled():
            after = cue.after and act.After(tuple(sorted(filter(self._givers, cue.after))))
            change = partial(_with_effect, cue.token, after or None, self._effects[cue])
            drafts = [
                replace(d, decision=revise(d.decision, partial(change, d)))
                if _gives(d, cue.token)
                else d
                for d in drafts
            ]
        return drafts

    def readings(self, state: str) -> Iterator[Reading]:
        """For a state that is not known to be entered."""
        cues = [cue for cue, effect in self._effects.items() if state in effect.targets]
        for cue in cues[:_MOST_READINGS]:
            moves, rules = self._effects[cue].moves, self._givers(cue.token)
            overrides = [lines.extend(d.clause.location, *_for_token(d, cue, moves)) for d in rules]
            if overrides:
                meaning = f"the parser enters {state} after each {cue.token!r}"
                yield Reading(meaning.replace("\"'", "'").replace("'\"", "'"), "\n".join(overrides))

    def _settled(self) -> list[Cue]:
        """No state is entered unless the way out is known too."""
        usable = [
            cue
            for cue in self._effects
            if self._givers(cue.token) and (cue.after is None or any(map(self._givers, cue.after)))
        ]
        tested = [cue for cue in usable if cue.after is not None][_MOST_TESTS:]
        usable = [cue for cue in usable if cue not in tested]
        doubtful = [cue for cue in self._effects if cue not in usable or not cue.is_whole]
        if self._is_all_known and not doubtful:
            return usable
        return [cue for cue in usable if self._is_safe_alone(self._effects[cue])]

    def _is_safe_alone(self, effect: Outcome) -> bool:
        """Whether it goes back to the first state, or enters one that its own rules leave."""
        if any(isinstance(move, act.Pop) for move in effect.moves) or not effect.targets:
            return False
        state, pushes = effect.targets[-1], isinstance(effect.moves[-1], act.Push)
        own = (d for d in self._drafts if d.clause.states == (state,) and not d.is_end)
        exits = [
            end for draft in own for end in outcomes(draft.decision) if leaves_state(end, state)
        ]
        if pushes:
            return any(act.Pop() in end.moves for end in exits)
        return bool(exits) or state in ("INITIAL", "YYINITIAL")

    def _givers(self, token: str) -> list[Draft]:
        return [draft for draft in self._drafts if _gives(draft, token)]


def _gives(draft: Draft, token: str) -> bool:
    names = {end.name for end in outcomes(draft.decision)}
    is_character = len(token) == 3 and token[0] == "'"
    return token in names or (is_character and OWN_CHARACTER in names and token[1] in draft.lexemes)


def _is_character(token: str) -> act.Matches:
    return act.Matches(act.Text(), rx.literal(token[1:-1]))


def _with_effect(
    token: str, after: act.After | None, effect: Outcome, draft: Draft, end: Outcome
) -> Decision:
    if end.name not in (token, OWN_CHARACTER if token.startswith("'") else token):
        return end
    assigned = tuple(sorted((dict(end.assigned) | dict(effect.assigned)).items()))
    changed: Decision = reduce(Outcome.moved, effect.moves, end._replace(assigned=assigned))
    changed = choose(after, changed, end) if after else changed
    return changed if end.name == token else choose(_is_character(token), changed, end)


def _for_token(draft: Draft, cue: Cue, moves: tuple[act.Action, ...]) -> tuple[act.Action, ...]:
    is_among_others = any(end.name == OWN_CHARACTER for end in outcomes(draft.decision))
    return (act.If(_is_character(cue.token), moves),) if is_among_others else moves
