"""Openers such as `r##"` and `[==[`, whose closer must have as many marks."""

from dataclasses import replace
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.dialects.languages import Languages
from lexls.dialects.rust.assertions import assertions_in
from lexls.dialects.rust.endings import OPENING_BRACKETS, Ending, mirror
from lexls.spec import actions as act
from lexls.spec.model import Rule

MARKS = act.Text("marks")
AS_MANY_MARKS = act.Binary("==", MARKS, act.Current("delimiter"))
_ENOUGH_MARKS = act.Binary(">=", act.Length(MARKS), act.Length(act.Current("delimiter")))
_COUNTED = CharSet.of("#=%\"'`~$|@")


class Fence(NamedTuple):
    pattern: rx.Regex  # with its marks captured
    closer: rx.Regex
    ending: Ending  # for the shortest opener


def fence_of(pattern: rx.Regex, languages: Languages) -> Fence | None:
    parts = pattern.parts if isinstance(pattern, rx.Concat) else (pattern,)
    for index, part in enumerate(() if assertions_in(pattern) else parts):
        match part:
            case rx.Repeat(rx.Chars(mark), least, None) if len(mark) == 1 and mark & _COUNTED:
                sides = parts[:index], parts[index + 1 :]
                before, after = (languages.of(rx.concat(*side)).example for side in sides)
                first = mirror(after)
                last = mirror(before[-1:]) if before[-1:] in OPENING_BRACKETS else ""
                marks = rx.Capture(part, "marks")
                closer = rx.concat(*map(rx.literal, first), marks, *map(rx.literal, last))
                if shortest := first + chr(mark.bounds[0]) * least + last:
                    return Fence(rx.concat(*sides[0], marks, *sides[1]), closer, Ending(shortest))
    return None


def carrying_marks(rule: Rule, fence: Fence) -> Rule:
    """For the token that enters an enum."""
    actions = (replace(a, delimiter=MARKS) if isinstance(a, act.Push) else a for a in rule.actions)
    return replace(rule, pattern=fence.pattern, actions=tuple(actions))


def comparing_marks(rule: Rule, fence: Fence) -> Rule:
    """For one that leaves it, or starts code in it, only if some test holds."""
    guard = AS_MANY_MARKS if act.Pop() in rule.actions else _ENOUGH_MARKS
    return replace(rule, pattern=fence.pattern, guard=guard)
