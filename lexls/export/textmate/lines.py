"""Cuts tokens at line breaks, since TextMate sees one line at a time, with its line break.

Where a line ends inside a token, the rest of the line is one case, and leads to a situation in
which only the rests of the unfinished matches compete. If none of them matches, the match that
ended at the line break takes effect. If there was none, the scanner would have gone back.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import groupby
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, END, NEWLINE, CharSet
from lexls.automata.languages import Language, Languages
from lexls.export.textmate import notes
from lexls.export.textmate.model import (
    EMBEDDED,
    MORE,
    Anchor,
    Case,
    Frame,
    Move,
    Outcome,
    Situation,
)
from lexls.spec.after import is_under

_IN_LINE = rx.Repeat(rx.Chars(~NEWLINE), 0, None)
_BLANKS = CharSet.of(" \t\n\f\v\r")
_SPANNING = ("string", "comment", MORE)  # roles that are expected to run over lines
_MOST_CROSSINGS = 6  # the ways in which one pattern can be unfinished at a line break
_Kind = tuple[
    list[tuple[int, Language]], int | None, Language
]  # a `_Break` in numbers, and its lines


class _Break(NamedTuple):
    """What is known at the end of some lines."""

    unfinished: tuple[tuple[Outcome, Language], ...]  # each with what must follow
    ended: Outcome | None  # the best match that takes in just the whole line


class Lines:
    def __init__(self, languages: Languages) -> None:
        self._languages = languages
        self._line = languages.of(rx.concat(_IN_LINE, rx.Repeat(rx.Chars(NEWLINE), 0, 1)))
        self._whole_line = languages.of(rx.concat(_IN_LINE, rx.Chars(NEWLINE)))
        self._line_break = languages.alphabet.mask(NEWLINE)
        self._crossings = cache(self._find_crossings)
        self._kinds = cache(self._find_kinds)

    def cut(
        self, outcomes: list[Outcome], situation: Situation, found: notes.Notes
    ) -> list[Outcome]:
        """Outcomes whose texts all lie within one line."""
        outcomes = [o for n, o in enumerate(outcomes) if not self._is_covered(o, outcomes[n + 1 :])]
        within = self._spanning(outcomes, "^", situation, found)
        at_start = self._spanning(outcomes, "(?!^)", situation, found)
        spanning = [
            *(each for each in within if each in at_start),
            *(_anchored(each, "^") for each in at_start if each not in within),
            *(_anchored(each, "(?!^)") for each in within if each not in at_start),
        ]
        return spanning + [cut for each in outcomes if (cut := self._on_one_line(each))]

    def within_line(self, language: Language) -> Language:
        is_short = not language.symbols & self._languages.alphabet.mask(NEWLINE | END)
        return language if is_short else self._languages.both(language, self._line)

    def _is_covered(self, outcome: Outcome, later: list[Outcome]) -> bool:
        """One that only adds an error to some matches of a later one would double its rests."""
        language, languages = outcome.case.language, self._languages
        if not language.symbols & self._line_break:
            return False
        for other in (each for each in later if each.case.language.firsts & language.firsts):
            if _effect(other) != _effect(outcome):
                if languages.both(language, other.case.language):
                    return False
            elif not languages.without(language, other.case.language):
                return True
        return False

    def _on_one_line(self, outcome: Outcome) -> Outcome | None:
        if (language := self.within_line(outcome.case.language)) is outcome.case.language:
            return outcome
        return outcome._replace(case=replace(outcome.case, language=language)) if language else None

    def _spanning(
        self, outcomes: list[Outcome], barred: Anchor, situation: Situation, found: notes.Notes
    ) -> list[Outcome]:
        breaking = [
            each
            for each in outcomes
            if each.case.anchor != barred and each.case.language.symbols & self._line_break
        ]
        many = (o.case for o in breaking if len(self._crossings(o.case.language)) > _MOST_CROSSINGS)
        found.add(many, notes.ONE_LINE)
        spanning: list[Outcome] = []
        for known, lines in self._breaks(breaking):
            if known.ended and known.ended.case.role == EMBEDDED:
                spanning += self._on_next_line(known, found)
                continue
            unfinished = []
            for outcome, rest in known.unfinished:
                if rests := self._rests(outcome, rest):
                    unfinished += rests
                else:
                    found.add([outcome.case], notes.ONE_LINE)
            ended = known.ended if known.ended and known.ended.case.is_whole else None
            if not unfinished or (ended and self._restarts(ended, unfinished, outcomes, situation)):
                continue
            is_committed = ended or situation.unfinished
            doubtful = [o for o in unfinished if not (is_committed or self._is_free_text(o))]
            found.add((each.case for each in doubtful), notes.ONE_LINE)
            if unfinished := [each for each in unfinished if each not in doubtful]:
                spanning.append(
                    self._spanning_outcome(lines, unfinished, known.ended, situation, found)
                )
        return spanning

    def _on_next_line(self, known: _Break, found: notes.Notes) -> Iterator[Outcome]:
        """A rule that starts with a line break can end an embedded region just after that."""
        for outcome, rest in known.unfinished:
            found.add([outcome.case], notes.NEXT_LINE)
            if outcome.case.keep == 0:
                case = Case(rest, outcome.case.role, None, "^", 0, origins=outcome.case.origins)
                rests = [outcome._replace(case=case)]
            else:
                rests = self._rests(outcome, rest)
            yield from filter(None, map(self._on_one_line, rests))

    def _breaks(self, outcomes: list[Outcome]) -> Iterator[tuple[_Break, Language]]:
        entrants = tuple((each.case.language, not each.case.echo) for each in outcomes)
        for unfinished, ended, lines in self._kinds(entrants):
            rests = tuple((outcomes[number], rest) for number, rest in unfinished)
            yield _Break(rests, None if ended is None else outcomes[ended]), lines

    def _find_kinds(self, entrants: tuple[tuple[Language, bool], ...]) -> list[_Kind]:
        """Sorts the lines that leave a match unfinished. With each language: whether it can win."""
        languages = self._languages
        crossings = [(n, *each) for n, (x, _) in enumerate(entrants) for each in self._followed(x)]
        enders = [n for n, (_, can_win) in enumerate(entrants) if can_win and crossings]
        ends = (languages.both(entrants[n][0], self._whole_line) for n in enders)
        dfa, accepted = languages.product((*(lines for _, lines, _ in crossings), *ends))
        kinds = [each[: bisect_left(each, len(crossings)) + 1] for each in accepted]
        found = []
        for kind in dict.fromkeys(each for each in kinds if each and each[0] < len(crossings)):
            unfinished = [(crossings[n][0], crossings[n][2]) for n in kind if n < len(crossings)]
            ended = enders[kind[-1] - len(crossings)] if len(unfinished) < len(kind) else None
            found.append(
                (unfinished, ended, languages.where(dfa, [k == kind for k in kinds].__getitem__))
            )
        return found

    def _followed(self, language: Language) -> list[tuple[Language, Language]]:
        crossings = self._crossings(language)
        return crossings if len(crossings) <= _MOST_CROSSINGS else []

    def _find_crossings(self, language: Language) -> list[tuple[Language, Language]]:
        """The lines that a match can fill and go on after, each with what must follow."""
        languages, dfa = self._languages, language.dfa
        broken = {t for edges in dfa.edges for t, mask in edges.items() if mask & self._line_break}
        found = []
        for state in sorted(state for state in broken if dfa.edges[state]):
            if lines := languages.both(languages.where(dfa, state.__eq__), self._whole_line):
                rest = languages.without(languages.rest(language, state), languages.of(rx.EMPTY))
                found.append((lines, rest))
        return found

    def _rests(self, outcome: Outcome, rest: Language) -> list[Outcome]:
        """There are none if the token may end before the line break."""
        case, languages = outcome.case, self._languages
        if case.keep is not None or case.echo or rest.shortest < case.back:
            return []
        doubts = outcome.doubts + (notes.PARTS,) * bool(case.captures)
        role = next((role for _, role in case.captures if is_under(role, _SPANNING)), case.role)
        whole = Case(rest, role, anchor="^", origins=case.origins)
        if case.back:
            longer = languages.without(
                rest, languages.of(rx.Repeat(rx.Chars(ANY | END), 0, case.back))
            )
            cases = [
                replace(whole, language=languages.without(rest, longer), keep=0),
                replace(whole, language=longer, back=case.back),
            ]
        elif case.split:
            ends_here = not languages.without(case.split[0], self._whole_line)
            cases = [replace(whole, keep=0)] * ends_here
        else:
            cases = [whole]
        return [Outcome(each, outcome.move, doubts) for each in cases if each.language]

    def _restarts(
        self, ended: Outcome, rests: list[Outcome], outcomes: list[Outcome], situation: Situation
    ) -> bool:
        """Whether a new token would be just the same as the rest of the old, as with blanks."""
        stays = (
            ended.move == Move((situation.frame,), situation.values) and not situation.unfinished
        )
        if not stays or [(r.case.look, r.move) for r in rests] != [(ended.case.look, ended.move)]:
            return False
        rest, effect = rests[0].case.language, (ended.case.look, ended.move)
        rivals = [each for each in outcomes if each.case.language.firsts & rest.firsts]
        members = (rest, *(each.case.language for each in rivals))
        dfa, accepted = self._languages.product(members)
        reached = [state for state, each in enumerate(accepted) if 0 in each]
        for state in reached:  # grows
            if each := accepted[state]:
                winner = rivals[each[1] - 1] if each[0] == 0 and len(each) > 1 else None
                if not winner or (winner.case.look, winner.move) != effect:
                    return False
            reached += dfa.edges[state].keys() - set(reached)
        return True

    def _is_free_text(self, outcome: Outcome) -> bool:
        language, prose = outcome.case.language, self._languages.alphabet.mask(CharSet.of("q;"))
        loops = (edges.get(state, 0) for state, edges in enumerate(language.dfa.edges))
        return is_under(outcome.case.role, _SPANNING) or any(m & prose == prose for m in loops)

    def _spanning_outcome(
        self,
        lines: Language,
        rests: list[Outcome],
        best: Outcome | None,
        situation: Situation,
        found: notes.Notes,
    ) -> Outcome:
        rivals = sorted(rests, key=self._unlikelihood)
        ended = best if best and best.case.is_whole else None
        if ended:
            rivals.insert(1 if self._unlikelihood(rivals[0]) == (False, False) else 0, ended)
        first, languages = rivals[0], self._languages
        if lines.symbols & ~languages.alphabet.mask(_BLANKS):
            cases = (each.case for each in rivals)
            found.add(
                (c for c in cases if c.role != first.case.role or c.captures), notes.DECIDED_LATER
            )
        at_end = languages.of(rx.Chars(END))
        if not ended and not any(languages.both(each.case.language, at_end) for each in rests):
            found.add([first.case], notes.NEVER_CLOSED)
        case = Case(lines, first.case.role, origins=first.case.origins)
        last_resort = replace(case, language=languages.of(rx.Chars(ANY)), anchor="^", keep=0)
        doubts = ended.doubts if ended else (notes.NEVER_CLOSED,)
        # Where the scanner would go back, the nearest thing is to do what it would have done there.
        fallback = best or (situation.unfinished[-1] if situation.unfinished else first)
        rests = [*self._united(rests), Outcome(last_resort, fallback.move, doubts)]
        # One that only the end of the text finishes changes nothing that follows.
        moves = {each.move for each in rests if not self._unlikelihood(each)[0]}
        doubts = tuple(doubt for each in rivals for doubt in each.doubts)
        if moves == {first.move} and first.move.frames:
            # However the token ends, it does the same. So do that now, and push the rest of it.
            frames, values = (*first.move.frames, Frame(situation.frame.mode)), first.move.values
            rests = [each._replace(move=Move((), values)) for each in rests]
        else:
            frames, values = (situation.frame,), situation.values
        return Outcome(case, Move(frames, values, unfinished=tuple(rests)), doubts)

    def _united(self, rests: list[Outcome]) -> Iterator[Outcome]:
        for _, run in groupby(rests, _effect):
            first, *others = run
            language = self._languages.either(*(each.case.language for each in (first, *others)))
            yield first._replace(case=replace(first.case, language=language))

    def _unlikelihood(self, outcome: Outcome) -> tuple[bool, bool]:
        language = outcome.case.language
        needs_end = not self._languages.both(language, self._languages.of(rx.ANYTHING))
        return needs_end, not self._is_free_text(outcome) or outcome.case.role == "error"


def _effect(outcome: Outcome) -> object:
    return outcome.case.look, outcome.case.anchor, outcome.move, outcome.doubts


def _anchored(outcome: Outcome, anchor: Anchor) -> Outcome:
    return outcome._replace(case=replace(outcome.case, anchor=anchor))
