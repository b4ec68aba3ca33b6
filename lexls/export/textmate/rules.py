"""Writes each region as TextMate rules."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from lexls.export.textmate import notes
from lexls.export.textmate.bundles import Bundle, bundled
from lexls.export.textmate.classes import ANY_CHARACTER, NEVER
from lexls.export.textmate.homes import Home, Outside
from lexls.export.textmate.model import EMBEDDED
from lexls.export.textmate.ordering import Orders
from lexls.export.textmate.regions import Region, Regions
from lexls.export.textmate.repository import Repository
from lexls.export.textmate.scopes import Scopes
from lexls.export.textmate.situations import Node
from lexls.export.textmate.spelling import ECHO, Speller, Spelt
from lexls.export.textmate.steps import Steps
from lexls.export.textmate.trees import either

Json = dict[str, Any]


class Rules:
    def __init__(self, steps: Steps, speller: Speller, scopes: Scopes, found: notes.Notes) -> None:
        self._speller, self._scopes, self._notes = speller, scopes, found
        self._regions, self._orders = Regions(steps, found), Orders(steps, speller)
        self._steps, self.repository = steps, Repository()

    def whole(self, node: Node) -> Json:
        """Includes the rules for a text that starts in `node`."""
        return self._include(self._regions.of(node, Outside.NOTHING))

    def _include(self, region: Region) -> Json:
        name = region.node.name + "-onwards" * bool(region.first)
        return self.repository.include(region, name, lambda: list(self._patterns(region)))

    def _patterns(self, region: Region) -> Iterator[Json]:
        for bundle in self._bundles(region):
            step, opens = bundle[0].step, region.inside[bundle[0].step]
            if isinstance(opens, list):
                rule = self._opening(bundle, opens, step.stack[1:], "")
            elif step.stack[0] is not region.node:
                rule = self._entering(bundle, step.stack, opens, "")
            elif step.stack[1:]:
                rule = self._entering(bundle, step.stack[1:], Outside.PUSHER, "")
            else:
                rule = self._scopes.token([(each.step.case, each.spelt) for each in bundle])
            yield self._scopes.described([each.step.case for each in bundle], rule)
        if region.node.embeds and not region.first:
            yield from self._embedding(region.node, region.node.embeds)

    def _bundles(self, region: Region) -> list[Bundle]:
        kept = []
        for each in self._orders.of(region).inside:
            if each.step.case.echo and not region.first:
                self._notes.add([each.step.case], notes.DELIMITER)
            elif each.step.case.role != EMBEDDED:
                kept.append(each)
        return [[each] for each in kept] if region.first else bundled(kept, region, self._steps)

    def _embedding(self, node: Node, inner: Node) -> Iterator[Json]:
        """A `while` closes all that is open inside it, but only at the start of a line."""
        own = [case for case in node.cases if case.role != EMBEDDED]
        self._notes.add((case for case in own if case.echo), notes.REGION_ECHO)
        closer = either(self._speller.test(replace(case, echo=None), ()) for case in own)
        name, patterns = self._scopes.embedded(inner.grammar), [self.whole(inner)]
        if unanchored := [case for case in own if case.anchor != "^"]:
            self._notes.add(unanchored[-1:], notes.REGION)
            stays = sum(stack[:1] == (node,) for stack in node.stacks) > 1
            text = ("" if stays else r"(?:^|\G)") + f"(?:(?!{closer}).)++(?={closer})"
            yield {"match": text, "captures": {"0": {"name": name, "patterns": patterns}}}
            closer = f".*?{closer}"
        begin, goes_on = f"(?={ANY_CHARACTER})", _without_references(f"^(?!{closer})")
        yield {"begin": begin, "while": goes_on, "name": name, "patterns": patterns}

    def _entering(self, opener: Bundle, stack: Sequence[Node], home: Home, anchor: str) -> Json:
        has_text = opener[0].step.case.keep != 0 or len(stack) > 1
        node = stack[0]
        regions = (
            self._regions.opened(node, home) if has_text else self._regions.opened(node, home, 0)
        )
        return self._opening(opener, regions, stack[1:], anchor)

    def _opening(
        self, opener: Bundle, regions: list[Region], above: Sequence[Node], anchor: str
    ) -> Json:
        """The innermost region consumes the opener. Each one around it only looks at it first."""
        region, *inner = regions
        order, first = self._orders.of(region), opener[0]
        options, captures = self._scopes.alternatives([(o.step.case, o.spelt) for o in opener])
        carries, groups = first.step.case.carries, first.spelt.groups
        is_carried = carries and carries.capture in groups and not region.first
        carried = groups.index(carries.capture) + 1 if carries and is_carried else 0
        if inner:
            within = self._opening(opener, inner, above, r"\G")
        elif above:
            within = self._entering(opener, above, Outside.PUSHER, r"\G")
        else:
            rule = {"begin": anchor + either(options)} | (
                {"beginCaptures": captures} if captures else {}
            )
            return rule | self._end(region, carried, "") | {"patterns": [self._include(region)]}
        test = either(each.test for each in opener)
        has_echo = carried and any(each.step.case.echo for each in order.ending)
        # Under a `while`, \G also matches at the start of each line.
        guard = "" if order.ends_last else r"(?!\G)" if region.first else rf"(?!\G{test})"
        rule = {"begin": f"{anchor}(?={first.spelt.regex if has_echo else test})"}
        return (
            rule | self._end(region, carried, guard) | {"patterns": [within, self._include(region)]}
        )

    def _end(self, region: Region, carried: int, guard: str) -> Json:
        """`carried` is the opener's group that holds the delimiter, or 0."""
        order, closers = self._orders.of(region), []
        for each in order.ending:
            if each.step.case.echo and not carried and not region.first:
                self._notes.add([each.step.case], notes.UNTESTED)
                each = self._orders.unconditional(each.step)
            if each.step in region.closing:
                closers.append((each.step.case, each.spelt))
            else:
                closers.append((replace(each.step.case, keep=0), Spelt(f"(?={each.test})")))
        options, captures = self._scopes.alternatives(closers)
        options += [f"(?={ANY_CHARACTER})"] * order.ends_otherwise
        end = guard + either(options) if guard else "|".join(options) or NEVER
        rule: Json = {"end": _without_references(end).replace(ECHO, rf"(?:\{carried})")}
        rule |= {"endCaptures": captures} if captures else {}
        return rule | ({"applyEndPatternLast": 1} if order.ends_last else {})


def _without_references(regex: str) -> str:
    """In an `end` or a `while`, TextMate takes even an escaped backslash before a digit for one."""
    return re.sub(r"\\\\(?=[0-9])|(\\.)", lambda found: found[1] or r"\x{5C}", regex)
