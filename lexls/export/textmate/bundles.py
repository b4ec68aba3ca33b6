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

    def relies(bundle: Bundle, on: Bundle) -> bool:
        numbers = [each.step.chain[0].number for each in on]
        return any(rivals[each.step.chain[0].number] >> n & 1 for each in bundle for n in numbers)

    def join(place: int, own: Bundle) -> list[Bundle] | None:
        """It moves up to the one at `place`; or that moves down, with all that rely on it."""
        earlier, between = bundles[place], bundles[place + 1 :]
        if not any(relies(own, other) for other in between):
            return [*bundles[:place], earlier + own, *between]
        staying = []
        for other in between:
            if not relies(other, earlier):
                staying.append(other)
            elif _can_join(earlier[0].step, other[0].step, region):
                earlier = earlier + other
            else:
                return None
        return [*bundles[:place], *staying, earlier + own]

    bundles: list[Bundle] = []
    for each in written:
        bundles.append([each])
        for place in reversed(range(len(bundles) - 1)):
            is_last = place < len(bundles) - 1 and bundles[-1][-1] is each
            if is_last and _belong_together(bundles[place], each.step, region):
                own = bundles.pop()
                bundles = join(place, own) or [*bundles, own]
    return bundles


def _can_join(one: Step, other: Step, region: Region) -> bool:
    is_plain = all(
        len(s.chain) == 1 and not s.case.carries and s.case.keep != 0 for s in (one, other)
    )
    return is_plain and (one.stack, region.inside[one]) == (other.stack, region.inside[other])


def _belong_together(earlier: Bundle, step: Step, region: Region) -> bool:
    if not _can_join(earlier[0].step, step, region):
        return False
    if are_kin(step.stack[0], region.node) and not _is_usual_target(step.stack[0], region.node):
        return True
    fallback = step.case.language
    starts = (each.step.case.language.restarts for each in earlier)
    return fallback.word_count is None and any(mask & fallback.firsts for mask in starts)


def _is_usual_target(target: Node, node: Node) -> bool:
    return 4 * node.stacks.count((target,)) > len(node.stacks)
