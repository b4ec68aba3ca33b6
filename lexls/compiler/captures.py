"""Plans how the scanner will find a rule's captures in a match; see `lexls.scanner.submatch`."""

from collections.abc import Callable
from itertools import groupby

from lexls.automata import regex as rx
from lexls.compiler.flatten import FlatRule
from lexls.errors import spec_error
from lexls.scanner.tables import Code


def capture_plan(rule: FlatRule, automaton: Callable[[rx.Regex], int]) -> Code:
    wanted = rule.rule.captures_used()
    planned: set[str] = set()

    def has_capture(node: rx.Regex) -> bool:
        return any(isinstance(n, rx.Capture) and n.name in wanted for n in node.walk())

    def plan(node: rx.Regex) -> Code:
        if not has_capture(node):
            return None
        match node:
            case rx.Capture(body, name):
                planned.add(name)
                return ["capture", name, plan(body)]
            case rx.Concat(parts):
                return sequence(parts)
            case rx.Choice(options):
                return ["choice", [[automaton(option), plan(option)] for option in options]]
            case rx.Repeat(body, _, 1):
                return ["choice", [[automaton(body), plan(body)]]]
            case rx.Intersection(parts):
                return plan(next(filter(has_capture, parts)))
        return None

    def sequence(parts: tuple[rx.Regex, ...]) -> Code:
        groups: list[rx.Regex] = []
        for captures, run in groupby(parts, has_capture):
            members = list(run)
            groups += members if captures else [rx.concat(*members)]
        splits = [
            [automaton(left), automaton(rx.reverse(rx.concat(*groups[index + 1 :]))), plan(left)]
            for index, left in enumerate(groups[:-1])
        ]
        return ["concat", splits, plan(groups[-1])]

    result = plan(rule.head) if wanted else None
    for name in sorted(wanted - planned):
        hint = f"write (?<{name}> ...) before any `/`, and outside `*`, `+`, counts and `!`"
        raise spec_error(rule.rule.location, f"this rule cannot find the capture {name}", hint)
    return result
