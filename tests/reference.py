"""A slow, plainly right scanner. It tries every rule at every length, and builds no automaton."""

import operator
import re
from dataclasses import dataclass, field, replace
from functools import cache

from lexls.automata import regex as rx
from lexls.automata.charset import END_OF_TEXT
from lexls.spec import actions as act
from lexls.spec.expansion import Expander

OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "and": lambda a, b: a and b,
    "or": lambda a, b: a or b,
}


def matcher(codes):
    """A function from (pattern, start) to every position where a match of it can end."""
    known = {}

    def ends(node, start):
        if (id(node), start) not in known:
            known[id(node), start] = node, compute(node, start)
        return known[id(node), start][1]

    def onward(node, starts):
        return {end for start in starts for end in ends(node, start)}

    def compute(node, start):
        match node:
            case rx.Chars(members):
                return {start + 1} if start < len(codes) and codes[start] in members else set()
            case rx.Concat(parts):
                reached = {start}
                for part in parts:
                    reached = onward(part, reached)
                return reached
            case rx.Choice(options):
                return set().union(*(ends(option, start) for option in options))
            case rx.Intersection(parts):
                wanted = [ends(p, start) for p in parts if not isinstance(p, rx.Complement)]
                unwanted = [ends(p.body, start) for p in parts if isinstance(p, rx.Complement)]
                return set.intersection(*wanted or [ends(parts[0], start)]).difference(*unwanted)
            case rx.Complement(body):
                spans = range(start, len(codes) + 1)
                return {end for end in spans if END_OF_TEXT not in codes[start:end]} - ends(
                    body, start
                )
            case rx.Capture(body):
                return ends(body, start)
            case rx.Repeat(body, least, most):
                reached = {start}
                for _ in range(least):
                    reached = onward(body, reached)
                frontier = reached
                for _ in range(len(codes) if most is None else most - least):
                    frontier = onward(body, frontier) - reached
                    if not frontier:
                        break
                    reached = reached | frontier
                return reached

    return ends


@dataclass(frozen=True)
class Frame:
    mode: str
    delimiter: str = ""
    opener: int | None = field(default=None, compare=False)


class Reference:
    """Gives tokens as (start, end, role, name, state, rule), and each diagnostic's start."""

    def __init__(self, spec, text):
        self.spec = spec
        self.expand = cache(lambda p: Expander().expand(p, spec, spec.rules[0].location))
        self.tokens, self.diagnostics = [], []
        mark = int(text.startswith("\ufeff"))
        if mark:
            self.tokens.append((0, 1, "whitespace", None, "INITIAL", None))
        found = list(re.compile(r"\r\n|.", re.DOTALL).finditer(text, mark))
        self.offsets = [each.start() for each in found] + [len(text)]
        self.text = "".join(each[0][0] for each in found).replace("\r", "\n")
        self.ends = matcher([*map(ord, self.text), END_OF_TEXT])
        self.stack = [Frame("INITIAL")]
        self.variables = {name: self.value(v.initial, "") for name, v in spec.variables.items()}
        self.scan()
        self.diagnostics.sort()

    def scan(self):
        position, idle = 0, []
        while position < len(self.text):
            found = self.best(position)
            if found is None:
                later = range(position + 1, len(self.text))
                end = next((at for at in later if self.best(at)), len(self.text))
                self.fail(position, end, None)
            else:
                end = self.perform(position, *found, idle)
            idle = idle if end == position else []
            position = end
        while found := self.best(position):
            before = (list(self.stack), dict(self.variables))
            if self.perform(position, *found, idle) is None or before == (
                self.stack,
                self.variables,
            ):
                return
        if len(self.stack) > 1:
            self.diagnostics.append(self.stack[-1].opener)

    def best(self, start):
        candidates = []
        for rule in self.spec.rules:
            if not self.spec.applies(rule, self.stack[-1].mode):
                continue
            if rule.at_line_start and start and self.text[start - 1] != "\n":
                continue
            splits = {}
            for head in sorted(self.ends(self.expand(rule.pattern), start) - {start}):
                for end in self.ends(self.expand(rule.context), head) if rule.context else [head]:
                    splits[end] = min(head, len(self.text))
            for end, head in splits.items():
                if not rule.guard or self.value(rule.guard, self.text[start:head]):
                    candidates.append((end, rule, head))
        return max(candidates, key=lambda candidate: candidate[0])[1:] if candidates else None

    def fail(self, start, end, line):
        if start < end:
            span = self.offsets[start], self.offsets[end]
            self.tokens.append((*span, "error", None, self.stack[-1].mode, line))
        self.diagnostics.append(self.offsets[start])

    def perform(self, start, rule, end, idle):
        stack, variables = list(self.stack), dict(self.variables)
        self.role = self.name = None
        self.kept, self.reports, self.start = end - start, [], self.offsets[start]
        self.run(rule.actions, self.text[start:end], stack[-1].opener)
        end = start + self.kept
        if end == start:
            if idle and len(stack) < min(len(earlier) for earlier, _ in idle):
                idle.clear()
            if (stack, variables) in idle or len(idle) >= 100:
                self.stack, self.variables = stack, variables
                self.fail(start, min(start + 1, len(self.text)), rule.location.line)
                return start + 1 if start < len(self.text) else None
            idle.append((stack, variables))
        for depth, frame in enumerate(self.stack):
            entered = depth >= len(stack) or frame != stack[depth]
            self.stack[depth] = replace(frame, opener=self.start) if entered else stack[depth]
        self.diagnostics += self.reports
        if start < end or self.name:
            role = self.role or ("error" if self.reports else "text")
            span = self.offsets[start], self.offsets[end]
            self.tokens.append((*span, role, self.name, stack[-1].mode, rule.location.line))
        return end

    def run(self, actions, lexeme, opener):
        for action in actions:
            top = self.stack[-1]
            match action:
                case act.Emit(role, name):
                    self.role, self.name = role or self.role, name or self.name
                case act.Begin(state):
                    self.stack[-1] = replace(top, mode=self.value(state, lexeme))
                case act.Push(state, carried):
                    delimiter = lexeme if carried else top.delimiter
                    self.stack.append(Frame(self.value(state, lexeme), delimiter))
                case act.Pop() if len(self.stack) > 1:
                    self.stack.pop()
                case act.Report(at_opener=True) if opener is not None:
                    self.reports.append(opener)
                case act.Pop() | act.Report():
                    self.reports.append(self.start)
                case act.Assign(name, value):
                    self.variables[name] = self.value(value, lexeme)
                case act.Keep(count):
                    self.kept = max(0, min(len(lexeme), self.value(count, lexeme)))
                case act.Back(count):
                    self.kept = max(0, self.kept - self.value(count, lexeme))
                case act.If(condition, then, otherwise):
                    self.run(then if self.value(condition, lexeme) else otherwise, lexeme, opener)

    def value(self, expression, lexeme):
        match expression:
            case act.Constant(value) | act.StateName(value):
                return value
            case act.Variable(name):
                return self.variables[name]
            case act.Current("nesting"):
                return len(self.stack) - 1
            case act.Current(what):
                return self.stack[-1].mode if what == "state" else self.stack[-1].delimiter
            case act.Text():
                return lexeme
            case act.Length(operand):
                return len(self.value(operand, lexeme))
            case act.Matches(_, pattern):
                return len(lexeme) in matcher(list(map(ord, lexeme)))(self.expand(pattern), 0)
            case act.Not(operand):
                return not self.value(operand, lexeme)
            case act.Binary(symbol, left, right):
                return OPERATORS[symbol](self.value(left, lexeme), self.value(right, lexeme))
