"""What a callback gives for its match: the token, another variant, a skip or an error."""

import re
from collections import Counter
from typing import Literal, NamedTuple

from lexls import effort, limits
from lexls.automata.regex import Regex
from lexls.dialects.host.parser import parts, text_of
from lexls.dialects.lowering.messages import message_from_names, polished
from lexls.dialects.lowering.values import Symbol
from lexls.dialects.rust.conditions import ALWAYS, NEVER, Conditions, both
from lexls.dialects.rust.crate import Crate
from lexls.dialects.rust.enums import TokenEnum, Variant
from lexls.dialects.rust.ledger import Ledger
from lexls.dialects.rust.tree import (
    LOOPS,
    Node,
    arguments,
    field,
    last_name,
    qualifier,
    receiver,
    text_in,
    walk,
)

_OTHER_CODE = ("closure_expression", "function_item", "enum_item")
_PANICS = ("panic", "unreachable", "unimplemented", "todo")
_FALLIBLE = re.compile(r"\?\s*[;.,)]|\.(?:ok|ok_or\w*|map_err|is_some|is_ok|parse|then\w*)\b")


class Verdict(NamedTuple):
    kind: Literal["token", "skip", "error"]
    detail: str | None = None  # another variant's name, or a message


Cases = list[tuple[Regex, Verdict]]  # the first that the lexeme matches; a panic has none
TOKEN, SKIP = Verdict("token"), Verdict("skip")


class VerdictReader:
    """Reads one callback. Where a test cannot be known, it takes the way without an error."""

    def __init__(
        self, crate: Crate, ledger: Ledger, enum: TokenEnum, variant: Variant, moves: bool
    ) -> None:
        self.failure: Verdict | None = None  # one that hangs on what is not known
        self.is_in_doubt = False  # between ways that have no error
        self.subjects: list[str] = []  # the flags and conditions that were not known
        self._crate, self._ledger, self._enum, self._variant = crate, ledger, enum, variant
        self._moves = moves
        self._open: list[Node] = []
        self._conditions = Conditions(ledger, {}, not moves)
        self._usual = TOKEN
        self._depth = 0

    def read(self, callback: Node) -> Cases:
        if callback.type == "closure_expression":
            cases = self._function(callback)
        else:
            cases = self._result(callback)
        return _up_to_default([*cases, (ALWAYS, cases[-1][1] if cases else TOKEN)])

    def _function(self, function: Node, given: list[Node] | None = None) -> Cases:
        body, outer = field(function, "body"), (self._conditions, self._usual)
        if not body or function in self._open:
            return []
        self._open.append(function)
        is_whole = not self._moves
        self._conditions = Conditions(self._ledger, _bindings(function, given or []), is_whole)
        self._usual = SKIP if "Skip" in text_of(field(function, "return_type")) else self._usual
        may_fail = re.search("^$|bool|Option|Result", text_of(field(function, "return_type")))
        if may_fail and _FALLIBLE.search(text_of(body)):
            self.failure = self.failure or Verdict("error", _message(body, "ok_or"))
        cases = self._flow(body, None)
        self._conditions, self._usual = outer
        self._open.pop()
        return cases

    def _flow(self, node: Node | None, after: Cases | None) -> Cases:
        """`after` is what the code that follows gives. With none, `node` has the result."""
        effort.spend(100)
        if not node or self._depth > limits.NESTING:
            return [(ALWAYS, self._usual)] if after is None else after
        self._depth += 1
        cases = self._step(node, after)
        self._depth -= 1
        return cases

    def _step(self, node: Node, after: Cases | None) -> Cases:
        inside = parts(node)
        if node.type == "return_expression":
            return self._flow(inside[0] if inside else None, None)
        if after is not None and not _within(node, "return_expression"):
            return after
        if node.type == "block":
            for statement in reversed(inside):
                after = self._flow(statement, after)
            return self._flow(None, after)
        if node.type in ("expression_statement", "else_clause", "unsafe_block") and inside:
            is_dropped = node.children[-1].type == ";" and inside[0].type != "macro_invocation"
            return self._flow(inside[0], self._flow(None, after) if is_dropped else after)
        if node.type == "if_expression" and (condition := field(node, "condition")):
            yes, no = (self._flow(field(node, s), after) for s in ("consequence", "alternative"))
            return self._branch(self._conditions.test(condition), yes, no, condition)
        if node.type == "match_expression" and (subject := field(node, "value")):
            cases: Cases = []
            for arm in reversed(parts(field(node, "body"))):
                pattern = field(arm, "pattern") or arm
                test = self._conditions.arm(subject, pattern)
                cases = self._branch(test, self._flow(field(arm, "value"), after), cases, pattern)
            return cases
        if after is None and node.type not in LOOPS:
            return self._result(node)
        exits = [self._flow(each, None) for each in _within(node, "return_expression")]
        if after is None:
            breaks = (parts(each)[-1:] for each in _within(node, "break_expression"))
            exits += [self._flow(value[0], None) for value in breaks if value]
            after = [] if exits else self._flow(None, None)
        return self._safest([*exits, after])

    def _branch(self, test: Regex | None, yes: Cases, no: Cases, condition: Node) -> Cases:
        effort.spend(20 * (len(yes) + len(no)))
        if test is None:
            if yes and no and yes != no and (subject := self._conditions.subject(condition)):
                self.subjects.append(subject)
            return self._safest([yes, no])
        narrowed = [(both(test, own), verdict) for own, verdict in yes] if yes != no else []
        return _up_to_default([case for case in narrowed if case[0] != NEVER] + no)

    def _safest(self, ways: list[Cases]) -> Cases:
        ways = [way for way in ways if way]
        errors = [[verdict for _, verdict in way if verdict.kind == "error"] for way in ways]
        if all(len(failing) == len(way) for way, failing in zip(ways, errors, strict=True)):
            return ways[0] if ways else []
        found = [verdict for failing in errors for verdict in failing]
        self.failure = max([self.failure, *found], key=lambda v: (bool(v and v.detail), bool(v)))
        safe = [way for way, failing in zip(ways, errors, strict=True) if not failing]
        safe = safe or [[(ALWAYS, self._usual)]]
        # What reads on and may skip is a comment, and a token stands for its failure.
        likely = SKIP if self._moves else TOKEN
        taken = min(reversed(safe), key=lambda way: way[-1][1] != likely)
        self.is_in_doubt |= any(way != taken for way in safe)
        return taken

    def _result(self, node: Node) -> Cases:
        name, owner, given = last_name(node), qualifier(node), arguments(node)
        is_unit = not self._variant.payload
        if owner in (self._enum.name, "Self") and name in self._enum.variants:
            return [(ALWAYS, self._as(self._enum.variants[name] if is_unit else None, node))]
        if node.type == "macro_invocation" and name in _PANICS:
            return []
        if name == "Err" or (name == "Error" and owner == "FilterResult"):
            return [(ALWAYS, Verdict("error", _message(node)))]
        is_none = name == "None" and not self._variant.payload.startswith("Option")
        if is_none or (is_unit and text_of(node) == "false"):
            return [(ALWAYS, Verdict("error"))]
        if name in ("Ok", "Some", "Emit") and given:
            is_verdict = last_name(given[0]) == "Skip" or qualifier(given[0]) == self._enum.name
            return self._flow(given[0], None) if is_verdict else [(ALWAYS, self._as(None, node))]
        if not receiver(node) and (function := self._crate.function(node, self._enum.node)):
            return self._function(function, given)
        if name in ("Skip", "skip") and not receiver(node):
            return [(ALWAYS, SKIP)]
        if is_unit and (test := self._conditions.test(node)):
            return self._branch(test, [(ALWAYS, TOKEN)], [(ALWAYS, Verdict("error"))], node)
        is_mapped = any(last_name(field(closure, "body")) == "Skip" for closure in given)
        return [(ALWAYS, SKIP if is_mapped else self._as(None, node, self._usual))]

    def _as(self, other: Variant | None, node: Node, usual: Verdict = TOKEN) -> Verdict:
        if (other or self._variant).is_error and usual == TOKEN:
            return Verdict("error", _message(node))
        return Verdict("token", other.name) if other and other != self._variant else usual


