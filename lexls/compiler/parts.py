"""The instructions that take a rule's match apart: its trailing context, then its captures."""

from collections import Counter
from collections.abc import Iterator
from itertools import count

from lexls.automata import regex as rx
from lexls.compiler.flatten import FlatRule
from lexls.compiler.layout import Layout
from lexls.errors import spec_error
from lexls.machine.instructions import TOKEN_TEXT, Instruction, Op

Code = list[Instruction]


def capture_parts(rule: FlatRule) -> dict[str | None, int]:
    """The part for each capture that is used. An inner one comes after the one around it."""
    wanted = rule.rule.captures_used()
    nodes = rule.head.walk() if wanted else ()
    names = (node.name for node in nodes if isinstance(node, rx.Capture) and node.name in wanted)
    return {name: part for part, name in enumerate([None, *dict.fromkeys(names)], TOKEN_TEXT)}


class Division:
    def __init__(self, rule: FlatRule, layout: Layout) -> None:
        self._layout = layout
        self.parts = capture_parts(rule)
        self._spare = count(len(self.parts))
        self._found: set[str] = set()
        self._uses = Counter(n.name for n in self._captures_in(rule.head))

        self.is_ambiguous = False  # whether the context could start in several places
        self.context: Code = []
        if rule.context and (length := rx.fixed_length(rule.context)) is not None:
            self.context = [Instruction(Op.TRIM, length)]
        elif rule.context:
            self.is_ambiguous = layout.is_ambiguous(rule.token, rule.context)
            self.context = [self._split(TOKEN_TEXT, next(self._spare), rule.token, rule.context)]

        self.captures = self._divide(rule.head, TOKEN_TEXT)
        self.part_count = next(self._spare)
        for name in sorted(rule.rule.captures_used() - self._found):
            hint = f"write (?<{name}> ...) before any `/`, and outside `*`, `+`, counts and `!`"
            raise spec_error(rule.rule.location, f"this rule cannot find the capture {name}", hint)

    def _captures_in(self, node: rx.Regex) -> Iterator[rx.Capture]:
        nodes = node.walk() if len(self.parts) > 1 else ()
        return (n for n in nodes if isinstance(n, rx.Capture) and n.name in self.parts)

    def _has_capture(self, node: rx.Regex) -> bool:
        return any(self._captures_in(node))

    def _divide(self, node: rx.Regex, part: int) -> Code:
        """Finds the captures in `node`, which has matched `part`, and leaves that as it is."""
        if not self._has_capture(node):
            return []
        match node:
            case rx.Capture(body, name) if name in self.parts:
                self._found.add(name)
                copy = [Instruction(Op.COPY, self.parts[name], part)] * (part != self.parts[name])
                return copy + self._divide(body, part)
            case rx.Capture(body):
                return self._divide(body, part)
            case rx.Concat(items):
                return self._sequence(self._grouped(items), part)
            case rx.Choice(options):
                return self._first_of(options, part)
            case rx.Repeat(body, _, 1):
                return self._first_of((body,), part)
            case rx.Intersection(operands):
                return self._divide(next(filter(self._has_capture, operands)), part)
        return []

    def _grouped(self, items: tuple[rx.Regex, ...]) -> list[rx.Regex]:
        """Each item takes all it can, so neighbours join only if at most one varies in length."""
        last = max(index for index, item in enumerate(items) if self._has_capture(item))
        groups: list[list[rx.Regex]] = []
        is_open = has_varied = False
        for item in items[: last + 1]:
            varies, captures = rx.fixed_length(item) is None, self._has_capture(item)
            if captures or not is_open or (varies and has_varied):
                groups.append([])
                has_varied = False
            groups[-1].append(item)
            is_open, has_varied = not captures, has_varied or varies
        return [rx.concat(*group) for group in (*groups, items[last + 1 :]) if group]

    def _sequence(self, items: list[rx.Regex], whole: int) -> Code:
        parts = list(map(self._part_for, items))
        code = [Instruction(Op.COPY, parts[0], whole)]
        for index, item in enumerate(items):
            if rest := items[index + 1 :]:
                code.append(self._split(parts[index], parts[index + 1], item, rx.concat(*rest)))
            code += self._divide(item, parts[index])
        return code

    def _first_of(self, options: tuple[rx.Regex, ...], part: int) -> Code:
        code: Code = []
        for option, inner in reversed([(o, self._divide(o, part)) for o in options]):
            if taken := inner + [Instruction(Op.SKIP, len(code))] * bool(code):
                test = Instruction(Op.MATCHES, part, self._layout.automaton(option))
                code = [test, Instruction(Op.SKIP_UNLESS, len(taken)), *taken, *code]
        return code

    def _part_for(self, item: rx.Regex) -> int:
        """A capture is cut straight into its own part, unless another has its name."""
        if isinstance(item, rx.Capture) and self._uses[item.name] == 1:
            return self.parts[item.name]
        return next(self._spare)

    def _split(self, part: int, rest_part: int, front: rx.Regex, rest: rx.Regex) -> Instruction:
        layout = self._layout
        check = layout.automaton(rx.reverse(rest)) if layout.is_ambiguous(front, rest) else 0
        return Instruction(Op.SPLIT, part, rest_part, layout.automaton(front), check)
