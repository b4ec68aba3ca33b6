"""Writes any `Spec` as a native one that scans identically, with its imports merged in."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from lexls.automata import regex as rx
from lexls.profile import QUOTES, STYLE, Fact
from lexls.roles import LIKE
from lexls.spec import actions as act
from lexls.spec.model import INITIAL, Embedding, Rule, Spec
from lexls.spec.names import reachable
from lexls.spec.native.cursor import DOTTED_NAME
from lexls.spec.native.pattern_writer import ATOM, BOOLEAN, quote, safe_in_any_case, write_pattern
from lexls.spec.patterns import END_OF_LINE, Caseless, Reference

_WIDTH = 100
_ARROW_COLUMN = 32
_PLAIN_WORD = re.compile(r"[\w*?.\[\]/+-]+", re.ASCII)
_EITHER, _BOTH, _NOT, _COMPARISON, _SUM, _VALUE = range(6)
_FUNCTIONS = {act.Length: "len", act.Integer: "int", act.Lower: "lower"}
_LEVELS = {"or": _EITHER, "and": _BOTH, "+": _SUM, "-": _SUM}


def write_spec(spec: Spec, mention: Callable[[str], str] = os.path.relpath) -> str:
    """`mention` says how to name the file of an embedded grammar."""
    spec = _safe_in_any_case(spec)
    sections = [_directives(spec, mention), _definitions(spec), ["%%", *_rules(spec)]]
    return "\n\n".join(text for lines in sections if (text := "\n".join(lines).rstrip())) + "\n"


def write_actions(actions: Iterable[act.Action]) -> str:
    return ", ".join(map(_action, actions))


def write_expression(expression: act.Expression, level: int = _EITHER) -> str:
    text, own_level = _expression(expression)
    return text if own_level >= level else f"({text})"


def _safe_in_any_case(spec: Spec) -> Spec:
    nodes = reachable(spec, [pattern for rule in spec.rules for pattern in rule.patterns()])
    if not (spec.caseless or any(isinstance(node, Caseless) and node.enabled for node in nodes)):
        return spec
    definitions = {
        name: replace(definition, pattern=safe_in_any_case(definition.pattern))
        for name, definition in spec.definitions.items()
    }
    rules = tuple(rule.map_patterns(safe_in_any_case) for rule in spec.rules)
    return replace(spec, rules=rules, definitions=definitions)


def _directives(spec: Spec, mention: Callable[[str], str]) -> Iterator[str]:
    yield "%name " + (re.sub(r"^\W+|[^\w+#.-]", "", spec.name.replace(" ", "-")) or "lexer")
    if spec.files:
        yield "%files " + " ".join(g if _PLAIN_WORD.fullmatch(g) else quote(g) for g in spec.files)
    if spec.aliases:
        yield "%aliases " + " ".join(spec.aliases)
    yield from _profile(spec.facts)
    if spec.caseless:
        yield "%caseless"
    if spec.indent_names != Spec.indent_names:
        yield "%indent " + " ".join(map(_name, spec.indent_names))
    states = {name: state for name, state in spec.states.items() if name != INITIAL}
    for directive, exclusive in (("%state", False), ("%xstate", True)):
        names = [name for name, s in states.items() if s.exclusive == exclusive and not s.embeds]
        if names:
            yield f"{directive} {' '.join(names)}"
    for name, state in states.items():
        if state.embeds:
            yield f"%embed {name} {' '.join(_embedding(state.embeds, mention))}"
    for name, variable in spec.variables.items():
        yield f"%var {name} = {write_expression(variable.initial)}"


def _embedding(embedding: Embedding, mention: Callable[[str], str]) -> Iterator[str]:
    for grammar in embedding.grammars:
        path = grammar and mention(grammar.states[INITIAL].location.source.path)
        yield quote(path.replace(os.sep, "/")) if path else "self"
    if embedding.otherwise:
        yield f"else {embedding.otherwise}"
    if embedding.is_quiet:
        yield "quiet"


def _profile(facts: Iterable[Fact]) -> Iterator[str]:
    for topic, first, second, third in facts:
        if topic == STYLE:
            yield f"%style {first} = {third if second == LIKE else f'{second} {quote(third)}'}"
        else:
            texts = [first] if topic == QUOTES else [first, second]
            yield f"%{topic} {' '.join(quote(text) for text in texts if text) or 'none'}"


def _definitions(spec: Spec) -> Iterator[str]:
    nodes = reachable(spec, (pattern for rule in spec.rules for pattern in rule.patterns()))
    used = {node.name for node in nodes if isinstance(node, Reference)}
    width = min(16, max(map(len, used), default=0))
    for name, definition in spec.definitions.items():
        if name in used:
            yield f"{name:<{width}} = {_wrapped(definition.pattern, width + 1)}"


def _rules(spec: Spec) -> Iterator[str]:
    for states, group in groupby(spec.rules, lambda rule: rule.states):
        rules, prefix = list(group), f"<{','.join(states)}>"
        if not states:
            yield from (_rule(rule, "") for rule in rules)
        elif len(rules) == 1:
            yield _rule(rules[0], prefix + " ")
        else:
            yield from (prefix + " {", *(_rule(rule, "  ") for rule in rules), "}", "")


def _rule(rule: Rule, prefix: str) -> str:
    text = prefix + "^ " * rule.at_line_start + _wrapped(rule.pattern, len(prefix) + 2)
    if rule.context:
        text += " $" if rule.context == END_OF_LINE else f" / {write_pattern(rule.context)}"
    if rule.guard:
        text += f" %when {write_expression(rule.guard)}"
    if len(text) >= 2 * _ARROW_COLUMN:
        text += "\n" + " " * (_ARROW_COLUMN - 1)
    actions = write_actions(rule.actions) or "text"
    if len(actions) > _WIDTH - _ARROW_COLUMN:
        actions = _spread(rule.actions, " " * (_ARROW_COLUMN + 3))
    return f"{text:<{_ARROW_COLUMN - 1}} -> {actions}"


def _wrapped(pattern: rx.Regex, indent: int) -> str:
    """A long choice, such as a word list, over several lines."""
    if not isinstance(pattern, rx.Choice) or not pattern.parts:
        return write_pattern(pattern)
    lines = [write_pattern(pattern.parts[0], BOOLEAN)]
    for part in pattern.parts[1:]:
        option = write_pattern(part, BOOLEAN)
        if indent + len(lines[-1]) + len(option) + 5 > _WIDTH:
            lines.append(option)
        else:
            lines[-1] += f" | {option}"
    return f"\n{' ' * indent}| ".join(lines)


def _spread(actions: Iterable[act.Action], indent: str) -> str:
    """Actions on a line each, with long branches on lines of their own."""

    def block(branch: tuple[act.Action, ...]) -> str:
        return f"{{\n{indent}  {_spread(branch, indent + '  ')}\n{indent}}}" if branch else "{}"

    def line(action: act.Action) -> str:
        if not isinstance(action, act.If) or len(indent + _action(action)) <= _WIDTH:
            return _action(action)
        text = f"if {write_expression(action.condition)} {block(action.then)}"
        match action.otherwise:
            case ():
                return text
            case (act.If() as chained,):
                return f"{text} else {line(chained)}"
        return f"{text} else {block(action.otherwise)}"

    return f",\n{indent}".join(map(line, actions))


def _action(action: act.Action) -> str:
    match action:
        case act.Emit(role, name, capture):
            words = [capture and f"{capture}:", "skip" if role == "whitespace" else role]
            return " ".join(filter(None, [*words, name and f"as {_name(name)}"]))
        case act.Begin(state):
            return f"begin {write_expression(state)}"
        case act.Push(state, delimiter) | act.Queue(state, delimiter):
            carried = f" with {write_expression(delimiter)}" if delimiter else ""
            return f"{type(action).__name__.lower()} {write_expression(state)}{carried}"
        case act.Embed(name):
            return f"embed {write_expression(name)}"
        case act.Report(severity, message, anchor):
            return f"{severity} {quote(message)}" + f" at {anchor}" * (anchor != "token")
        case act.Assign(name, value):
            return f"set {name} = {write_expression(value)}"
        case act.Keep(count) | act.Back(count):
            return f"{type(action).__name__.lower()} {write_expression(count)}"
        case act.If(condition, then, otherwise):
            text = f"if {write_expression(condition)} {{ {write_actions(then)} }}"
            if len(otherwise) == 1 and isinstance(otherwise[0], act.If):
                return f"{text} else {_action(otherwise[0])}"
            return f"{text} else {{ {write_actions(otherwise)} }}" if otherwise else text
    return type(action).__name__.lower()  # pop, dequeue, more, indent


def _expression(expression: act.Expression) -> tuple[str, int]:
    match expression:
        case act.Constant(value):
            return str(value).lower(), _VALUE
        case act.StateName(name) | act.Variable(name) | act.Current(name):
            return name, _VALUE
        case act.Text(capture):
            return capture or "text", _VALUE
        case act.Quoted(text):
            return quote(text), _VALUE
        case act.Length(operand) | act.Integer(operand) | act.Lower(operand):
            return f"{_FUNCTIONS[type(expression)]}({write_expression(operand)})", _VALUE
        case act.After(targets):
            return f"after({', '.join(map(_name, targets))})", _VALUE
        case act.Matches(text, pattern):
            return f"{write_expression(text)} is {write_pattern(pattern, ATOM)}", _COMPARISON
        case act.Not(operand):
            return f"not {write_expression(operand, _NOT)}", _NOT
        case act.Binary(symbol, left, right):
            level = _LEVELS.get(symbol, _COMPARISON)
            first = write_expression(left, level + (level == _COMPARISON))
            return f"{first} {symbol} {write_expression(right, level + 1)}", level


def _name(name: str) -> str:
    return name if DOTTED_NAME.fullmatch(name) else quote(name)
