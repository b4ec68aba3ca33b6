"""States that no rule enters, because the parser does: finds the token before, and the way out.

At each first fault, the samples are scanned again in such a state from each of the tokens just
before. A token after which the state takes the faulty text is a vote for that token.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, takewhile, zip_longest
from typing import NamedTuple

from lexls.dialects.words import words_in
from lexls.scanner.tokens import Token
from lexls.spec import actions as act
from lexls.spec.model import INITIAL
from lexls.spec.native.pattern_writer import quote
from lexls.workbench.learning.amendments import Amendment, Burden, Question
from lexls.workbench.learning.probes import Probe
from lexls.workbench.learning.samples import Sample, are_enough
from lexls.workbench.learning.scans import SampleScan, family, is_code
from lexls.workbench.learning.trials import Trial

_FIXED = ("keyword", "operator", "punctuation", "macro")
_PARTNERS = dict(zip("([{<", ")]}>", strict=True))
_MOST_CLOSERS = 4
_MOST_STATES = 8
_MOST_FAULTS = 16
_MOST_ANSWERS = 6
_NEAR_TOKENS = 6  # further back, only a keyword is tried
_MOST_OPENERS = 8
_CHARACTERS_BEFORE = 1_000


class _Mark(NamedTuple):
    """A token that enters or leaves a state."""

    line: int
    text: str | None  # in lower case; None for any that its rule matches


class _Passage(NamedTuple):
    state: str
    opener: _Mark
    closer: _Mark | None  # None if the state's own rules leave it
    is_bracketed: bool  # it ends with its opener's partner


class _Vote(NamedTuple):
    sample: Sample
    opener: Token
    previous: Token | None


def parser_states(trial: Trial) -> Iterator[Question]:
    states = _unentered(trial)[:_MOST_STATES]
    sites = list(islice(_sites(trial), _MOST_FAULTS))
    if not (states and sites and (probe := Probe.of(trial))):
        return
    votes = defaultdict[_Passage, list[_Vote]](list)
    for scan, fault in sites:
        for vote in _openers(scan, fault, states) if trial.bench.work_left > 0 else ():
            for state in filter(probe.states.__contains__, states):
                for passage in _passages(trial, probe, state, vote, fault):
                    votes[passage].append(vote)
    usual = [each for each in votes if are_enough({vote.sample for vote in votes[each]})]
    most = max((len(votes[passage]) for passage in usual), default=0)

    def rank(passage: _Passage) -> tuple[bool, bool, bool, int]:
        count, is_word = len(votes[passage]), votes[passage][0].opener.text[-1].isalpha()
        return 2 * count >= most, passage.is_bracketed, is_word, count

    usual.sort(key=rank, reverse=True)
    for state in dict.fromkeys(passage.state for passage in usual):
        own = (passage for passage in usual if passage.state == state)
        answers = (answer for passage in own for answer in _answers(trial, passage, votes[passage]))
        yield Question(list(islice(answers, _MOST_ANSWERS)), Burden.CURE)


def _unentered(trial: Trial) -> list[str]:
    actions = (action for rule in trial.spec.rules for action in act.walk(rule.actions))
    moves = (a for a in actions if isinstance(a, act.Begin | act.Push | act.Queue | act.Assign))
    entered = {each.name for each in act.expressions(moves) if isinstance(each, act.StateName)}
    outside = {g.cause for g in trial.spec.guesses if g.name == "state-entered-outside"}
    # If a rule enters a state under another reading of a guess, then that is the way in.
    guesses = (guess for guess in trial.spec.guesses if guess.name != "state-entered-outside")
    entered.update(state for guess in guesses for state in guess.states)
    return [s for s in trial.spec.states if s != INITIAL and (s not in entered or s in outside)]


def _sites(trial: Trial) -> Iterator[tuple[SampleScan, int]]:
    """The first fault of each sample, and then those of later lines."""
    troubled = [scan for scan in trial.scans if scan.faults]
    lines = [{s.sample.line_of(f.start): f.start for f in reversed(s.faults)} for s in troubled]
    for index in range(_MOST_FAULTS):
        for scan, starts in zip(troubled, lines, strict=True):
            yield from ((scan, start) for start in sorted(starts.values())[index : index + 1])


def _openers(scan: SampleScan, fault: int, states: list[str]) -> list[_Vote]:
    """The last word that a state is named after, and then the nearest tokens of fixed text."""
    tokens = scan.tokens(fault - _CHARACTERS_BEFORE, fault) if fault else ()
    before = [t for t in tokens if t.text.strip() and family(t.role) != "comment"][::-1]
    votes = [_Vote(scan.sample, *pair) for pair in zip_longest(before, before[1:])]
    names = {word for state in states for word in words_in(state)}
    fixed = [vote for vote in votes if family(vote.opener.role) in _FIXED]
    named = [vote for vote in fixed if names.intersection(words_in(vote.opener.text))]
    near = [v for v in fixed if v in votes[:_NEAR_TOKENS] or family(v.opener.role) == "keyword"]
    return [*dict.fromkeys([*named[:1], *near])][:_MOST_OPENERS]


def _passages(trial: Trial, probe: Probe, state: str, vote: _Vote, fault: int) -> list[_Passage]:
    """One for each way out, if the state takes the text from the vote's token on to the fault."""
    text, home = vote.sample.text, vote.opener.state
    run = probe.run(state, text, vote.opener.end)
    sound = list(takewhile(lambda t: run.fault is None or t.end <= run.fault, run.tokens))
    outside = {home, *trial.code_states} - {state}
    inside = list(takewhile(lambda token: token.state not in outside, sound))
    if not inside or inside[-1].end <= fault:
        return []
    # A state that gives the parser nothing is likelier to be for recovering from an error.
    if family(vote.opener.role) != "keyword" and not any(token.name for token in inside):
        return []

    def passage(last: Token, closer: _Mark | None) -> _Passage:
        is_bracketed = last.text == _PARTNERS.get(vote.opener.text, vote.opener.text)
        return _Passage(state, _mark(vote.opener), closer, is_bracketed)

    def goes_on_well(last: Token) -> bool:
        following = probe.run(home, text, last.end).fault
        return following is None or text.count("\n", last.end, following) > 1

    if _moves(trial, state):
        return [passage(inside[-1], None)] if len(inside) < len(sound) or run.fault is None else []
    firsts = {_mark(token): token for token in reversed(inside) if token.text.strip(" \t")}
    later = sorted(token for token in firsts.values() if token.end > fault)
    last = [token for token in later if is_code(token)][-1:] if run.fault is not None else []
    closers = dict.fromkeys([*last, *later[:_MOST_CLOSERS]])
    return [passage(token, _mark(token)) for token in closers if goes_on_well(token)][:2]


