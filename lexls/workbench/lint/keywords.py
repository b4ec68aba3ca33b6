"""Keywords that do not get their role: lost to trailing context, or listed in vain."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.dfa import Dfa
from lexls.compiler.flatten import FlatRule
from lexls.errors import Location
from lexls.roles import known_role
from lexls.scanner.tokens import Token
from lexls.spec import actions as act
from lexls.spec.names import reachable
from lexls.spec.patterns import Caseless
from lexls.workbench.lint.contest import Contest, text_of
from lexls.workbench.lint.finding import Example, Finding, warning
from lexls.workbench.lint.subject import Subject
from lexls.workbench.lint.word_lists import adding_context, listed_words, widening_lists
from lexls.workbench.specimens import words_of
from lexls.workbench.wording import line_of, listed, quoted

_MOST_PLACES = 3  # a rule that robs more rules gets one finding, of its own
_WORK = 300_000  # automaton steps, for each of the two checks


class _Loss(NamedTuple):
    word: str
    example: Example
    owner: FlatRule
    thief: FlatRule

    @property
    def is_listed(self) -> bool:
        """Whether a word list makes it a keyword, and not its rule."""
        return not _emits_keyword(self.owner.rule.actions)


def lost_keywords(subject: Subject, states: list[str]) -> Iterator[Finding]:
    """The automaton proposes a text after each keyword, and the real scanner has the last word."""
    rules = subject.contest.rules
    losses: dict[Location, dict[str, _Loss]] = defaultdict(dict)  # by thief, then by word
    for state, owner, word, thief, after in _Search(subject.contest).proposals(states):
        known = losses[rules[thief].rule.location]
        if word not in known and (example := _proof(subject, state, word, after, rules[thief])):
            known[word] = _Loss(word, example, rules[owner], rules[thief])

    for thief_place, known in losses.items():
        by_place = defaultdict(list)
        for loss in known.values():
            by_place[thief_place if loss.is_listed else loss.owner.rule.location].append(loss)
        if len(by_place) > _MOST_PLACES:
            yield _lost(subject, thief_place, known.values())
        else:
            yield from (_lost(subject, place, group) for place, group in by_place.items())


def _lost(subject: Subject, place: Location, losses: Iterable[_Loss]) -> Finding:
    first, *others = sorted(losses, key=lambda loss: len(loss.example.text))
    rival = first.thief.rule.location
    taker = "this rule" if place == rival else line_of(rival, place.source)
    message = f"the keyword {quoted(first.word)} is lost to {taker} in {first.example}"
    message += f", like {listed([quoted(loss.word) for loss in others])}" if others else ""
    alike = [loss for loss in (first, *others) if loss.is_listed == first.is_listed]
    if first.is_listed:
        hint = widening_lists(subject.home, {loss.word for loss in alike}, first.owner, first.thief)
    else:
        hint = adding_context(subject, (loss.owner for loss in alike), rival)
    return Finding("lost-keyword", warning(place, message, hint), first.example, rival)


def idle_words(subject: Subject) -> Iterator[Finding]:
    """Words of the spec's own lists that no rule which the list looks at ever wins."""
    contest, spec = subject.contest, subject.spec
    nodes = reachable(spec, (rule.pattern for rule in spec.rules))
    if spec.caseless and any(isinstance(node, Caseless) for node in nodes):
        return  # the word may win in some other letter case
    carriers: dict[str, set[int]] = defaultdict(set)
    words_in = cache(lambda test: words_of(test.pattern) or [])
    for index, rule in enumerate(contest.rules):
        for test in rule.tests:
            for word in words_in(test):
                carriers[word].add(index if test in rule.settled_tests() else -1)
    starts = {*contest.line_starts.values(), *contest.other_starts.values()}
    work = 0
    for word, location, _ in listed_words(subject.home):
        if not word or "\\" in word or word not in carriers or -1 in carriers[word]:
            continue
        if (work := work + len(starts) * len(word)) > _WORK:
            return
        paths = [path for start in starts if len(path := contest.run(start, word)) == len(word)]
        if not any(carriers[word].intersection(contest.fields[p[-1]].contenders) for p in paths):
            message = f"{quoted(word)} is never retagged: no token that this list looks at has it"
            hint = "a word must be a whole token's text; `in TARGET` chooses the tokens"
            yield Finding("idle-word", warning(location, message, hint), Example(word))


