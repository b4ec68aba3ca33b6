"""Lays the nodes out on TextMate's stack, where a region can be opened or closed, but not replaced.

A node that is entered from another is a region inside that one (see `homes`). Nodes that hand over
to each other without coming back are the members of a group: each closes just before the text that
leaves it, and there the group opens the next member, or closes. The group cannot see which member
that was, so their ways out must not clash.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache

from lexls.export.textmate import notes
from lexls.export.textmate.homes import Home, Homes, Outside, are_kin
from lexls.export.textmate.model import Case
from lexls.export.textmate.situations import Node
from lexls.export.textmate.steps import Step, Steps

_MOST_BASES = 3


@dataclass(eq=False)
class Region:
    """Of a node; or of a group, whose steps are the ways out of its members."""

    node: Node
    inside: dict[Step, list[Region] | Home] = field(default_factory=dict)  # what opens, or where
    closing: list[Step] = field(default_factory=list)  # the region ends with these
    leaving: list[Step] = field(default_factory=list)  # and just before these
    ends_after: int = 0  # and just after a symbol in this mask
    first: Region | None = None  # the member with which a group starts


class Regions:
    def __init__(self, steps: Steps, found: notes.Notes) -> None:
        self._steps, self._homes, self._notes = steps, Homes(steps), found
        self.of = cache(self._of)

    def opened(self, entry: Node, home: Home, bases: int = _MOST_BASES) -> list[Region]:
        """The regions that open to enter a node, the outermost first."""
        if bases and (base := self._homes.base(entry, home)) is not entry:
            return self.opened(base, home, bases - 1) + self.opened(entry, base, bases - 1)
        region = self.of(entry, home)
        return [region, region.first] if region.first else [region]

    def _of(self, entry: Node, home: Home) -> Region:
        if isinstance(home, Node) and are_kin(entry, home):
            return self._of_kin(entry, home)
        members = [Region(entry)]
        group = Region(entry, first=members[0])
        for region in members:  # grows
            for step in self._steps_of(region.node, home):
                if self._homes.stays_inside(step, region.node, home):
                    region.inside[step] = region.node
                elif not step.stack and not self._homes.goes_home(step, home):
                    self._stick(step, region)
                elif (clashes := self._clashes(step, members)) and self._never_pops(step):
                    region.inside[step] = Outside.NOTHING
                else:
                    if clashes:
                        self._notes.add(step.cases[-1:], notes.TANGLED)
                    region.leaving.append(step)
                    self._hand_over(step, group, members, home)
        if group.inside:
            return group
        return self._thinned(Region(entry, members[0].inside, group.closing, group.leaving), home)

    def _of_kin(self, node: Node, home: Node) -> Region:
        """They differ only in the last token, so it is better to forget that than to hand over."""
        region, returning = Region(node), []
        for step in self._steps_of(node, home):
            if self._homes.goes_home(step, home):
                self._send_home(step, region, home)
            elif step.stack[:1] == (home,):
                region.inside[replace(step, stack=(node, *step.stack[1:]))] = node
                returning.append(step.case)
                region.ends_after |= self._last_symbols(step.stack[1])
            elif self._homes.stays_inside(step, node, home):
                region.inside[step] = node
            elif step.stack and are_kin(step.stack[0], node):
                self._notes.add(step.cases[-1:], notes.FORGETS)
                if step.stack[1:]:
                    region.inside[replace(step, stack=(node, *step.stack[1:]))] = node
                else:
                    self._send_home(replace(step, stack=(home,)), region, home)
            elif self._never_pops(step):
                region.inside[step] = Outside.NOTHING
            else:
                self._stick(step, region)
        region = self._thinned(region, home)
        self._check_ends_after(region, home, returning)
        return region

    def _steps_of(self, node: Node, home: Home) -> Iterator[Step]:
        def stays(before: Step, step: Step) -> bool:
            inner: Home = node if self._homes.stays_inside(before, node, home) else home
            inner = Outside.PUSHER if before.stack[1:] else inner
            return self._homes.stays_inside(step, before.stack[-1], inner)

        for step in self._steps.of(node):
            is_done = self._homes.goes_home(step, home)
            yield from [step] if is_done else self._steps.joined(step, stays)

    def _stick(self, step: Step, region: Region) -> None:
        self._notes.add(step.cases[-1:], notes.STUCK)
        case = replace(step.case, keep=1) if step.case.keep == 0 else step.case
        region.inside[replace(step, case=case, stack=(region.node,))] = region.node

    def _send_home(self, step: Step, region: Region, home: Home) -> None:
        is_consumed = self._homes.closes(step, home) and step.case.keep != 0
        (region.closing if is_consumed else region.leaving).append(step)

    def _hand_over(self, step: Step, group: Region, members: list[Region], home: Home) -> None:
        if self._homes.goes_home(step, home):
            self._send_home(step, group, home)
            return
        target = step.stack[0]
        base = self._homes.base(target, home) if step.has_text else target
        if all(member.node is not base for member in members):
            members.append(Region(base))
        opens = group.inside[step] = [next(each for each in members if each.node is base)]
        opens += self.opened(target, base) if base is not target else []

    def _thinned(self, region: Region, home: Home) -> Region:
        """A node that differs little from its home keeps only the steps that differ."""
        steps = [*region.inside, *region.closing]
        shared = [step for step in steps if self._homes.is_shared(step, home)]
        if 2 * len(shared) <= len(steps) and not region.leaving:
            return region
        inside = {step: each for step, each in region.inside.items() if step not in shared}
        closing = [step for step in region.closing if step not in shared]
        return replace(region, inside=inside, closing=closing, leaving=region.leaving + shared)

    def _check_ends_after(self, region: Region, home: Node, returning: list[Case]) -> None:
        """It stands for the end of a pushed state, so nothing else in the region may end so."""
        entering = (step for step in self._steps.of(home) if step.stack[-1:] == (region.node,))
        others = [step for step in (*entering, *region.inside) if len(step.stack) == 1]
        is_sure = not any(step.case.language.lasts & region.ends_after for step in others)
        if region.ends_after and not (is_sure and region.ends_after > 0 and region.leaving):
            self._notes.add(returning, notes.FORGETS)
        if region.ends_after < 0 or not region.leaving:
            region.ends_after = 0

    def _last_symbols(self, pushed: Node) -> int:
        """Of the tokens that pop it; all, as -1, if one may not end in the middle of a line."""
        found = 0
        for node in self._homes.reached(pushed):
            for step in self._steps.of(node):
                is_plain = step.case.is_whole and not self._steps.ends_line(step)
                found |= 0 if step.stack else step.case.language.lasts if is_plain else -1
        return found

    def _never_pops(self, step: Step) -> bool:
        """If so, it can open a region that never closes, at the price of a deeper stack."""
        return bool(step.stack) and all(
            () not in n.stacks for n in self._homes.reached(step.stack[0])
        )

    def _clashes(self, step: Step, members: list[Region]) -> bool:
        others = (each for each in members if each.node is not step.chain[0].node)
        return any(self._steps.clash(step, way) for each in others for way in each.leaving)
