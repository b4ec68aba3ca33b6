"""Works out which marks a language has, where its spec does not say.

The spec's patterns suggest candidates, and the lexer itself is then asked whether each one works.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice, product

from lexls.api import Lexer, Token
from lexls.automata import regex as rx
from lexls.automata.budget import TooComplexError
from lexls.automata.charset import END, NEWLINE
from lexls.compiler.flatten import flatten
from lexls.machine.tables import Tables
from lexls.spec import actions as act
from lexls.spec.model import INITIAL, Spec
from lexls.workbench.lint.subject import Subject

Pair = tuple[str, str]

_BRACKETS = (("(", ")"), ("[", "]"), ("{", "}"))
_QUOTES = "\"'`"
_C_COMMENTS = (("//", ""), ("/*", "*/"))  # beside these, a skipped `#` line is often a directive
_SENTENCE = "any 2 words, (it's so"
_IGNORED = {"comment", "whitespace"}
_FREE_TEXT = {"string", "markup", *_IGNORED}
_MOST_SKETCHES = 32  # of one pattern
_MOST_MARKS = 100
_LONGEST_MARK = 12
_MOST_STATES = 32
_MOST_STATES_FOR_COMMENTS = 4  # each may try every opener with every closer


class MarkFinder:
    """Each method gives openers with their closers, as `lexls.profile.stated_marks` does."""

    def __init__(self, spec: Spec, tables: Tables) -> None:
        self._spec, self._tables = spec, tables
        self._start = _Probe(Lexer(tables))

    def comments(self) -> list[Pair]:
        """Those of the nearest state that has any."""
        marks = _comment_marks(self._spec)
        starts = _shortest_first({mark[:n] for mark in marks for n in range(1, len(mark) + 1)})
        ends = _shortest_first({mark[n:] for mark in marks for n in range(len(mark))})
        for probe in islice(self._probes(), _MOST_STATES_FOR_COMMENTS):
            lines = [(start, "") for start in starts if probe.is_line_comment(start)]
            blocks = [pair for pair in product(starts, ends) if probe.is_block_comment(*pair)]
            if lines or blocks:
                return sorted(lines + blocks, key=probe.rank)
        return []

    def brackets(self) -> list[Pair]:
        return [pair for pair in _BRACKETS if any(p.are_brackets(*pair) for p in self._probes())]

    def quotes(self) -> list[Pair]:
        return [(mark, mark) for mark in _QUOTES if any(p.is_quote(mark) for p in self._probes())]

    def opens_indented_block(self, mark: str) -> bool:
        """Whether indentation counts, and `mark` can be the last token of a line."""
        actions = (action for rule in self._spec.rules for action in act.walk(rule.actions))
        return act.Indent() in actions and self._start.is_token(mark, after="a")

    def _probes(self) -> Iterator["_Probe"]:
        yield self._start
        yield from self._in_other_states

    @cached_property
    def _in_other_states(self) -> list["_Probe"]:
        """Those that some text leads to, and that hold code of the spec's own, nearest first."""
        states = self._spec.states
        names = [name for name in states if name != INITIAL and not states[name].embeds]
        if not names:
            return []
        probes: list[_Probe] = []
        with suppress(TooComplexError):
            prover = Subject(self._spec, self._tables).prover
            for name in names:
                tried = (_Probe(Lexer(self._tables), lead) for lead in prover.leads(name))
                probes += islice((probe for probe in tried if probe.is_in_code()), 1)
        return sorted(probes, key=lambda probe: len(probe.lead))[:_MOST_STATES]


