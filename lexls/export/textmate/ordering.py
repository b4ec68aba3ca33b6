"""Puts a region's steps in order, and gives each its regex.

TextMate takes the first that matches. So a step needs a guard only against the rivals that come
after it, and the order is chosen to need few.
"""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from lexls.automata.alphabet import symbols_in
from lexls.export.textmate.classes import ANY_CHARACTER
from lexls.export.textmate.model import Case
from lexls.export.textmate.regions import Region
from lexls.export.textmate.spelling import Rivals, Speller, Spelt
from lexls.export.textmate.steps import Choice, Step, Steps

_Arranged = list[tuple[Step, int]]  # each with the mask of the rivals that are not all before it


class Written(NamedTuple):
    step: Step
    spelt: Spelt
    test: str  # matches at the same places, and has no groups

    def behind(self, bar: str) -> "Written":
        return Written(
            self.step, self.spelt._replace(regex=bar + self.spelt.regex), bar + self.test
        )


class Order(NamedTuple):
    inside: list[Written]
    ending: list[Written]
    ends_last: bool  # the end is tried after the steps inside
    ends_otherwise: bool  # and then also just before any other text


class Orders:
    def __init__(self, steps: Steps, speller: Speller) -> None:
        self._steps, self._speller = steps, speller
        self.of = cache(self._of)

    def unconditional(self, step: Step) -> Written:
        """For an echo, where the delimiter is not known: any text of its shape."""
        return self._written(step, None, can_echo=False)

    def _of(self, region: Region) -> Order:
        if region.first:
            return self._of_group(region)
        inside, ending = list(region.inside), region.closing + region.leaving
        early = self._arranged([ending, inside], inside + ending)
        if region.node.embeds or any(step.case.echo for step in ending):
            arranged, ends_last = early, False
        else:
            late = self._arranged([inside, region.closing + self._asked(region)], inside + ending)
            ends_last = bool(region.leaving) or _cost(late) < _cost(early)
            arranged = late if ends_last else early
        leaving = _mask(region.leaving) & ~_mask(inside + region.closing)
        bar = self._speller.not_after(region.ends_after)
        written = [
            self._written(step, rivals & ~leaving if step in region.leaving else rivals).behind(bar)
            for step, rivals in arranged
        ]
        return _order(region, written, ends_last)

    def _asked(self, region: Region) -> list[Step]:
        """The ways out that it is shorter to try before an endless closer than to guard against."""
        rivals, wanted = self._steps.contest(region.node).rivals, 0
        for step in region.closing:
            if step.chain[0].case.language.word_count is None:
                wanted |= rivals[step.chain[0].number]
        return [step for step in region.leaving if _mask([step]) & wanted]

    def _of_group(self, group: Region) -> Order:
        """It is only ever at some member's way out, so it need not list those that leave it."""
        distinct: dict[object, Written] = {}
        for step in sorted([*group.inside, *group.closing], key=_vagueness):
            each = self.unconditional(step)
            distinct.setdefault((each.spelt, step.case.look, step.stack), each)
        ranked, ends_last = list(distinct.values()), bool(group.leaving)
        written = []
        for place, each in enumerate(ranked):
            if (each.step in group.inside) == ends_last:  # so it is tried before the other kind
                others = (o for o in ranked[:place] if (o.step in group.inside) != ends_last)
                bars = "".join(
                    f"(?!{o.test})" for o in others if self._steps.clash(o.step, each.step)
                )
                each = each.behind(bars)
            written.append(each)
        return _order(group, written, ends_last)

    def _arranged(self, batches: list[list[Step]], every: list[Step]) -> _Arranged:
        if not every:
            return []
        node = every[0].chain[0].node
        rivals, waiting = self._steps.contest(node).rivals, [0] * len(node.cases)
        for step in every:
            waiting[step.chain[0].number] += not step.case.echo
        later = sum(1 << number for number, count in enumerate(waiting) if count)

        def difficulty(step: Step) -> tuple[bool, ...]:
            first = step.chain[0]
            is_guarded = bool(rivals[first.number] & later)
            is_endless = first.case.language.word_count is None or not first.case.origins
            return not step.case.echo, is_guarded, is_guarded and is_endless

        found = []
        for left in map(list, batches):
            while left:
                left.remove(step := min(left, key=difficulty))
                found.append((step, rivals[number := step.chain[0].number] & later))
                waiting[number] -= not step.case.echo
                later &= ~(0 if waiting[number] else 1 << number)
        return found

    def _written(self, step: Step, later: int | None, can_echo: bool = True) -> Written:
        """With no mask of rivals, it is guarded against them all."""
        *before, (last, mask) = zip(step.chain, [later, *[None] * len(step.chain)], strict=False)
        holding = (self._speller.test(*self._guarded(c, c.case, m)) for c, m in before)
        failing = (self._speller.test(*self._guarded(c, c.case, None)) for c in step.unless)
        tests = "".join(f"(?={test})" for test in holding if test != ANY_CHARACTER)
        tests += "".join(f"(?!{test})" for test in failing)
        final = self._guarded(last, step.case, mask, can_echo and not before)
        regex, groups = self._speller.spell(*final)
        return Written(step, Spelt(tests + regex, groups), tests + self._speller.test(*final))

    def _guarded(
        self, choice: Choice, case: Case, mask: int | None, can_echo: bool = False
    ) -> tuple[Case, Rivals]:
        cases = choice.node.cases
        if case.echo:
            mask = (1 << len(cases)) - 1 if can_echo else 0
            case = case if can_echo else replace(case, echo=None)
        elif mask is None:
            mask = self._steps.contest(choice.node).rivals[choice.number]
        rivals = (n for n in symbols_in(mask) if not cases[n].echo)
        return case, tuple((cases[n], n < choice.number) for n in rivals)


def _order(region: Region, written: list[Written], ends_last: bool) -> Order:
    inside = [each for each in written if each.step in region.inside]
    ending = [each for each in written if each.step not in region.inside]
    return Order(inside, ending, ends_last, ends_last and bool(region.leaving))


def _mask(steps: list[Step]) -> int:
    return sum({1 << step.chain[0].number for step in steps})


def _cost(arranged: _Arranged) -> int:
    return sum(rivals.bit_count() for _, rivals in arranged)


def _vagueness(step: Step) -> int:
    """Of two that clash, the one that can start with fewer characters is the likelier meant."""
    return min(case.language.firsts.bit_count() for case in step.cases)