class _Search:
    def __init__(self, contest: Contest) -> None:
        self._contest = contest
        self._work = 0
        self._keywords = cache(lambda rule: _keywords(contest.rules[rule]))
        self._is_thief = cache(lambda rule: _is_general_with_context(contest.rules[rule]))
        self._context = cache(contest.automaton_of)

    def proposals(self, states: list[str]) -> Iterator[tuple[str, int, str, int, str]]:
        """Each as: the state, the keyword's rule, the keyword, the thief, the text after it."""
        contest = self._contest
        for state in states:
            rules = contest.rules_in[state]
            thieves = {
                r: self._context(contest.rules[r].context) for r in rules if self._is_thief(r)
            }
            for owner in rules if thieves else ():
                for word in self._keywords(owner):
                    path = contest.run(contest.line_starts[state], word)
                    self._work += len(word)
                    for thief, context in thieves.items() if len(path) == len(word) else ():
                        if (after := self._theft(path[-1], thief, context)) is not None:
                            yield state, owner, word, thief, after
                    if self._work > _WORK:
                        return

    def _theft(self, start: int, thief: int, context: Dfa) -> str | None:
        """A shortest match of `context` after which `thief` wins."""
        contest = self._contest
        pending, seen = [(start, 0, "")], {(start, 0)}
        for state, inner, text in pending:  # grows, breadth first
            accepts = context.labels[inner] is not None
            if (
                accepts
                and thief in contest.fields[state].contenders
                and state in contest.ways_to_stop
            ):
                return text + text_of(contest.ways_to_stop, state)
            for inner_target, inner_mask in context.edges[inner].items():
                for target, mask in contest.dfa.edges[state].items():
                    self._work += 1
                    shared = mask & inner_mask & contest.readable
                    if shared and (target, inner_target) not in seen:
                        seen.add((target, inner_target))
                        pending.append((target, inner_target, text + contest.character(shared)))
            if self._work > _WORK:
                break
        return None


def _proof(subject: Subject, state: str, word: str, after: str, thief: FlatRule) -> Example | None:
    def token(lead: str, text: str) -> Token | None:
        tokens = subject.prover.scan(lead + text)[1]
        wanted = len(lead), word, state
        return next((t for t in tokens if (t.start, t.text, t.state) == wanted), None)

    for lead in subject.prover.leads(state):
        alone, followed = token(lead, word), token(lead, word + after)
        if alone and followed and known_role(alone.role) == "keyword":
            is_lost = known_role(followed.role) not in ("keyword", "error")
            is_thief = followed.rule == thief.rule.location.line != alone.rule
            return Example(word + after, state, lead) if is_lost and is_thief else None
    return None


def _keywords(rule: FlatRule) -> list[str]:
    """The words that the rule may make keywords of."""
    if not _emits_keyword(tuple(act.walk(rule.rule.actions))):
        return []
    words = (
        word for pattern in (rule.head, *rule.tests.values()) for word in words_of(pattern) or ()
    )
    return [word for word in dict.fromkeys(words) if word]


def _emits_keyword(actions: tuple[act.Action, ...]) -> bool:
    return any(isinstance(a, act.Emit) and known_role(a.role or "") == "keyword" for a in actions)


def _is_general_with_context(rule: FlatRule) -> bool:
    """A rule that spells out its words means to take them."""
    repeats = (node for node in rule.head.walk() if isinstance(node, rx.Repeat))
    return rule.context is not None and any(repeat.most != 1 for repeat in repeats)
