"""Finds out how much an action gives back, when it works that out by a loop or a search.

Symbols cannot follow such code, but one known text can. So the action is followed on examples of
its pattern, and the simplest `Cut` that explains them becomes trailing context.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice, pairwise, product
from random import Random
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.charset import MAX_CODE_POINT, CharSet
from lexls.dialects.drafts import Draft
from lexls.dialects.host import code
from lexls.dialects.languages import Language, Languages
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.cuts import Cut, MarkCut, divisions, likely_cuts
from lexls.dialects.lowering.outcomes import Decision, choose, outcomes, revise
from lexls.spec import actions as act

_EXAMPLES = 48
_MOST_DIVISIONS = 60
_MOST_DRAFTS = 8
_LONGEST_MARK = 3


class Trial(NamedTuple):
    text: str
    kept: int
    decision: Decision  # but for what it keeps


def try_examples(
    lexemes: Language,
    marks: list[str],
    classes: list[CharSet],
    follow: Callable[[str], Decision | None],
) -> list[Trial]:
    """None at all, if one of them cannot be followed either."""
    texts = islice(lexemes.random_texts(Random(0), classes, marks), 3 * _EXAMPLES)
    trials = []
    for text in islice(dict.fromkeys(filter(None, texts)), _EXAMPLES):
        if (decision := follow(text)) is None:
            return []
        kept, *others = {end.kept or act.Constant(len(text)) for end in outcomes(decision)}
        if others or not isinstance(kept, act.Constant):
            return []
        trials.append(Trial(text, min(kept.value, len(text)), _keeping(decision, None)))
    return trials


def marks_in(action: code.Node, program: code.Program) -> list[str]:
    """The short texts that an action, or a helper that it calls, spells out."""
    marks: dict[str, None] = {}
    called: set[str] = set()
    for body in (bodies := [action]):
        for node in body.walk():
            match node:
                case code.Literal(code.Char() as character) if character:
                    marks[chr(character)] = None
                case code.Items([code.Literal(code.Char() as a), code.Literal(code.Char() as b)]):
                    marks[chr(a) + chr(b)] = None
                case code.Literal(str(text)) if 0 < len(text) <= _LONGEST_MARK:
                    marks[text] = None
                case code.Name(name) if name not in called:
                    called.add(name)
                    bodies += [function.body for function in program.functions.get(name, ())]
    return list(marks)


def classes_of(marks: list[str], bounds: set[int]) -> list[CharSet]:
    """The ranges of characters that the code may tell apart."""
    own = {ord(each) + step for mark in marks for each in mark for step in (0, 1)}
    ends = sorted(b for b in {1, MAX_CODE_POINT + 1, *bounds, *own} if 0 < b <= MAX_CODE_POINT + 1)
    return [CharSet(pair) for pair in pairwise(ends)]


def explain(
    whole: Draft,
    trials: list[Trial],
    marks: list[str],
    classes: list[CharSet],
    languages: Languages,
) -> list[Draft]:
    """The drafts that do what the trials did, in place of the guess that `whole` holds."""
    names = {end.name for trial in trials for end in outcomes(trial.decision)}
    is_covered = all(end.name in names for end in outcomes(whole.decision) if end.name)
    if not is_covered or all(trial.kept == len(trial.text) for trial in trials):
        return []  # the examples have missed a way through the action
    if len({trial.decision for trial in trials}) == 1:
        first = trials[0]
        if all(trial.kept == first.kept for trial in trials):
            return [replace(whole, decision=_keeping(first.decision, act.Constant(first.kept)))]
        back = len(first.text) - first.kept
        if all(len(trial.text) - trial.kept == back for trial in trials):
            kept = v.with_offset(v.LEXEME_LENGTH, -back)
            return [replace(whole, decision=_keeping(first.decision, kept))]
    sides = [(text[:kept], text[kept:]) for text, kept, _ in trials if 0 < kept < len(text)]
    if not sides:
        return []
    found = ((cut, _habits(cut, trials)) for cut in likely_cuts(sides, classes, marks))
    cut, habits = next(((cut, habits) for cut, habits in found if habits), (None, {}))
    if cut is None:
        return []
    try:
        inner = list(_divided(replace(whole, decision=habits["inside"]), cut, languages))
    except ValueError:
        return []
    decision = habits.get("nowhere") or habits.get("end") or habits["inside"]
    for place, pattern in (("end", cut.heads), ("start", cut.tails)):
        if place in habits:
            decision = choose(act.Matches(act.Text(), pattern), habits[place], decision)
    return [*inner, replace(whole, decision=decision)] if len(inner) <= _MOST_DRAFTS else []


def _habits(cut: Cut | MarkCut, trials: list[Trial]) -> dict[str, Decision]:
    """What is done for each kind of place that `cut` finds. Nothing, if a trial disagrees."""
    habits: dict[str, Decision] = {}
    for text, kept, decision in trials:
        place = cut.place_in(text)
        kind = {None: "nowhere", 0: "start", len(text): "end"}.get(place, "inside")
        done = decision if kept else _keeping(decision, v.NOTHING_KEPT)
        is_found = kept == place or (place is None and kept in (0, len(text)))
        if not is_found or habits.setdefault(kind, done) != done:
            return {}
    return habits


def _divided(draft: Draft, cut: Cut | MarkCut, languages: Languages) -> Iterator[Draft]:
    pairs = list(islice(divisions(draft.lexemes.pattern), _MOST_DIVISIONS + 1))
    if len(pairs) > _MOST_DIVISIONS:
        raise ValueError
    for (head, tail), (before, after) in product(dict.fromkeys(pairs), cut.sides()):
        tails = languages.of(tail) & after
        if tails and (heads := languages.of(head) & before):
            context = rx.concat(*filter(None, (tails.pattern, draft.clause.context)))
            clause = replace(draft.clause, pattern=heads.pattern, context=context)
            yield replace(draft, clause=clause, lexemes=heads)


def _keeping(decision: Decision, kept: act.Expression | None) -> Decision:
    return revise(decision, lambda end: end._replace(kept=kept))