def _mark(token: Token) -> _Mark:
    is_fixed = family(token.role) in _FIXED or token.text == "\n"
    return _Mark(token.rule or 0, token.text.lower() if is_fixed else None)


def _moves(trial: Trial, state: str) -> list[act.Action]:
    """Those of the rules that are the state's alone, or that it does not share with the first."""
    spec = trial.spec
    rules = (r for r in spec.rules if spec.applies(r, state) and not spec.applies(r, INITIAL))
    actions = (action for rule in rules for action in act.walk(rule.actions))
    return [action for action in actions if isinstance(action, act.Begin | act.Pop)]


def _answers(trial: Trial, passage: _Passage, votes: list[_Vote]) -> list[Amendment]:
    """A keyword is likely to lead into the state always, and a sign only after certain tokens."""
    state, opener, closer, _ = passage
    pushes = closer or act.Pop() in _moves(trial, state)
    move = f"{'push' if pushes else 'begin'} {state}"
    tests = [*_tests(opener), *[f"state != {state}"] * bool(trial.rules_at(opener.line, state))]
    way_out = "\n" + _line(closer, [f"state == {state}", *_tests(closer)], "pop") if closer else ""
    until = f" and leaves it after {quote(closer.text)}" if closer and closer.text else ""
    reason = f"the parser enters {state} after {quote(opener.text or '')}"
    answers = [Amendment(reason + until, _line(opener, tests, move) + way_out)]
    names = sorted({vote.previous.name or "" if vote.previous else "" for vote in votes})
    if all(names):
        narrow = _line(opener, [*tests, f"after({', '.join(map(quote, names))})"], move)
        answers.append(Amendment(f"{reason} in some places{until}", narrow + way_out))
    return answers if family(votes[0].opener.role) == "keyword" else answers[::-1]


def _tests(mark: _Mark) -> list[str]:
    if mark.text is None:
        return []
    subject = "lower(text)" if mark.text.lower() != mark.text.upper() else "text"
    return [f"{subject} == {quote(mark.text)}"]


def _line(mark: _Mark, tests: list[str], move: str) -> str:
    return f"%replace rule {mark.line} -> ..., if {' and '.join(tests)} {{ {move} }}"
