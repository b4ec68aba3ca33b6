"""Leaves each node with no more cases than a person would write, and each case with a role."""

from dataclasses import replace

from lexls.automata.languages import Languages
from lexls.export.textmate import notes
from lexls.export.textmate.contest import Contests
from lexls.export.textmate.model import EMBEDDED, MORE, Case
from lexls.export.textmate.situations import Node
from lexls.spec.after import is_under

MOST_WORDS = 3_000


def tidy(nodes: list[Node], languages: Languages, contests: Contests, found: notes.Notes) -> None:
    returns = list(dict.fromkeys(n for node in nodes for s in node.stacks for n in s[:-1]))
    takers = {
        (node, number): _takers(stack[-1:] or returns, returns)
        for node in nodes
        for number, stack in enumerate(node.stacks)
        if node.cases[number].role == MORE
    }
    for (node, number), roles in takers.items():
        case = node.cases[number]
        doubt = notes.MORE_UNSURE if len(roles) > 1 else notes.MORE_UNTAKEN
        found.add([case], doubt)
        node.cases[number] = replace(case, role=min(roles, key=_unlikelihood, default="text"))
    for node in nodes:
        _drop_redundant(node, contests)
        _gather_contexts(node, languages, contests)
        _gather_words(node, languages, contests)


def _takers(starts: list[Node] | tuple[Node, ...], returns: list[Node]) -> list[str]:
    """The roles of the tokens that can take the text of `more`, the nearest first."""
    reached, roles = list(starts), dict[str, None]()
    for node in reached:  # grows
        for case, stack in zip(node.cases, node.stacks, strict=True):
            if case.role == MORE:
                reached += [each for each in stack[-1:] or returns if each not in reached]
            else:
                own = "text" if case.role == EMBEDDED else case.role
                roles |= dict.fromkeys([own, *(role for _, role in case.captures)])
    return list(roles)


def _unlikelihood(role: str) -> tuple[bool, bool]:
    return not is_under(role, ("string", "comment")), role in ("error", "whitespace", "text")


def _drop_redundant(node: Node, contests: Contests) -> None:
    """Those that only report an error, say, in texts that a later case colours in the same way."""
    ties, dropped = contests.of(node.cases).ties(), set[int]()
    effects = [(case.look, stack) for case, stack in zip(node.cases, node.stacks, strict=True)]
    for number in (n for n, effect in enumerate(effects) if effect in effects[n + 1 :]):
        left = ([n for n in tie if n not in dropped] for tie in ties if number in tie)
        if all(
            len(tie) > 1 and effects[tie[1]] == effects[number] for tie in left if tie[0] == number
        ):
            dropped.add(number)
    _drop(node, dropped)


def _gather_contexts(node: Node, languages: Languages, contests: Contests) -> None:
    """A word list that applies to several rules is one case, with a choice of contexts."""
    ties, firsts, gone = contests.of(node.cases).ties(), dict[object, int](), set[int]()
    for number, (case, stack) in enumerate(zip(node.cases, node.stacks, strict=True)):
        if not case.split or case.split[0].word_count is None or case.anchor:
            continue
        if case.captures or case.carries or case.echo or case.keep is not None:
            continue
        if case.language is not languages.concat(*case.split):
            continue
        place = firsts.setdefault((case.split[0], case.role, stack), number)
        first = node.cases[place]
        if (
            first.split
            and place < number
            and not any(place < t[0] < number for t in ties if number in t)
        ):
            split = case.split[0], languages.either(first.split[1], case.split[1])
            if not languages.is_ambiguous(*split):
                origins = first.origins + case.origins
                node.cases[place] = Case(
                    languages.concat(*split), case.role, split=split, origins=origins
                )
                gone.add(number)
    _drop(node, gone)


def _drop(node: Node, numbers: set[int]) -> None:
    node.cases = [case for n, case in enumerate(node.cases) if n not in numbers]
    node.stacks = [stack for n, stack in enumerate(node.stacks) if n not in numbers]


def _gather_words(node: Node, languages: Languages, contests: Contests) -> None:
    """Makes one case of the fixed words that have the same effect, and one of unfinished lines."""
    groups: dict[object, list[int]] = {}
    stretch = 0  # a word keeps its place among the cases that only sometimes compete
    for number, (case, stack) in enumerate(zip(node.cases, node.stacks, strict=True)):
        stretch += bool(case.anchor or case.echo)
        key = (stretch, case.role, stack, bool(case.lexeme)) if _is_listed(case) else number
        groups.setdefault(key, []).append(number)
    race = contests.of(node.cases).races[0][0]
    cases, stacks = [], []
    for numbers in groups.values():
        case = node.cases[numbers[0]]
        if len(numbers) > 1:
            wins = [winner in numbers for winner in race.winners]
            origins = tuple(dict.fromkeys(o for n in numbers for o in node.cases[n].origins))
            case = Case(languages.where(race.dfa, wins.__getitem__), case.role, origins=origins)
        cases.append(case)
        stacks.append(node.stacks[numbers[0]])
    node.cases, node.stacks = cases, stacks


def _is_listed(case: Case) -> bool:
    if case.look != (case.role, None, 0, None) or case.anchor:
        return False
    if not case.lexeme:
        return bool(case.origins)  # it fills its line
    count, dfa = case.language.word_count, case.language.dfa
    if count is None or count > MOST_WORDS:
        return False
    is_literal = count == 1 and all(m.bit_count() <= 2 for e in dfa.edges for m in e.values())
    return is_literal or case.lexeme.token.word_count is None