class _Probe:
    """Scans texts after a lead, which takes the lexer into some state."""

    def __init__(self, lexer: Lexer, lead: str = "") -> None:
        self._lexer, self.lead = lexer, lead

    def is_in_code(self) -> bool:
        tokens = self._scan("a")[0] or self._scan(" a")[0][1:]
        return bool(tokens) and not _families(tokens) & _FREE_TEXT

    def is_line_comment(self, mark: str) -> bool:
        line = f"  {mark} {_SENTENCE}\n"
        return self._is_ignored(line) and self._has_ended(line)

    def is_block_comment(self, opener: str, closer: str) -> bool:
        comment = f"{opener} {_SENTENCE}\n{_SENTENCE} {closer}"
        return self._is_ignored(comment) and self._has_ended(comment + " ")

    def rank(self, comment: Pair) -> tuple[bool, bool, int]:
        """Ordinary comments come before documentation, then C's marks, then short ones."""
        text = " ".join(comment)
        is_doc = any(token.role == "comment.doc" for token in self._scan(text + " \n")[0])
        return is_doc, comment not in _C_COMMENTS, len(text)

    def are_brackets(self, opener: str, closer: str) -> bool:
        tokens = self._faultless(opener + closer)
        return bool(tokens) and not _families(tokens) & {"string", "error", *_IGNORED}

    def is_quote(self, quote: str) -> bool:
        return _families(self._faultless(f"{quote}a{quote}")) == {"string"}

    def is_token(self, mark: str, after: str) -> bool:
        return mark in (token.text for token in self._faultless(f"{after}{mark}\n"))

    def _is_ignored(self, text: str) -> bool:
        """Whether a parser would see nothing of it but, perhaps, its layout."""
        tokens = self._faultless(text)
        return bool(tokens) and _families([t for t in tokens if t.text.strip()]) <= _IGNORED

    def _has_ended(self, comment: str) -> bool:
        tokens, end = self._scan(f"{comment}x 1\n")[0], len(self.lead + comment)
        return not _families([t for t in tokens if t.end > end and t.text.strip()]) <= _IGNORED

    def _faultless(self, text: str) -> list[Token]:
        tokens, has_fault = self._scan(text)
        return [] if has_fault else tokens

    def _scan(self, text: str) -> tuple[list[Token], bool]:
        """The text's tokens, or none if it runs on from the lead; and whether it has a fault."""
        scan, start = self._lexer.scan(self.lead + text), len(self.lead)
        tokens = [token for token in scan if token.text and token.end > start]
        has_fault = any(diagnostic.start >= start for diagnostic in scan.diagnostics)
        return tokens if tokens and tokens[0].start == start else [], has_fault


def _families(tokens: list[Token]) -> set[str]:
    return {token.role.partition(".")[0] for token in tokens}


def _comment_marks(spec: Spec) -> list[str]:
    rules = (r for r in flatten(spec).rules if r.scope.spec is spec and _may_ignore(r.rule.actions))
    sketches = (sketch for rule in rules for sketch in _sketches(rule.head))
    words = {word for sketch in sketches for word in sketch.split() if len(word) <= _LONGEST_MARK}
    return _shortest_first({word for word in words if word.isprintable()})


def _may_ignore(actions: tuple[act.Action, ...]) -> bool:
    """With `more`, a later rule gives the role."""
    every = list(act.walk(actions))
    roles = (action.role for action in every if isinstance(action, act.Emit) and action.role)
    return act.More() in every or any(role.partition(".")[0] in _IGNORED for role in roles)


def _shortest_first(marks: set[str]) -> list[str]:
    return sorted(marks, key=lambda mark: (len(mark), mark))[:_MOST_MARKS]


def _sketches(pattern: rx.Regex) -> list[str]:
    """Some short matches, with a space for a character that could be almost any."""
    options: Iterator[str]
    match pattern:
        case rx.Chars(characters) if 0 < len(named := characters - END - NEWLINE) <= 4:
            return [chr(c) for first, last in named.ranges() for c in range(first, last + 1)]
        case rx.Concat(parts):
            options = map("".join, product(*map(_sketches, parts)))
        case rx.Choice(parts):
            options = (sketch for part in parts for sketch in _sketches(part))
        case rx.Intersection(parts):
            return _sketches(parts[0])
        case rx.Capture(body):
            return _sketches(body)
        case rx.Repeat(body, 0, 1):  # a closer is optional where a comment may end with the text
            options = iter(["", *_sketches(body)])
        case rx.Repeat(body, least):
            return [s * min(least, _LONGEST_MARK) for s in _sketches(body)] if least else [""]
        case _:
            return [" "]
    return list(islice(options, _MOST_SKETCHES))
