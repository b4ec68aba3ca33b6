"""Why the scanner made the token that it did at one place in a text."""

from typing import NamedTuple

from lexls.compiler.flatten import flatten
from lexls.compiler.pipeline import compile_spec
from lexls.errors import Source
from lexls.lines import BYTE_ORDER_MARK
from lexls.scanner.diagnostics import Diagnostic
from lexls.scanner.scan import Scanned
from lexls.scanner.store import Place
from lexls.scanner.tokens import Token, tokens_between
from lexls.spec.actions import Action
from lexls.spec.model import INITIAL, Spec
from lexls.workbench.explain.effects import Branch, actions_taken
from lexls.workbench.explain.race import Race, Racer
from lexls.workbench.explain.situation import Situation, Situations
from lexls.workbench.trace import Match, Tracer


class Step(NamedTuple):
    """A match on the way to the token, in a state that it left without making one."""

    state: str
    race: Race


class Explanation(NamedTuple):
    source: Source
    home: Source  # the spec's own file
    offset: int
    tokens: list[Token]  # the one at `offset`, after any of no length that stand there
    diagnostics: list[Diagnostic]
    situation: Situation
    earlier: list[Step]
    race: Race
    actions: list[Action | Branch]
    after: list[str]  # the states on the stack afterwards, outermost first


def explain(spec: Spec, source: Source, offset: int) -> Explanation:
    """`offset` may be the end of the text."""
    tables, text = compile_spec(spec), source.text
    offset = max(offset, text.startswith(BYTE_ORDER_MARK))  # no rule sees the mark
    scanned, tracer = Scanned(tables, text), Tracer(tables)
    store, scanner = scanned.store, tracer.scanner
    sync = store.sync_point_before(store.first_ending_from(min(offset + 1, len(text))))
    state = scanner.restore_state(store.scanner.save_state(store.state_before(sync)))
    matches, _ = tracer.trace(text, store.start(sync), state, offset + 1)
    index = _match_at(matches, offset)
    match = matches[index]
    states_after = [*(later.state for later in matches[1:]), scanner.state]

    flat = flatten(spec)
    racer, situations = Racer(flat, scanner.text), Situations(flat, scanner.states)

    def race(match: Match) -> Race:
        return racer.race(scanner.states[match.state].mode, match)

    tokens = list(tokens_between(scanned.store, scanned.read, offset, min(offset + 1, len(text))))
    tokens = [token for token in tokens if token.start <= offset]
    first = min([match.start, *(token.start for token in tokens)])
    last = max([offset + 1, *(token.end for token in tokens)])
    diagnostics = [
        found
        for found in scanned.diagnostics()
        if any(at is not None and first <= at < last for at in (found.start, found.noticed_at))
    ]
    earlier = [m for m in matches[:index] if m.rule and m.start == match.start]
    outcome = race(match)
    return Explanation(
        source,
        spec.states[INITIAL].location.source,
        offset,
        tokens,
        diagnostics,
        situations.at(match.state, store, Place(sync.segment, sync.token + match.token)),
        [Step(m.mode, race(m)) for m in earlier[-5:]],
        outcome,
        actions_taken(outcome.winner.flat, match, scanner) if outcome.winner else [],
        situations.names(states_after[index]),
    )


def _match_at(matches: list[Match], offset: int) -> int:
    """The match that consumed the character at `offset`; at the end, the first one there."""
    index = max(index for index, match in enumerate(matches) if match.start <= offset)
    start = matches[index].start
    if start == matches[index].limit:
        return next(index for index, match in enumerate(matches) if match.start == start)
    return index
