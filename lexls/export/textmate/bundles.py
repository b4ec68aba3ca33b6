"""Which of a region's steps are better written as one rule, with an option for each.

TextMate searches the rest of the line for each regex in turn. One such as `[a-z]+(?=\\()` fails at
each letter of a long word, after reading to its end, which takes quadratic time. Beside the option
that takes the word in its place, it fails only once. And steps that open the same region with a
long `end` need to say that only once.
"""

from lexls.export.textmate.homes import are_kin
from lexls.export.textmate.ordering import Written
from lexls.export.textmate.regions import Region
from lexls.export.textmate.situations import Node
from lexls.export.textmate.steps import Step, Steps

Bundle = list[Written]


def bundled(written: list[Written], region: Region, steps: Steps) -> list[Bundle]:
    """A step may pass another only if neither relies on the other's having been tried."""
    rivals = steps.contest(region.node).rivals

    def relies(step: Step, on: Bundle) -> bool:
        mask = rivals[step.chain[0].number]
        return any(mask >> each.step.chain[0].number & 1 for each in on)

    bundles: list[Bundle] = []
    for each in written:
        own = [each]
        for place in reversed(range(len(bundles))):
            earlier, between = bundles[place], [o for b in bundles[place + 1 :] for o in b]
            if not _belong_together(earlier, own, region):
                continue
            if not any(relies(other.step, between) for other in own):
                earlier += own
                own = []
                break
            if not any(relies(other.step, earlier) for other in between):
                own = bundles.pop(place) + own
        bundles += [own] * bool(own)
    return bundles


def _belong_together(earlier: Bundle, later: Bundle, region: Region) -> bool:
    one, other = earlier[0].step, later[-1].step
    if (one.stack, region.inside[one]) != (other.stack, region.inside[other]):
        return False
    if any(
        len(step.chain) > 1 or step.case.carries or step.case.keep == 0 for step in (one, other)
    ):
        return False
    if are_kin(one.stack[0], region.node) and not _is_usual_target(one.stack[0], region.node):
        return True
    fallback = other.case.language
    starts = (each.step.case.language.restarts for each in earlier)
    return fallback.word_count is None and any(mask & fallback.firsts for mask in starts)


def _is_usual_target(target: Node, node: Node) -> bool:
    return 4 * node.stacks.count((target,)) > len(node.stacks)
