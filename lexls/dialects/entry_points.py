"""Turns calls between ocamllex's entry points into changes of state.

The last call of an action replaces the state, and each one before it is pushed on top. What an
entry point does when it returns depends on how it was called, so it gets a state for each way.
An action may also push or set the entry point that is to give the next tokens, its "home".
"""

from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from typing import NamedTuple

from lexls.dialects import words
from lexls.dialects.drafts import Draft, regrouped
from lexls.dialects.lowering.outcomes import Decision, Move, Outcome, outcomes, revise
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.dialects.words import mentions
from lexls.errors import spec_error
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.native import override_lines as lines


class _Call(NamedTuple):
    entry: str
    home: str  # the entry point that is called for each token
    pushed_by: str | None = None  # None: its value is the token
    token: str | None = None  # the token that the caller wraps its value in


def main_entry(file: LexerFile, drafts: list[Draft], wanted: str | None) -> str:
    """The first entry point that gives a fair share of the tokens, unless one is `wanted`."""
    if wanted is not None:
        if wanted not in file.states:
            close = get_close_matches(wanted, file.states, n=1) or list(file.states)
            raise spec_error(file.location, f"there is no rule `{wanted}`", f"try `{close[0]}`")
        return wanted
    names: dict[str, set[str | None]] = {entry: set() for entry in file.states}
    for draft in drafts:
        names[draft.clause.states[0]].update(end.name for end in outcomes(draft.decision))
    most = max(map(len, names.values()))
    rich = [entry for entry in names if 2 * len(names[entry]) >= most]
    main = next((entry for entry in rich if mentions(entry, words.MAIN_RULE)), rich[0])
    main = next((entry for entry in names if _only_leads_to(main, entry, drafts)), main)
    if main != next(iter(names)):
        taken, *others = (
            Reading(f"scanning starts in `{entry}`", lines.entry(entry))
            for entry in dict.fromkeys([main, *rich, next(iter(names))])
        )
        places, message = (
            (file.states[main].location,),
            "the file does not say which rule is called",
        )
        file.guesses.append(
            Guess("entry-rule", "", places, message, taken, tuple(others), severity="note")
        )
    return main


def _only_leads_to(main: str, entry: str, drafts: list[Draft]) -> bool:
    """As `token = parse "" { skip_blanks real_token lexbuf }` does."""
    own = [draft for draft in drafts if entry in draft.clause.states]
    return (
        mentions(entry, words.MAIN_RULE)
        and any(end.calls[1:][-1:] == (main,) for d in own for end in outcomes(d.decision))
        and _reads_nothing(entry, drafts)
    )


def _reads_nothing(entry: str, drafts: list[Draft]) -> bool:
    own = (draft for draft in drafts if entry in draft.clause.states)
    return not any(draft.lexemes.characters for draft in own)


class EntryPoints:
    def __init__(self, file: LexerFile, drafts: list[Draft], main: str) -> None:
        self._file = file
        self._drafts = drafts
        self._main = main
        self._entries = list(file.states)
        self._is_relayed = _reads_nothing(main, drafts)
        self._states: dict[_Call, str] = {}
        self._pending: list[_Call] = []

    def resolve(self) -> list[Draft]:
        decisions: list[dict[str, Decision]] = [{} for _ in self._drafts]
        by_entry: dict[str, list[int]] = {entry: [] for entry in self._file.states}
        for index, draft in enumerate(self._drafts):
            by_entry[draft.clause.states[0]].append(index)
        for call in self._calls():
            for index in by_entry[call.entry]:
                draft = self._drafts[index]
                resolve = self._resolve_end if draft.is_end else self._resolve
                decision = revise(draft.decision, partial(resolve, call))
                decisions[index][self._states[call]] = decision
        pairs = zip(self._drafts, decisions, strict=True)
        return [part for draft, by_state in pairs for part in regrouped(draft, by_state)]

    def _calls(self) -> Iterator[_Call]:
        """Those that the main entry point leads to, then the entry points that nothing calls."""
        for entry in [self._main, *self._file.states]:
            if entry not in self._states.values():
                self._state(_Call(entry, self._main))
            while self._pending:
                yield self._pending.pop(0)

    def _state(self, call: _Call) -> act.StateName:
        if call not in self._states:
            name = call.entry
            if name in self._states.values():
                name += (
                    f" in {call.pushed_by}" if call.pushed_by else f" for {call.token or 'token'}"
                )
            if name in self._states.values():
                name += f" from {call.home}"
            self._file.declare_state(name, self._file.states[call.entry].location, exclusive=True)
            self._states[call] = name
            self._pending.append(call)
        return act.StateName(self._states[call])

    def _resolve_end(self, call: _Call, outcome: Outcome) -> Outcome:
        """A home that reads nothing would only lead back here, for ever."""
        is_last = not (call.pushed_by or outcome.calls or outcome.moves)
        return outcome if is_last and self._is_relayed else self._resolve(call, outcome)

    def _resolve(self, call: _Call, outcome: Outcome) -> Outcome:
        if call.pushed_by:
            outcome = outcome._replace(name=None)
        outcome = outcome._replace(moves=tuple(map(self._to_home, outcome.moves)))
        if not outcome.calls:
            # After a failure, a continuation needs the rule that comes before it again.
            stays = outcome.stops and (call.pushed_by or not self._is_relayed)
            return outcome if stays else self._return(call, outcome)
        *pushed, last = outcome.calls
        if outcome.moves and outcome.name and call.entry == call.home != last:
            pushed, following = [*pushed, last], call  # it is to come back to the new home
        elif last in (call.entry, call.home):
            following = call if last == call.entry else _Call(last, call.home, call.pushed_by)
        else:
            following = _Call(last, call.home, call.pushed_by, call.token or outcome.name)
            outcome = outcome._replace(name=None, is_token=False)
        moves: list[Move] = [act.Begin(self._state(following))] if following != call else []
        for entry in reversed(pushed):
            pusher = call.pushed_by if entry == call.entry and call.pushed_by else call.entry
            moves.append(act.Push(self._state(_Call(entry, call.home, pusher))))
        return outcome._replace(moves=(*outcome.moves, *moves), calls=())

    def _to_home(self, move: Move) -> Move:
        match move:
            case act.Begin(act.StateName(entry)) | act.Push(act.StateName(entry)):
                if entry in self._entries:
                    return replace(move, state=self._state(_Call(entry, entry)))
        return move

    def _return(self, call: _Call, outcome: Outcome) -> Outcome:
        if call.pushed_by:
            return outcome._replace(moves=(*outcome.moves, act.Pop()))
        if call.entry == call.home:
            return outcome
        home = act.Begin(self._state(_Call(call.home, call.home)))
        name = outcome.name if outcome.is_error else call.token or outcome.name
        return outcome._replace(moves=(home, *outcome.moves), name=name)
