"""A slow, plainly right scanner for the whole spec language.

It tries every rule at every length, builds no automaton, and shares no code with the runtimes.
"""

import re
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby, takewhile

from lexls.automata.charset import END_OF_TEXT
from lexls.spec import actions as act
from lexls.spec.expansion import Expander
from tests.judge.actions import Config, Run
from tests.judge.patterns import captures, matcher

UNMATCHED = "unexpected character"  # the rest of that message is left to the host


@dataclass
class Made:
    """The text of one step's tokens. A step that has none is shown by the text after it."""

    start: int
    end: int


class Judge:
    """`tokens` and `diagnostics` are tuples with the fields of the API's records."""

    def __init__(self, spec, text):
        self.given, self.tokens, self.reports = text, [], []
        mark = int(text.startswith("\ufeff"))
        found = list(re.compile(r"\r\n|.", re.DOTALL).finditer(text, mark))
        self.offsets = [each.start() for each in found] + [len(text)]
        self.text = "".join(each[0][0] for each in found).replace("\r", "\n")
        self.done = 0  # where the last token ends; `more` leaves text waiting after it
        if mark:
            self.tokens.append((0, 1, text[0], "whitespace", None, "INITIAL", None))
        self.spec, self.idle_at, self.idle = spec, None, []
        Grammar(self, spec, len(self.text)).scan(0)
        self.diagnostics = sorted(map(self.diagnostic, self.reports), key=lambda each: each[:2])

    def add(self, end, role, name, state, line):
        start, self.done = self.done, end
        left, right = self.offsets[start], self.offsets[end]
        lexeme = self.given[left:right]
        name = name and filled(name, lexeme)
        if lexeme or name is not None:
            self.tokens.append((left, right, lexeme, role, name, state, line))
        return Made(start, end)

    def diagnostic(self, report):
        severity, message, own, opener = report
        span, marked = self.span(own), self.span(opener or own)
        fields = {"{text}": self.quoted(*span), "{opener}": self.quoted(*marked)}
        message = re.sub(r"\{text\}|\{opener\}", lambda found: fields[found[0]], message)
        return *marked, severity, message, span[0] if opener else None

    def span(self, made):
        start, end = self.offsets[made.start], self.offsets[made.end]
        later = (token[1] for token in self.tokens if token[1] > start)
        return start, end if start < end else next(later, end)

    def quoted(self, start, end):
        text = re.sub(r"\r\n?", "\n", self.given[start:end])
        shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:40])
        return shown + "..." * (len(text) > 40)