def _up_to_default(cases: Cases) -> Cases:
    return cases[: next((i + 1 for i, (test, _) in enumerate(cases) if test == ALWAYS), None)]


def _within(node: Node, kind: str) -> list[Node]:
    is_other = node.type in _OTHER_CODE
    return [] if is_other else [each for each in walk(node, _OTHER_CODE) if each.type == kind]


def _bindings(function: Node, given: list[Node]) -> dict[str, Node]:
    """The names that stand for one value throughout a function."""
    parameters = (field(each, "pattern") for each in parts(field(function, "parameters")))
    pairs = list(zip(map(text_of, parameters), given, strict=False))
    for node in walk(function):
        if node.type == "let_declaration" and (value := field(node, "value")):
            is_mutable = any(part.type == "mutable_specifier" for part in parts(node))
            pairs += [(text_of(field(node, "pattern")), value)] * (1 + is_mutable)
    counts = Counter(name for name, _ in pairs)
    return {name: value for name, value in pairs if counts[name] == 1}


def _message(node: Node, method: str = "") -> str | None:
    """From the first wording or telling name in `node`, or in its calls of `method`."""
    calls = (each for each in walk(node) if last_name(each).startswith(method))
    for root in [a for call in calls for a in arguments(call)] if method else [node]:
        for part in walk(root):
            if " " in (text := text_in(part) or "").strip():
                return polished(re.sub(r"\{[^{}]*\}", "...", text[:200]))
            is_named = part.type.startswith("scoped_") and not qualifier(part).startswith("Filter")
            if is_named and (message := message_from_names([Symbol(last_name(part))])):
                return message
    return None
