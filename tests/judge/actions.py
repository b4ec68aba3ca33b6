"""What a rule's actions say, read straight from the spec."""

import operator
import re
from dataclasses import dataclass, replace

from lexls.spec import actions as act
from tests.judge.patterns import matcher

LARGEST = 2**31 - 1
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "and": lambda a, b: bool(a and b),
    "or": lambda a, b: bool(a or b),
}


@dataclass(frozen=True)
class Config:
    """All that one grammar remembers between tokens."""

    stack: tuple  # of (state, delimiter)
    variables: dict
    indents: tuple = (0,)
    queue: tuple = ()  # of (state, delimiter)
    answers: frozenset = frozenset()  # the `after` tests that hold
    chosen: tuple = ()  # for each state that has a choice of grammars: it, and the grammar


class Run:
    def __init__(self, config, texts, expand, spec=None):
        """`texts` has the match under None, and each capture under its name."""
        self.config, self.texts, self.expand = config, texts, expand
        self.spec = spec
        self.roles, self.names, self.reports = {}, {}, []
        self.kept = len(texts[None])
        self.more = self.indent = False

    def perform(self, actions):
        for action in actions:
            stack = self.config.stack
            match action:
                case act.Emit(role, name, capture):
                    self.roles[capture] = role or self.roles.get(capture)
                    self.names[capture] = name or self.names.get(capture)
                case act.Begin(state):
                    self.change(stack=(*stack[:-1], (self.value(state), stack[-1][1])))
                case act.Push(state, carried):
                    delimiter = self.value(carried) if carried else stack[-1][1]
                    self.change(stack=(*stack, (self.value(state), delimiter)))
                case act.Queue() if len(self.config.queue) == 64:
                    self.reports.append(act.Report("error", "more than 64 states are queued"))
                case act.Queue(state, carried):
                    delimiter = self.value(carried) if carried else stack[-1][1]
                    self.change(queue=(*self.config.queue, (self.value(state), delimiter)))
                case act.Dequeue():
                    self.change(stack=stack + self.config.queue[::-1], queue=())
                case act.Embed(name):
                    self.change(chosen=tuple(self.choices(self.value(name).lower())))
                case act.Pop() if len(stack) > 1:
                    self.change(stack=stack[:-1])
                case act.Pop():
                    self.reports.append(act.Report("error", "unmatched '{text}'"))
                case act.Report():
                    self.reports.append(action)
                case act.Assign(name, expression):
                    value = self.value(expression)
                    value = value if isinstance(value, str) else max(-LARGEST, min(value, LARGEST))
                    self.change(variables={**self.config.variables, name: value})
                case act.Keep(count):
                    self.kept = max(0, min(len(self.texts[None]), self.value(count)))
                case act.Back(count):
                    self.kept = max(0, self.kept - max(0, self.value(count)))
                case act.More():
                    self.more = True
                case act.Indent():
                    self.indent = True
                case act.If(condition, then, otherwise):
                    self.perform(then if self.value(condition) else otherwise)
        return self

    def choices(self, name):
        for state_name, state in self.spec.states.items():
            grammars = state.embeds.grammars if state.embeds and state.embeds.otherwise else ()
            for grammar in (each or self.spec for each in grammars):
                if name in (grammar.name, *grammar.aliases) or f"*.{name}" in grammar.files:
                    yield state_name, grammar
                    break

    def change(self, **fields):
        self.config = replace(self.config, **fields)

    def value(self, expression):
        match expression:
            case act.Constant(value) | act.StateName(value):
                return value
            case act.Variable(name):
                return self.config.variables[name]
            case act.Current("nesting"):
                return len(self.config.stack) - 1
            case act.Current(what):
                return self.config.stack[-1][what == "delimiter"]
            case act.Text(capture):
                return self.texts.get(capture, "")
            case act.Quoted(text):
                return text
            case act.Lower(operand):
                return "".join(c if len(c.lower()) > 1 else c.lower() for c in self.value(operand))
            case act.Integer(operand):
                return int(re.match("[0-9]{0,9}", self.value(operand))[0] or 0)
            case act.After():
                return expression in self.config.answers
            case act.Length(operand):
                return len(self.value(operand))
            case act.Matches(text, pattern):
                codes = list(map(ord, self.value(text)))
                return len(codes) in matcher(codes)(self.expand(pattern), 0)
            case act.Not(operand):
                return not self.value(operand)
            case act.Binary(symbol, left, right):
                return OPERATORS[symbol](self.value(left), self.value(right))