class Grammar:
    """One grammar on one stretch of the text: all of it, or an embedded region."""

    def __init__(self, judge, spec, limit, entrance=None, outer=(), is_quiet=False):
        """`outer` has what each grammar around this one remembers."""
        self.judge, self.spec, self.limit = judge, spec, limit
        self.outer, self.is_quiet = outer, is_quiet
        self.prefix = "" if spec is judge.spec else f"{spec.name}."
        values = (value for rule in spec.rules for value in rule.expressions())
        self.after_tests = {value for value in values if isinstance(value, act.After)}
        self.expand = cache(lambda p: Expander().expand(p, spec, spec.rules[0].location))
        self.ends = matcher([*map(ord, judge.text[:limit]), END_OF_TEXT])
        first = Run(None, {None: ""}, None)
        variables = {name: first.value(each.initial) for name, each in spec.variables.items()}
        self.config = Config((("INITIAL", ""),), variables)
        self.openers, self.pushers = [entrance], [entrance]  # for each state on the stack

    @property
    def state(self):
        return self.config.stack[-1][0]

    def add(self, end, role, name=None, line=None):
        role = "text" if self.is_quiet and role == "error" else role
        return self.judge.add(end, role, name, self.prefix + self.state, line)

    def report(self, message, own, opener=None, severity="error"):
        if not self.is_quiet:
            self.judge.reports.append((severity, message, own, opener))

    def scan(self, position):
        while position < self.limit:
            if found := self.best(position):
                position, _ = self.perform(position, *found)
                continue
            later = range(position + 1, self.limit)
            end = next((at for at in later if self.best(at)), self.limit)
            if self.spec.states[self.state].embeds and len(self.outer) < 32:
                self.region(position, end)
            else:
                self.report(UNMATCHED, self.add(end, "error"))
            position = end
        self.finish()

    def region(self, start, end):
        embedding, entrance = self.spec.states[self.state].embeds, self.add(start, "text")
        only = None if embedding.otherwise else embedding.grammars[0] or self.spec
        if inner := dict(self.config.chosen).get(self.state, only):
            outer, is_quiet = (*self.outer, self.config), self.is_quiet or embedding.is_quiet
            Grammar(self.judge, inner, end, entrance, outer, is_quiet).scan(start)
            return
        line = self.spec.states[self.state].location.line
        for found in re.compile(r".*\n|.+").finditer(self.judge.text, start, end):
            self.judge.add(found.end(), embedding.otherwise, None, "text.INITIAL", line)

    def finish(self):
        while found := self.best(self.limit):
            before = self.config
            if not self.perform(self.limit, *found)[1] or self.config == before:
                break
        if not found and len(self.config.stack) > 1:
            message = (
                f"'{{opener}}' is never closed: the text ends in state {self.prefix}{self.state}"
            )
            self.report(message, self.add(self.limit, "text"), self.pushers[-1])
        self.add(self.limit, "text")
        for _ in self.config.indents[1:]:
            self.add(self.limit, "whitespace", self.spec.indent_names[1])

    def best(self, start):
        """The rule, its run so far and its captures, for the longest match whose guard holds."""
        candidates = []
        for rule in self.spec.rules:
            in_line = start > 0 and self.judge.text[start - 1] != "\n"
            if not self.spec.applies(rule, self.state) or (rule.at_line_start and in_line):
                continue
            heads = {}
            for head in sorted(self.ends(self.expand(rule.pattern), start) - {start}):
                for end in self.ends(self.expand(rule.context), head) if rule.context else [head]:
                    heads[end] = head
            tried = (end for end in heads if end - start <= 255 or end == max(heads))
            candidates += [(end, rule, heads[end]) for end in tried]
        for _, rule, head in sorted(candidates, key=lambda candidate: -candidate[0]):
            found = captures(self.ends, self.expand(rule.pattern), start, head)
            spans = {name: (a, b) for name, a, b in (found if rule.captures_used() else ())}
            text = self.judge.text[: self.limit]
            texts = {name: text[a:b] for name, (a, b) in {None: (start, head), **spans}.items()}
            run = Run(self.config, texts, self.expand, self.spec)
            if not rule.guard or run.value(rule.guard):
                return rule, run, spans
        return None

    def perform(self, start, rule, run, spans):
        """Gives the next position, and whether the rule was let through."""
        end, line = start + run.perform(rule.actions).kept, rule.location.line
        if end == start and self.goes_in_circles(start):
            end = min(start + 1, self.limit)
            message = f"the rule on line {line} consumes nothing here, and scanning goes in circles"
            self.report(message, self.add(end, "error", None, line))
            return end, False

        role = run.roles.get(None) or ("error" if run.reports else "text")
        made = Made(self.judge.done, self.judge.done if run.more else end)
        if not run.more:
            names = dict(run.names)
            for capture, piece_end in pieces(run, spans, start, end):
                own_role, name = run.roles.get(capture) or role, names.pop(capture, None)
                self.add(piece_end, own_role, name, line)
                if end > start:
                    self.answer(run, own_role, name and filled(name, run.texts[capture]))
        anchors = {"token": None, "opener": self.openers[-1], "pusher": self.pushers[-1]}
        for severity, message, anchor in (vars(each).values() for each in run.reports):
            self.report(message, made, anchors[anchor], severity)
        if run.indent:
            self.indent(run, self.judge.text[start:end], line)
        self.enter(run.config, made)
        return end, True

    def answer(self, run, role, name):
        parents = {role.rsplit(".", cut)[0] for cut in range(role.count(".") + 1)}
        answers = {test for test in self.after_tests if {name, *parents} & {*test.targets}}
        is_passed_over = parents & {"whitespace", "comment"}
        run.change(answers=frozenset(answers | (run.config.answers if is_passed_over else set())))

    def enter(self, config, made):
        old, new = self.config.stack, config.stack
        kept = len(list(takewhile(lambda pair: pair[0] == pair[1], zip(old, new, strict=False))))
        stayed = min(kept + 1, len(old), len(new))  # a `begin` changes a state, but pushes none
        self.openers = self.openers[:kept] + [made] * (len(new) - kept)
        self.pushers = self.pushers[:stayed] + [made] * (len(new) - stayed)
        self.config = config

    def indent(self, run, token, line):
        width, levels, done = 0, list(run.config.indents), self.judge.done
        for blank in re.match(r"[ \t\f]*", token.split("\n")[-1])[0]:
            width = {" ": width + 1, "\t": width // 8 * 8 + 8, "\f": 0}[blank]
        if width > levels[-1]:
            levels.append(width)
            self.add(done, "whitespace", self.spec.indent_names[0], line)
        while len(levels) > 1 and width <= levels[-2]:
            levels.pop()
            self.add(done, "whitespace", self.spec.indent_names[1], line)
        if width != levels[-1]:
            levels[-1] = width
            self.report("this indentation matches no enclosing block", Made(done, done))
        run.config = replace(run.config, indents=tuple(levels))

    def goes_in_circles(self, position):
        def depth(configs):
            return sum(len(config.stack) for config in configs)

        judge, now = self.judge, (*self.outer, self.config)
        if position != judge.idle_at or depth(now) < min(map(depth, judge.idle)):
            judge.idle_at, judge.idle = position, []
        if now in judge.idle or len(judge.idle) >= 100:
            return True
        judge.idle.append(now)
        return False


def filled(name, lexeme):
    fields = {"{text}": lexeme, "{TEXT}": lexeme.upper()}
    return re.sub(r"\{text\}|\{TEXT\}", lambda found: fields[found[0]], name)


def pieces(run, spans, start, end):
    """Each run of characters with one innermost styled capture, and where it ends."""
    styled = [name for name in spans if name in run.roles]

    def owner(position):
        around = (name for name in styled[::-1] if spans[name][0] <= position < spans[name][1])
        return next(around, None)

    runs = [(capture, max(run) + 1) for capture, run in groupby(range(start, end), owner)]
    return runs or [(None, end)]


def outline(diagnostics):
    """Diagnostics as the judge gives them."""
    return [
        (*each[:3], UNMATCHED if each[3].startswith(UNMATCHED) else each[3], *each[4:])
        for each in diagnostics
    ]
